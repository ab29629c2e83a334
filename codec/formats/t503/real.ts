// ASN.1's REAL (X.690 8.5), which asn1js lacks.

const BINARY = 0x80;
const NEGATIVE = 0x40;
const SPECIAL = 0x40;
const BASE_16 = 0x20;
const BASES = [2, 8, 16, NaN];
const LONGEST = 64;

const unsigned = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0);

/**
 * As the examples of T.503 B.9.2 and C.7.1 do it: base 16, whole numbers with exponent 0, and others cut off after
 * three hexadecimal places. A number below 1 gets more places, so that it too keeps four digits.
 */
export function realBytes(value: number): Uint8Array {
  if (value === 0) return new Uint8Array(0);
  const size = Math.abs(value);
  let places = Number.isInteger(size) ? 0 : 3;
  while (places > 0 && places < 127 && size * 16 ** places < 0x1000) places++;
  const mantissa: number[] = [];
  for (let rest = Math.floor(size * 16 ** places); rest > 0; rest = Math.floor(rest / 256)) {
    mantissa.unshift(rest % 256);
  }
  return Uint8Array.of(BINARY | BASE_16 | (value < 0 ? NEGATIVE : 0), -places, ...mantissa);
}

/** Any binary or decimal form. What is not a finite number gives NaN or an infinity. */
export function realValue(bytes: Uint8Array): number {
  if (bytes.length === 0) return 0;
  if (bytes.length > LONGEST) return NaN;
  const [first] = bytes;
  if (first & BINARY) return binaryValue(bytes);
  if (first & SPECIAL) return first === 0x43 ? 0 : NaN;
  const text = String.fromCharCode(...bytes.subarray(1)).replace(',', '.');
  return /^ *[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

function binaryValue(bytes: Uint8Array): number {
  const [first] = bytes;
  const [exponentAt, exponentLength] = (first & 3) === 3 ? [2, bytes[1]] : [1, (first & 3) + 1];
  const mantissaAt = exponentAt + exponentLength;
  if (!(exponentLength > 0 && mantissaAt < bytes.length)) return NaN;
  const exponent = unsigned(bytes.subarray(exponentAt, mantissaAt)) - (bytes[exponentAt] >> 7) * 256 ** exponentLength;
  const base = BASES[(first >> 4) & 3];
  if (Number.isNaN(base)) return NaN;
  const size = unsigned(bytes.subarray(mantissaAt)) * 2 ** ((first >> 2) & 3) * base ** exponent;
  return first & NEGATIVE ? -size : size;
}
