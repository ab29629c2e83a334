export function asciiBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let position = 0;
  for (const part of parts) {
    joined.set(part, position);
    position += part.length;
  }
  return joined;
}

/** Whether `data` holds `expected` (bytes, or ASCII text) at `offset`. */
export function hasBytes(data: Uint8Array, expected: ArrayLike<number> | string, offset = 0): boolean {
  const bytes = typeof expected === 'string' ? asciiBytes(expected) : expected;
  for (let i = 0; i < bytes.length; i++) if (data[offset + i] !== bytes[i]) return false;
  return true;
}

/** Each byte with its bits in the opposite order. */
export const REVERSED_BITS: Uint8Array = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
});

/** Changes between the bit order of files (high bit first) and that of the line (low bit first). */
export function reverseBitOrder(data: Uint8Array): Uint8Array {
  const reversed = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) reversed[i] = REVERSED_BITS[data[i]];
  return reversed;
}
