import { HuefaxError } from '../../errors.ts';
import { context, INTEGER, SEQUENCE, type Tag } from './ber.ts';
import { childrenOf, Fields, record } from './fields.ts';
import { CODING_TYPE, type ComponentBits, type PageDimensions } from './model.ts';
import { describeDimensions } from './paper.ts';
import { codes, described, integer, malformed, mapped, namedInteger, objectIdentifier, type Type } from './types.ts';
import { describeBits, describeCodingType, describeDensity, describeSubsampling, JPEG_MODES } from './values.ts';

// The ASN.1 types that both the profile and the pages use (T.503 B.9, C.7).

export const enumeration = (names: Readonly<Partial<Record<number, string>>>): Type<number> =>
  namedInteger((value) => names[value]);

export const compression = enumeration(['uncompressed', 'compressed']);
export const interleaving = enumeration(['pel', 'line', 'plane', 'stripe']);
export const jpegMode = enumeration(JPEG_MODES);
export const density = namedInteger(describeDensity);

const FIXED = context(0);
const VARIABLE = context(1);

/** Not a record, since both of its fields may be tagged [0]. */
export const dimensionPair = described<PageDimensions>(
  {
    read(element, reading) {
      const children = childrenOf(element);
      const [horizontal, vertical] = children;
      if (children.length !== 2 || horizontal.tag !== FIXED || ![FIXED, VARIABLE].includes(vertical.tag)) {
        throw malformed(element, 'T.503 Table 3', 'is not a fixed width and a fixed or variable height');
      }
      const variable = vertical.tag === VARIABLE;
      horizontal.name = 'horizontal';
      vertical.name = variable ? 'vertical variable' : 'vertical fixed';
      const measure = described(integer, (value) => `${value} BMU`);
      return { width: measure.read(horizontal, reading), height: measure.read(vertical, reading), variable };
    },
    write: ({ width, height, variable }) => [
      { tag: FIXED, contents: integer.write(width) },
      { tag: variable ? VARIABLE : FIXED, contents: integer.write(height) },
    ],
  },
  describeDimensions,
);

interface BitsChoice {
  readonly single?: number;
  readonly list?: readonly number[];
}

const bits = new Fields<BitsChoice>();

export const componentBits = described(
  mapped<BitsChoice, ComponentBits>(
    record({
      clause: 'T.503 C.7.3',
      fields: [
        bits.one('single', INTEGER, 'single-integer', integer),
        bits.group(SEQUENCE, 'component-list', {
          clause: 'T.503 C.7.3',
          fields: [bits.each('list', INTEGER, 'INTEGER', integer)],
        }),
      ],
    }),
    ({ single, list }) => list ?? single ?? [],
    (value) => (typeof value === 'number' ? { single: value } : { list: value }),
  ),
  describeBits,
);

export const toHex = (bytes: readonly number[]): string =>
  bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join('');

function fromHex(hex: string): number[] {
  if (!/^([\da-f]{2})*$/i.test(hex)) throw new HuefaxError('usage', `a subsampling is hexadecimal, not ${hex}`);
  return (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

export const subsampling = described(mapped(codes, toHex, fromHex), describeSubsampling);

const T6 = 1;
/** T.417's own identifier for T.6. */
const ODA_T6 = '2.8.3.7.0';

/** The two alternatives of `Type-Of-Coding`. */
export const INTEGER_CODING: Tag = context(0);
export const IDENTIFIED_CODING: Tag = context(6);

export const integerCoding: Type<string> = {
  read(element, reading) {
    const value = enumeration({ [T6]: 'T.6' }).read(element, reading);
    return value === T6 ? CODING_TYPE.t6 : String(value);
  },
  write: () => integer.write(T6),
};

export const identifiedCoding = described(
  mapped(
    objectIdentifier,
    (value) => (value === ODA_T6 ? CODING_TYPE.t6 : value),
    (value) => value,
  ),
  (value) => `{${(value === CODING_TYPE.t6 ? ODA_T6 : value).replaceAll('.', ' ')}} (${describeCodingType(value)})`,
);
