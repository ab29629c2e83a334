import { srgbToLab, type Rgb } from '../../codec/colour/lab.ts';
import { HuefaxError } from '../../codec/errors.ts';
import { readHeadOfLarge, readSourceFile } from '../import/read-file.ts';
import type { ExportSettings } from './settings.ts';

const MOST_BYTES = 2 ** 20;
const ACT_TABLE_BYTES = 768;
const ACT_WITH_COUNT_BYTES = 772;

/** Windows editors save text as UTF-16 with a byte-order mark. */
function textOf(data: Uint8Array): string {
  const encoding =
    data[0] === 0xff && data[1] === 0xfe ? 'utf-16le' : data[0] === 0xfe && data[1] === 0xff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(data).trimStart();
}

function parseGimpPalette(text: string): Rgb[] {
  return text.split(/\r\n?|\n/).flatMap((line, index): Rgb[] => {
    if (index === 0 || /^\s*(#|$|\w+:)/.test(line)) return [];
    const [r, g, b] = line
      .trim()
      .split(/\s+/, 3)
      .map((word) => (/^\d+$/.test(word) ? Number(word) : NaN));
    if (r <= 255 && g <= 255 && b <= 255) return [[r, g, b]];
    throw new HuefaxError('corrupt', `line ${index + 1} is not three numbers from 0 to 255`);
  });
}

/** Without a count, the table is filled up by repeating a colour. */
function parseAdobeTable(data: Uint8Array): Rgb[] {
  const stated = data.length === ACT_WITH_COUNT_BYTES ? data[ACT_TABLE_BYTES] * 256 + data[ACT_TABLE_BYTES + 1] : 0;
  const colours = Array.from({ length: Math.min(stated || 256, 256) }, (_, i): Rgb => [
    data[i * 3],
    data[i * 3 + 1],
    data[i * 3 + 2],
  ]);
  while (stated === 0 && colours.length > 1 && colours.at(-1)?.join() === colours.at(-2)?.join()) colours.pop();
  return colours;
}

/** A table has no signature, so text that happens to be of its length would pass for one. */
const isAdobeTable = ({ length }: Uint8Array, text: string): boolean =>
  (length === ACT_TABLE_BYTES || length === ACT_WITH_COUNT_BYTES) && !/^[ -~\t\r\n]*\n[ -~\t\r]*$/.test(text);

export function parsePalette(data: Uint8Array): Rgb[] {
  if (data.length > MOST_BYTES) throw new HuefaxError('limit', 'it is past the limit of 1 MB for a palette');
  if (data.length === 0) throw new HuefaxError('corrupt', 'the file is empty');
  const text = textOf(data);
  const isGimp = /^GIMP Palette/i.test(text);
  if (!isGimp && !isAdobeTable(data, text)) {
    throw new HuefaxError('unsupported', 'this is neither a GIMP .gpl palette nor an Adobe .act table');
  }
  const colours = isGimp ? parseGimpPalette(text) : parseAdobeTable(data);
  if (colours.length === 0) throw new HuefaxError('corrupt', 'the palette has no colours');
  return colours;
}

/** As GIMP writes it: three columns three wide, a tab, and the name. */
export function gimpPaletteOf(title: string, colours: readonly { rgb: Rgb; name: string }[]): Uint8Array {
  const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
  const lines = colours.map(
    ({ rgb, name }) => `${rgb.map((part) => String(part).padStart(3)).join(' ')}\t${oneLine(name)}`,
  );
  return new TextEncoder().encode(
    ['GIMP Palette', `Name: ${oneLine(title)}`, 'Columns: 0', '#', ...lines, ''].join('\n'),
  );
}

/** As Photoshop writes it: 256 colours, then how many count, then 0xffff for no transparent one. */
export function adobeTableOf(colours: readonly Rgb[]): Uint8Array {
  if (colours.length > 256) throw new HuefaxError('limit', 'an .act table holds at most 256 colours; save as .gpl');
  const data = new Uint8Array(ACT_WITH_COUNT_BYTES);
  data.set(colours.flat());
  data.set([colours.length >> 8, colours.length & 255, 255, 255], ACT_TABLE_BYTES);
  return data;
}

export async function readPaletteFile(path: string): Promise<NonNullable<ExportSettings['palette']>> {
  const data = (await readHeadOfLarge(path, MOST_BYTES, MOST_BYTES + 1)) ?? (await readSourceFile(path));
  return parsePalette(data).map((colour) => [...srgbToLab(colour)]);
}
