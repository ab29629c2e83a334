import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { HuefaxError } from '../../../codec/errors.ts';

const FALLBACK = 'windows-1252';
export const FALLBACK_NOTE =
  'The file does not name its encoding, and was read as Windows-1252. If names look wrong, give its encoding.';

const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** Digits and separators are ASCII in every script, so UTF-16 has zeros on one side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) * 16 <= head.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export const isKnownEncoding = (name: string): boolean => iconv.encodingExists(name);

/** Unicode that shows itself becomes UTF-8 without a mark. All else is left as it is, since a vCard may mix charsets. */
export function withoutWideText(bytes: Buffer): Buffer {
  const head = bytes.toString('hex', 0, 4);
  const encoding = MARKS.find(([mark]) => head.startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  if (encoding === 'utf-8') return bytes.subarray(3);
  return encoding === undefined ? bytes : Buffer.from(iconv.decode(bytes, encoding));
}

export function checkEncoding(name: string | undefined): void {
  if (name === undefined || isKnownEncoding(name)) return;
  throw new HuefaxError('usage', `"${name}" is not an encoding; try one such as windows-1251, shift_jis or macintosh`);
}

export interface DecodedText {
  readonly text: string;
  /** The encoding had to be assumed. */
  readonly assumed: boolean;
}

export const decodeAs = (bytes: Buffer, encoding: string): string => iconv.decode(bytes, encoding);

/** Other encodings are hardly ever valid UTF-8 by chance, so that comes first. */
export function decodeText(bytes: Buffer, encoding: string | undefined): DecodedText {
  if (isUtf8(bytes)) return { text: bytes.toString(), assumed: false };
  return { text: decodeAs(bytes, encoding ?? FALLBACK), assumed: encoding === undefined };
}
