import { labToSrgb, type Lab, type Rgb } from '../../colour/lab.ts';
import { reachOf } from '../../page/grid.ts';
import type { RgbRaster } from '../../raster/raster.ts';
import { gapBetween } from '../find/blocks.ts';
import { smoothMask, type Draft } from '../find/smooth.ts';
import { eachPixel, UNTAGGED, type Instance } from '../separation.ts';
import { fillHidden, gather } from './field.ts';

/** Marks of one ink on one ground, drawn in two steps: wide in a tone between the two, then narrow in the ink. */
export interface SoftGroup {
  readonly tag: number;
  readonly tone: Rgb;
  readonly instances: readonly Instance[];
  readonly wide: readonly number[];
  readonly narrow: readonly number[];
}

interface Group {
  readonly tag: number;
  readonly found: Lab;
  readonly ground: Rgb;
  readonly instances: Instance[];
  /** The marks' pixels and those beside them; for each, how much of it the ink covers. */
  readonly pixels: number[];
  readonly covers: number[];
}

/** Grounds within this many levels share a tone. */
const SAME_GROUND = 30;
/** The shares of cover from which a pixel takes the tone, and the ink. */
const WIDE = 0.26;
const NARROW = 0.72;
const DOUBT = 0.16;
/** As `Prices.maskBit`. A step is half as high here, so there is more to gain by smoothing. */
const MASK_BIT = 6;
/** What a second outline costs: bits a pixel of tone, and bits for its stencil. */
const BITS_A_PIXEL = 1.5;
const BITS_A_STENCIL = 4000;

function groupMarks(raster: RgbRaster, marks: readonly Instance[], groundWeights: Uint8Array): Group[] {
  const { width, height, data } = raster;
  const cell = reachOf(raster.dpi, 8).x;
  const grounds = fillHidden(gather(raster, groundWeights, { left: 0, top: 0, width, height }, cell), 0.1);
  const groundAt = (x: number, y: number): number => 4 * (Math.floor(y / cell) * grounds.width + Math.floor(x / cell));
  const taken = new Uint8Array(width * height);
  for (const mark of marks) eachPixel(mark, width, (pixel) => (taken[pixel] = 1));
  const groups: Group[] = [];
  const foundColours = new Map<Lab, Rgb>();
  for (const mark of marks) {
    const { tag, found, shape, left, top } = mark;
    if (tag === UNTAGGED || !found) continue;
    const middle = groundAt(left + (shape.width >> 1), top + (shape.height >> 1));
    const ground: Rgb = [grounds.data[middle], grounds.data[middle + 1], grounds.data[middle + 2]];
    let group = groups.find(
      (known) => known.tag === tag && known.found[0] === found[0] && gapBetween(known.ground, ground) < SAME_GROUND,
    );
    if (!group) groups.push((group = { tag, found, ground, instances: [], pixels: [], covers: [] }));
    const { instances, pixels, covers } = group;
    instances.push(mark);
    const ink = foundColours.get(found) ?? labToSrgb(found);
    foundColours.set(found, ink);
    const add = (pixel: number): void => {
      const at = groundAt(pixel % width, (pixel / width) | 0);
      let along = 0;
      let whole = 1;
      for (let channel = 0; channel < 3; channel++) {
        const under = grounds.data[at + channel];
        const weight = (ink[channel] - under) * (channel === 1 ? 3 : channel === 0 ? 1.5 : 1);
        along += weight * (data[pixel * 3 + channel] - under);
        whole += weight * (ink[channel] - under);
      }
      pixels.push(pixel);
      covers.push(along / whole);
    };
    const addBeside = (pixel: number): void => {
      if (taken[pixel] !== 0) return;
      taken[pixel] = 2;
      add(pixel);
    };
    eachPixel(mark, width, (pixel) => {
      add(pixel);
      // A faint part of a mark must not drop out.
      covers[covers.length - 1] = Math.max(covers[covers.length - 1], WIDE + DOUBT);
      const x = pixel % width;
      if (x > 0) addBeside(pixel - 1);
      if (x < width - 1) addBeside(pixel + 1);
      if (pixel >= width) addBeside(pixel - width);
      if (pixel + width < taken.length) addBeside(pixel + width);
    });
  }
  return groups;
}

function isWorthSoftening({ covers, found, ground }: Group, priceOfABit: number): boolean {
  let saved = 0;
  let bits = BITS_A_STENCIL;
  for (const cover of covers) {
    if (cover < WIDE || cover >= NARROW) continue;
    saved += Math.min(cover, 1 - cover) ** 2 - (cover - 0.5) ** 2;
    bits += BITS_A_PIXEL;
  }
  return saved * gapBetween(labToSrgb(found), ground) ** 2 > bits * priceOfABit;
}

function maskFrom(groups: readonly Group[], raster: RgbRaster, least: number): Uint8Array {
  const draft = {
    mask: new Uint8Array(raster.width * raster.height),
    doubtful: [] as number[],
    margins: [] as number[],
  };
  for (const { pixels, covers, found, ground } of groups) {
    const contrast = gapBetween(labToSrgb(found), ground);
    pixels.forEach((pixel, index) => {
      const margin = covers[index] - least;
      if (margin >= 0) draft.mask[pixel] = 1;
      if (Math.abs(margin) >= DOUBT) return;
      draft.doubtful.push(pixel);
      draft.margins.push(margin * contrast);
    });
  }
  smoothMask(draft satisfies Draft, raster, MASK_BIT);
  return draft.mask;
}

/** Anti-aliases the marks for which that is worth its bits. `groundWeights` are 0 on and beside them. */
export function softenEdges(
  raster: RgbRaster,
  marks: readonly Instance[],
  inks: readonly Lab[],
  groundWeights: Uint8Array,
  priceOfABit: number,
): SoftGroup[] {
  const groups = groupMarks(raster, marks, groundWeights).filter((group) => isWorthSoftening(group, priceOfABit));
  if (groups.length === 0) return [];
  const [isWide, isNarrow] = [WIDE, NARROW].map((least) => maskFrom(groups, raster, least));
  return groups.map(({ tag, found, ground, instances, pixels }): SoftGroup => {
    const wide = pixels.filter((pixel) => isWide[pixel] === 1);
    const edge = wide.filter((pixel) => isNarrow[pixel] === 0);
    const [ink, original] = [inks[tag], found].map(labToSrgb);
    const [r, g, b] = [0, 1, 2].map((channel) => {
      const guess = (original[channel] + ground[channel]) / 2;
      const seen = edge.reduce((sum, pixel) => sum + raster.data[pixel * 3 + channel], guess) / (edge.length + 1);
      return Math.max(0, Math.min(255, Math.round(seen + (ink[channel] - original[channel]) / 2)));
    });
    return { tag, tone: [r, g, b], instances, wide, narrow: pixels.filter((pixel) => isNarrow[pixel] === 1) };
  });
}
