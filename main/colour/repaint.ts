/** Carries changes of ink over to a scan's own pixels, for the codings that have no palette. */
import { labToSrgb, type Rgb } from '../../codec/colour/lab.ts';
import { dilate } from '../../codec/page/filters.ts';
import { reachOf } from '../../codec/page/grid.ts';
import type { RgbRaster } from '../../codec/raster/raster.ts';
import type { InkMap } from './ink-map.ts';
import { WHITE, type Outcome } from './inks.ts';

/** How much of its ink a pixel holds is rounded up, so that a stroke's core takes exactly the new colour. */
const BOOST = 1.3;
const LEAST_COVER = 0.3;
/** In sRGB: a difference of hue that noise does not explain. */
const VIVID = 30;
const FAINT = 20;
/** A scanner and JPEG spread an ink's colour further than its darkness. */
const FRINGE = { vivid: 5, plain: 2 };

const dot = (a: Rgb, b: Rgb): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: Rgb, b: Rgb): Rgb => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const sizeOf = (vector: Rgb): number => Math.sqrt(dot(vector, vector));

function withoutGrey([r, g, b]: Rgb): Rgb {
  const grey = (r + g + b) / 3;
  return [r - grey, g - grey, b - grey];
}

/** The vector whose product with a difference gives the share of `step` in it. */
function gaugeOf(step: Rgb): Rgb {
  const square = Math.max(1, dot(step, step));
  return [step[0] / square, step[1] / square, step[2] / square];
}

interface Colours {
  readonly from: readonly Rgb[];
  readonly to: readonly Rgb[];
  readonly paper: { readonly from: Rgb; readonly to: Rgb };
}

const shareAt = (data: Uint8Array, at: number, ground: Rgb, gauge: Rgb): number =>
  (data[at] - ground[0]) * gauge[0] + (data[at + 1] - ground[1]) * gauge[1] + (data[at + 2] - ground[2]) * gauge[2];

function paintCores(
  source: Uint8Array,
  target: Uint8ClampedArray,
  map: InkMap,
  changed: Uint8Array,
  colours: Colours,
): void {
  const { indices, entries } = map;
  const { from, to, paper } = colours;
  const steps = from.map((colour) => minus(colour, paper.from));
  const gauges = steps.map(gaugeOf);
  const isBlended = entries.map(({ kind }, entry) => kind === 'ink' && sizeOf(steps[entry]) > FAINT);
  for (let i = 0, at = 0; i < indices.length; i++, at += 3) {
    const entry = indices[i];
    if (changed[entry] === 0) continue;
    const share = isBlended[entry] ? BOOST * shareAt(source, at, paper.from, gauges[entry]) : 1;
    const cover = Math.max(LEAST_COVER, Math.min(1, share));
    for (let channel = 0; channel < 3; channel++)
      target[at + channel] = paper.to[channel] + cover * (to[entry][channel] - paper.to[channel]);
  }
}

/** Pixels beside a stroke hold a little of its ink, which would stay as a halo of the old colour. */
function paintFringes(
  rgb: RgbRaster,
  target: Uint8ClampedArray,
  { indices, entries }: InkMap,
  changed: Uint8Array,
  { from, to, paper }: Colours,
  kind: keyof typeof FRINGE,
): void {
  const isVivid = (colour: Rgb): boolean => sizeOf(withoutGrey(minus(colour, paper.from))) > VIVID;
  const inks = [...entries.keys()]
    .filter((entry) => changed[entry] === 1 && entries[entry].kind === 'ink')
    .filter((entry) => isVivid(from[entry]) === (kind === 'vivid'))
    .slice(0, 255);
  if (inks.length === 0) return;
  const numbers = Uint8Array.from(entries, (_, entry) => inks.indexOf(entry) + 1);
  const cores = new Uint8Array(indices.length);
  for (let i = 0; i < cores.length; i++) cores[i] = numbers[indices[i]];
  const near = dilate(cores, rgb, reachOf(rgb.dpi, FRINGE[kind]));

  // A vivid ink is gauged by hue alone, which leaves black text beside it as it is.
  const gauges = inks.map((ink) =>
    entries.map(({ kind: ground }, entry) => {
      const isOtherInk = ground === 'ink' && (kind === 'plain' || isVivid(from[entry]));
      if (changed[entry] === 1 || ground === 'picture' || isOtherInk) return undefined;
      const step = minus(from[ink], from[entry]);
      const seen = kind === 'vivid' ? withoutGrey(step) : step;
      return sizeOf(seen) > FAINT ? gaugeOf(seen) : undefined;
    }),
  );
  for (let i = 0, at = 0; i < near.length; i++, at += 3) {
    const gauge = near[i] === 0 ? undefined : gauges[near[i] - 1][indices[i]];
    if (!gauge) continue;
    const ink = inks[near[i] - 1];
    const cover = Math.max(0, Math.min(1, shareAt(rgb.data, at, from[indices[i]], gauge)));
    for (let channel = 0; channel < 3; channel++)
      target[at + channel] += cover * (to[ink][channel] - from[ink][channel]);
  }
}

export function repaint(rgb: RgbRaster, map: InkMap, outcomes: readonly Outcome[]): RgbRaster {
  const from = map.entries.map(({ colour }) => labToSrgb(colour));
  const to = outcomes.map(({ colour }) => labToSrgb(colour));
  const paper = map.entries.findIndex(({ kind }) => kind === 'paper');
  const white = labToSrgb(WHITE);
  const colours = { from, to, paper: paper < 0 ? { from: white, to: white } : { from: from[paper], to: to[paper] } };
  const changed = Uint8Array.from(outcomes, (outcome) => Number(outcome.changed));
  const target = new Uint8ClampedArray(rgb.data);
  paintCores(rgb.data, target, map, changed, colours);
  for (const kind of ['vivid', 'plain'] as const) paintFringes(rgb, target, map, changed, colours, kind);
  return { ...rgb, data: new Uint8Array(target.buffer) };
}
