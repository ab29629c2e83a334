import { DEFAULT_LAB_SPACE, sampleToValue, type ComponentScale, type LabSpace } from '../../colour/t42.ts';
import { signedRationalField, type Field } from './assemble.ts';
import { TAG, valueOf, type Fields } from './tags.ts';

/** RFC 3949 6.2.3: the values of each component's lowest and highest sample. */
export function decodeField(depths: readonly number[], { gamut }: LabSpace): Field {
  const ends = depths.flatMap((bits, i) => [0, 2 ** bits - 1].map((end) => sampleToValue(end, gamut[i], bits)));
  return signedRationalField(TAG.Decode, ...ends);
}

/** The gamut that a page's Decode field gives. */
export function spaceOf(fields: Fields): LabSpace {
  const ends = fields.values(TAG.Decode);
  const bits = valueOf(fields, TAG.BitsPerSample) ?? 8;
  const [l, a, b] = DEFAULT_LAB_SPACE.gamut.map((usual, i): ComponentScale => {
    const range = ends[i * 2 + 1] - ends[i * 2];
    const offset = (-ends[i * 2] * (2 ** bits - 1)) / range / 2 ** (bits - 8);
    // A range is whole in T.42; what is left over comes from rounding to a fraction.
    const tidy = (value: number): number => Math.round(value * 20) / 20 + 0;
    return range > 0 && Number.isFinite(offset) ? { offset: tidy(offset), range: tidy(range) } : usual;
  });
  return { ...DEFAULT_LAB_SPACE, gamut: [l, a, b] };
}
