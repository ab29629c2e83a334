import { HuefaxError } from '../errors.ts';
import { unpackBitmap } from '../raster/bitmap.ts';
import type { BilevelRaster, IndexedRaster } from '../raster/raster.ts';
import { apart } from './planes.ts';

/** Colours closer than this in CIELAB are shades of one another, as neighbours in a photograph are. */
const DISTINCT = 22;
const DISTINCT_FROM_PAPER = 7;
const LEAST_BORDER = 6;

/** For each entry, the length of its border with some others, and how much of that shows in black and white. */
interface Borders {
  readonly length: Uint32Array;
  readonly shown: Uint32Array;
}

function measureBorders(
  { width, data, palette }: IndexedRaster,
  black: Uint8Array,
): Record<'paper' | 'ink' | 'shade', Borders> {
  const [paper, ink, shade] = [0, 1, 2].map(() => ({
    length: new Uint32Array(palette.length),
    shown: new Uint32Array(palette.length),
  }));
  const cross = (from: number, step: number): void => {
    const to = from + step;
    const isAtPaper = data[from] === 0 || data[to] === 0;
    const isDistinct = apart(palette[data[from]], palette[data[to]]) >= (isAtPaper ? DISTINCT_FROM_PAPER : DISTINCT);
    const borders = !isDistinct ? shade : isAtPaper ? paper : ink;
    // The two renderings may put an edge a pixel apart.
    const before = from >= step ? black[from - step] : black[from];
    const after = to + step < black.length ? black[to + step] : black[to];
    const shows = (before + black[from] + black[to] + after) % 4 === 0 ? 0 : 1;
    borders.length[data[from]]++;
    borders.length[data[to]]++;
    borders.shown[data[from]] += shows;
    borders.shown[data[to]] += shows;
  };
  for (let i = 0; i < data.length; i++) {
    if (data[i] !== data[i + 1] && (i + 1) % width !== 0) cross(i, 1);
    if (i + width < data.length && data[i] !== data[i + width]) cross(i, width);
  }
  return { paper, ink, shade };
}

/**
 * The palette entries, other than the paper, whose shapes cannot be made out in black and white. A highlight is judged
 * by its border with the paper, not by the text on it; an ink that hardly touches the paper, by what it lies on.
 */
export function lostInks(colour: IndexedRaster, mono: BilevelRaster): number[] {
  if (colour.width !== mono.width || colour.height !== mono.height) {
    throw new HuefaxError('usage', 'the colour page and the black-and-white page differ in size');
  }
  const { paper, ink, shade } = measureBorders(colour, unpackBitmap(mono));
  return [...colour.palette.keys()].filter((entry) => {
    if (entry === 0 || shade.length[entry] * 2 > paper.length[entry] + ink.length[entry]) return false;
    const { length, shown } = paper.length[entry] * 10 >= ink.length[entry] ? paper : ink;
    return length[entry] >= LEAST_BORDER && shown[entry] < length[entry] * 0.3;
  });
}
