import { asciiBytes, hasBytes } from '../bytes/bytes.ts';
import type { ByteReader } from '../bytes/reader.ts';
import { ByteWriter } from '../bytes/writer.ts';
import { HuefaxError } from '../errors.ts';
import { DEFAULT_LAB_SPACE, type ComponentScale, type Gamut, type Illuminant } from './t42.ts';

// What CIELAB JPEG and T.43 share: the FAX identifier, and the gamut and illuminant that follow it (T.503 B.8.3).

export type FaxGroup = 3 | 4;

export interface FaxIdentifier {
  readonly group: FaxGroup;
  /** The n of G3FAXn. */
  readonly number: number;
}

export const GAMUT_ENTRY = 1;
export const ILLUMINANT_ENTRY = 2;

export const FAX_IDENTIFIER_LENGTH = 6;
export const GAMUT_LENGTH = 12;
export const ILLUMINANT_LENGTH = 4;

const STANDARD_ILLUMINANTS = ['D50', 'D65', 'D75', 'SA', 'SC', 'F2', 'F7', 'F11'] as const;
const TEMPERATURE_CODE = 'CT';

const codeOf = (name: string): string => name.padStart(ILLUMINANT_LENGTH, '\0');
const isWithin = (value: number, low: number, high: number): boolean =>
  Number.isInteger(value) && value >= low && value <= high;

export function faxIdentifierBytes({ group, number }: FaxIdentifier): Uint8Array {
  return Uint8Array.of(...asciiBytes(`G${group}FAX`), number);
}

export function faxIdentifierAt(data: Uint8Array, offset: number): FaxIdentifier | undefined {
  if (offset + FAX_IDENTIFIER_LENGTH > data.length) return undefined;
  const group = ([3, 4] as const).find((candidate) => hasBytes(data, `G${candidate}FAX`, offset));
  return group && { group, number: data[offset + FAX_IDENTIFIER_LENGTH - 1] };
}

export function isDefaultGamut(gamut: Gamut): boolean {
  return DEFAULT_LAB_SPACE.gamut.every(
    ({ offset, range }, i) => gamut[i].offset === offset && gamut[i].range === range,
  );
}

export function gamutBytes(gamut: Gamut): Uint8Array {
  const writer = new ByteWriter(GAMUT_LENGTH);
  for (const { offset, range } of gamut) {
    if (!isWithin(offset, -0x8000, 0x7fff) || !isWithin(range, 1, 0x7fff)) {
      throw new HuefaxError('usage', `a gamut cannot have offset ${offset} and range ${range}`);
    }
    writer.u16(offset).u16(range);
  }
  return writer.finish();
}

/** For a grey picture the last four numbers mean nothing (B.8.3.1), and the defaults stand in for them. */
export function readGamut(reader: ByteReader, isGrey: boolean): Gamut {
  const [l, a, b] = DEFAULT_LAB_SPACE.gamut.map((fallback, component): ComponentScale => {
    const scale = { offset: reader.s16(), range: reader.s16() };
    if (isGrey && component > 0) return fallback;
    if (scale.range < 1) {
      throw new HuefaxError('corrupt', `the gamut has a range of ${scale.range}`, reader.position - 2);
    }
    return scale;
  });
  return [l, a, b];
}

export function illuminantBytes(illuminant: Illuminant): Uint8Array {
  if (typeof illuminant === 'string') return asciiBytes(codeOf(illuminant));
  if (!isWithin(illuminant, 1, 0xffff)) throw new HuefaxError('usage', `an illuminant cannot be ${illuminant} K`);
  return new ByteWriter(ILLUMINANT_LENGTH).bytes(asciiBytes(TEMPERATURE_CODE)).u16(illuminant).finish();
}

/** Undefined for a code that B.8.3.2 does not list. */
export function readIlluminant(reader: ByteReader): Illuminant | undefined {
  const code = reader.bytes(ILLUMINANT_LENGTH);
  const kelvin = (code[2] << 8) | code[3];
  if (hasBytes(code, TEMPERATURE_CODE) && kelvin > 0) return kelvin;
  return STANDARD_ILLUMINANTS.find((name) => hasBytes(code, codeOf(name)));
}

export function describeGamut(gamut: Gamut): string {
  return gamut.map(({ offset, range }, i) => `${'Lab'[i]}* offset ${offset}, range ${range}`).join('; ');
}

export function describeIlluminant(illuminant: Illuminant): string {
  return typeof illuminant === 'number' ? `${illuminant} K` : illuminant;
}
