import type { Lab } from './lab.ts';

/** How one component is scaled. The offset is on the 8-bit scale, whatever the depth (T.503 B.8.3.1). */
export interface ComponentScale {
  readonly offset: number;
  readonly range: number;
}

/** For L*, a* and b*. */
export type Gamut = readonly [ComponentScale, ComponentScale, ComponentScale];

/** A standard illuminant, or a colour temperature in kelvin (T.503 B.8.3.2). */
export type Illuminant = 'D50' | 'D65' | 'D75' | 'SA' | 'SC' | 'F2' | 'F7' | 'F11' | number;

export interface LabSpace {
  readonly gamut: Gamut;
  readonly illuminant: Illuminant;
}

/** What needs no negotiation: L* 0 to 100, a* -85 to 85, b* -75 to 125, under D50. */
export const DEFAULT_LAB_SPACE: LabSpace = {
  gamut: [
    { offset: 0, range: 100 },
    { offset: 128, range: 170 },
    { offset: 96, range: 200 },
  ],
  illuminant: 'D50',
};

export function valueToSample(value: number, { offset, range }: ComponentScale, bits: number): number {
  const top = 2 ** bits - 1;
  return Math.max(0, Math.min(top, Math.round((value * top) / range + offset * 2 ** (bits - 8))));
}

export function sampleToValue(sample: number, { offset, range }: ComponentScale, bits: number): number {
  return ((sample - offset * 2 ** (bits - 8)) * range) / (2 ** bits - 1);
}

/** The colour that comes back from a table of this depth in the default space. */
export function snapToTable(colour: Lab, bits: number): Lab {
  const [l, a, b] = DEFAULT_LAB_SPACE.gamut.map((scale, i) =>
    sampleToValue(valueToSample(colour[i], scale, bits), scale, bits),
  );
  return [l, a, b];
}
