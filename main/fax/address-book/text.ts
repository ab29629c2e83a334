import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { HuefaxError } from '../../../codec/errors.ts';
import { NAME_ENCODING } from './entries.ts';

const FALLBACK = 'windows-1252';
export const FALLBACK_NOTE =
  'Text that is not Unicode was read as Windows-1252. If names look wrong, give its encoding.';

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

/** In text that has a character for each byte: one character of UTF-8, or else one byte. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Gives nothing unless it is mostly UTF-8, as a file is after a line has been added in an older program. */
function decodeMixed(binary: string): string | undefined {
  let lead = 0;
  for (const [piece] of binary.matchAll(BEYOND_ASCII)) lead += piece.length > 1 ? 1 : -1;
  if (lead < 0) return undefined;
  return binary.replace(BEYOND_ASCII, (piece) =>
    decodeAs(Buffer.from(piece, 'latin1'), piece.length > 1 ? 'utf-8' : FALLBACK),
  );
}

/** Western words have an accent here and there. Other scripts fill whole words with such bytes. */
function isWestern(binary: string): boolean {
  for (const [run] of binary.matchAll(/[\x80-\xff]{4,}/g)) if (new Set(run).size > 3) return false;
  return true;
}

/** Other encodings are hardly ever valid UTF-8 by chance, so that comes first. */
export function decodeText(bytes: Buffer, encoding: string | undefined): DecodedText {
  if (isUtf8(bytes)) return { text: bytes.toString(), assumed: false };
  if (encoding !== undefined) return { text: decodeAs(bytes, encoding), assumed: false };
  const binary = bytes.toString('latin1');
  const text = decodeMixed(binary) ?? (isWestern(binary) ? decodeAs(bytes, FALLBACK) : undefined);
  if (text !== undefined) return { text, assumed: true };
  throw new HuefaxError('unsupported', `its text is neither Unicode nor Western European; ${NAME_ENCODING}`);
}
