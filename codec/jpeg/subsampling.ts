import { SUBSAMPLINGS, type Subsampling } from '../formats/options.ts';
import type { Frame, Sampling } from './frame.ts';

/** The factors of the first component; the other two have 1 x 1 (T.503 B.9.2). */
export const LIGHTNESS_SAMPLING: Readonly<Record<Subsampling, Sampling>> = {
  '4:1:1': { h: 2, v: 2 },
  '2:1:1': { h: 2, v: 1 },
  '1:1:1': { h: 1, v: 1 },
};

/** Undefined for grey, and for factors that fax has no name for. */
export function subsamplingOf({ components }: Frame): Subsampling | undefined {
  const [{ h, v }, ...colours] = components;
  if (colours.length !== 2 || colours.some((colour) => colour.h !== 1 || colour.v !== 1)) return undefined;
  return SUBSAMPLINGS.find((name) => LIGHTNESS_SAMPLING[name].h === h && LIGHTNESS_SAMPLING[name].v === v);
}
