import { DEFAULT_LAB_SPACE, type ComponentScale, type Gamut } from '../../colour/t42.ts';
import {
  APPLICATION_PROFILE,
  CODING_TYPE,
  SUBSAMPLING,
  type ColourScaling,
  type ComponentBits,
  type ScaleAndOffset,
} from './model.ts';

// What the values of T.503's attributes mean.

export type Group4Coding = 'mmr' | 'jbig' | 'jpeg' | 't43';

interface CodingFacts {
  readonly coding: Group4Coding;
  readonly name: string;
  readonly profile: number;
  /** The table of its content portion's attributes. */
  readonly table: string;
}

const { basic, jpeg, t43 } = APPLICATION_PROFILE;

export const CODING_TYPES: ReadonlyMap<string, CodingFacts> = new Map([
  [CODING_TYPE.t6, { coding: 'mmr', name: 'T.6', profile: basic, table: 'Table 6' }],
  [CODING_TYPE.t85, { coding: 'jbig', name: 'T.85', profile: basic, table: 'Table 6' }],
  [
    CODING_TYPE.t85AnyStripes,
    { coding: 'jbig', name: 'T.85 with any stripe height', profile: basic, table: 'Table 6' },
  ],
  [CODING_TYPE.jpeg, { coding: 'jpeg', name: 'T.81', profile: jpeg, table: 'Table B.3' }],
  [CODING_TYPE.t43, { coding: 't43', name: 'T.43', profile: t43, table: 'Table C.4' }],
]);

export const isColourCoding = (coding: Group4Coding | undefined): boolean => coding === 'jpeg' || coding === 't43';

export const describeCodingType = (type: string): string =>
  CODING_TYPES.get(type)?.name ?? `{${type.replaceAll('.', ' ')}}`;

export const PROFILE_NAMES: Readonly<Partial<Record<number, string>>> = {
  [basic]: 'Group 4 facsimile',
  [jpeg]: 'Annex B, JPEG',
  [t43]: 'Annex C, T.43',
};

/** Table B.4. Each is also the n of its marker SOFn. */
export const JPEG_MODES: Readonly<Partial<Record<number, string>>> = {
  0: 'baseline',
  1: 'extended sequential',
  2: 'progressive',
  3: 'lossless',
  9: 'arithmetic extended sequential',
  10: 'arithmetic progressive',
  11: 'arithmetic lossless',
};

export interface Density {
  readonly code: number;
  readonly dpi: number;
  /** From Table B.5, not Table 1. */
  readonly colourOnly: boolean;
}

export const BASIC_DENSITY = 1;
export const BASIC_DPI = 200;

/** `Pel-Transmission-Density` (B.9.2). */
export const DENSITIES: readonly Density[] = [
  ...[200, 240, 300, 400, 600, 1200].map((dpi, i) => ({ code: 1 + i, dpi, colourOnly: false })),
  ...[100, 200].map((dpi, i) => ({ code: 10 + i, dpi, colourOnly: true })),
  ...[300, 400, 600, 1200].map((dpi, i) => ({ code: 13 + i, dpi, colourOnly: true })),
];

export const densityOf = (code: number): Density | undefined => DENSITIES.find((density) => density.code === code);

/** The densities that a page is written with, rising. Colour takes Table B.5's, but the basic one needs no asking. */
export function densitiesFor(coding: Group4Coding): Density[] {
  const suits = ({ dpi, colourOnly }: Density): boolean =>
    colourOnly === (isColourCoding(coding) && dpi !== BASIC_DPI && dpi !== 240);
  return DENSITIES.filter(suits).sort((a, b) => a.dpi - b.dpi);
}

export const COLOUR_DPIS: readonly number[] = densitiesFor('t43').map(({ dpi }) => dpi);

export function describeDensity(code: number): string {
  const density = densityOf(code);
  return density ? `${density.dpi} dpi${density.colourOnly ? ' in colour or grey' : ''}` : `density ${code}`;
}

/** A row of Table C.2. */
export interface Depth {
  readonly colour: boolean;
  readonly bits: 8 | 12;
}

export const BASIC_BITS: ComponentBits = [8, 0, 0];

export const bitsOf = ({ colour, bits }: Depth): ComponentBits => (colour ? [bits, bits, bits] : [bits, 0, 0]);

/** C.4.2.1 gives one bit a colour as (1,1,1,1); Table C.2 and the third example of C.7.3 make it 8-bit colour. */
export function depthOf(componentBits: ComponentBits): Depth | undefined {
  const list = typeof componentBits === 'number' ? [componentBits, componentBits, componentBits] : componentBits;
  if (list.length > 4) return undefined;
  const [bits] = list;
  const written = list.join();
  if (written === '1,1,1,1') return { colour: true, bits: 8 };
  if (bits !== 8 && bits !== 12) return undefined;
  const colour = written === [bits, bits, bits].join();
  return colour || written === [bits, 0, 0].join() ? { colour, bits } : undefined;
}

/** B.4.2 and Table C.2: 12 bits imply 8, and colour implies grey of the same depth. */
export const depthCovers = (offered: Depth, wanted: Depth): boolean =>
  offered.bits >= wanted.bits && (offered.colour || !wanted.colour);

export const describeDepth = ({ colour, bits }: Depth): string => `${bits}-bit ${colour ? 'colour' : 'grey'}`;

export function describeBits(componentBits: ComponentBits): string {
  const depth = depthOf(componentBits);
  return depth ? describeDepth(depth) : `(${[componentBits].flat().slice(0, 8).join()}) bits a component`;
}

export function describeSubsampling(hex: string): string {
  return Object.entries(SUBSAMPLING).find(([, value]) => value === hex)?.[0] ?? `'${hex}'H`;
}

export function scalingOf(gamut: Gamut): ColourScaling {
  const [l, a, b] = gamut.map(({ offset, range }: ComponentScale) => ({ scale: 255 / range, offset }));
  return { l, a, b };
}

export const BASIC_SCALING = scalingOf(DEFAULT_LAB_SPACE.gamut);

/** The examples keep four digits of a scale, so two that agree so far are the same. */
export function isSameScaling(first: ColourScaling, second: ColourScaling): boolean {
  const agree = (x: ScaleAndOffset, y: ScaleAndOffset): boolean =>
    x.offset === y.offset && Math.abs(x.scale / y.scale - 1) < 1 / 2000;
  return agree(first.l, second.l) && agree(first.a, second.a) && agree(first.b, second.b);
}

export function describeScaling({ l, a, b }: ColourScaling): string {
  const span = ({ scale, offset }: ScaleAndOffset): string =>
    `${Math.round(-offset / scale)} to ${Math.round((255 - offset) / scale)}`;
  return `L* ${span(l)}, a* ${span(a)}, b* ${span(b)}`;
}
