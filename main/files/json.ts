/** Gives nothing where the bytes are not JSON. Notepad may have added a byte-order mark, or used UTF-16. */
export function parseJson(bytes: Uint8Array): unknown {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding).decode(bytes));
  } catch {
    return undefined;
  }
}
