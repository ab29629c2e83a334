import { expect, it } from 'vitest';
import { ByteReader } from '../../../codec/bytes/reader.ts';
import {
  faxIdentifierAt,
  gamutBytes,
  illuminantBytes,
  readGamut,
  readIlluminant,
} from '../../../codec/colour/fax-entries.ts';
import { DEFAULT_LAB_SPACE } from '../../../codec/colour/t42.ts';
import { errorOf, hex } from '../jbig/support.ts';

const readerOf = (bytes: string) => new ByteReader(hex(bytes), 'the entry');

it('writes and reads the gamut of the example in T.503 B.8.3.1', () => {
  const example = '0000 0064 0080 00AA 0060 00C8';
  expect(gamutBytes(DEFAULT_LAB_SPACE.gamut)).toEqual(hex(example));
  expect(readGamut(readerOf(example), false)).toEqual(DEFAULT_LAB_SPACE.gamut);
});

it.for([
  ['D50', '00 44 35 30'],
  ['D65', '00 44 36 35'],
  ['D75', '00 44 37 35'],
  ['SA', '00 00 53 41'],
  ['SC', '00 00 53 43'],
  ['F2', '00 00 46 32'],
  ['F7', '00 00 46 37'],
  ['F11', '00 46 31 31'],
  [7500, '43 54 1D4C'],
] as const)('codes illuminant %s as T.503 B.8.3.2 does', ([illuminant, bytes]) => {
  expect(illuminantBytes(illuminant)).toEqual(hex(bytes));
  expect(readIlluminant(readerOf(bytes))).toBe(illuminant);
});

it('refuses values that the entries cannot hold', () => {
  const [, a, b] = DEFAULT_LAB_SPACE.gamut;
  expect(errorOf(() => gamutBytes([{ offset: 0.5, range: 100 }, a, b])).code).toBe('usage');
  expect(errorOf(() => illuminantBytes(70_000)).code).toBe('usage');
});

it('knows an identifier only when it is whole', () => {
  expect(faxIdentifierAt(hex('00 47 34 46 41 58 02'), 1)).toEqual({ group: 4, number: 2 });
  expect(faxIdentifierAt(hex('47 34 46 41 58'), 0)).toBeUndefined();
  expect(faxIdentifierAt(hex('47 35 46 41 58 00'), 0)).toBeUndefined();
});
