import type { ByteReader } from '../bytes/reader.ts';
import { ByteWriter } from '../bytes/writer.ts';
import { labAdapter } from '../colour/illuminant.ts';
import type { Lab } from '../colour/lab.ts';
import { sampleToValue, valueToSample, type LabSpace } from '../colour/t42.ts';
import { BrokenRule } from '../formats/rule.ts';

export const PALETTE_CLAUSE = 'T.43 7.2.2.4.1';
export const MAX_INDEX_BITS = 16;

/** The G3FAX3 entry. */
export interface PaletteTable {
  readonly bits: 8 | 12;
  /** L*, a* and b* of each index in turn, scaled as T.42 says. */
  readonly samples: Uint16Array;
}

const TABLE_IDS = { 8: 0, 12: 4 } as const;
const FIXED_FIELDS_LENGTH = 6;

export const colourCountOf = ({ samples }: PaletteTable): number => samples.length / 3;

/** The N for which 2^(N-1) < count <= 2^N. There is always at least one plane. */
export const indexBitsFor = (count: number): number => Math.max(1, 32 - Math.clz32(count - 1));

export const paletteTableLength = ({ bits, samples }: PaletteTable): number =>
  FIXED_FIELDS_LENGTH + samples.length * (bits === 8 ? 1 : 2);

/** A lone colour is given twice, since one plane calls for two entries. */
export function tableOfColours(palette: readonly Lab[], bits: 8 | 12, { gamut, illuminant }: LabSpace): PaletteTable {
  const colours = (palette.length === 1 ? [palette[0], palette[0]] : palette).map(labAdapter('D50', illuminant));
  const samples = Uint16Array.from(colours.flat(), (value, i) => valueToSample(value, gamut[i % 3], bits));
  return { bits, samples };
}

/** Under D50, whatever the table's own illuminant. */
export function coloursOfTable(table: PaletteTable, { gamut, illuminant }: LabSpace): Lab[] {
  const toD50 = labAdapter(illuminant, 'D50');
  const top = 2 ** table.bits - 1;
  const valueOf = (index: number, component: number): number =>
    sampleToValue(Math.min(top, table.samples[index * 3 + component]), gamut[component], table.bits);
  return Array.from({ length: colourCountOf(table) }, (_, i) => toD50([valueOf(i, 0), valueOf(i, 1), valueOf(i, 2)]));
}

export function paletteTableBytes(table: PaletteTable): Uint8Array {
  const writer = new ByteWriter(paletteTableLength(table)).u16(TABLE_IDS[table.bits]).u32(colourCountOf(table));
  if (table.bits === 8) writer.bytes(table.samples);
  else for (const sample of table.samples) writer.u16(sample);
  return writer.finish();
}

export function readPaletteTable(reader: ByteReader): PaletteTable {
  const start = reader.position;
  const [id, count] = [reader.u16(), reader.u32()];
  const bits = ([8, 12] as const).find((candidate) => TABLE_IDS[candidate] === id);
  if (!bits) throw new BrokenRule(PALETTE_CLAUSE, `the palette's table identifier is ${id}, not 0 or 4`, start);
  if (count < 1 || count > 2 ** MAX_INDEX_BITS) {
    throw new BrokenRule(PALETTE_CLAUSE, `the palette is said to have ${count} entries`, start + 2);
  }
  return { bits, samples: Uint16Array.from({ length: count * 3 }, () => (bits === 8 ? reader.u8() : reader.u16())) };
}
