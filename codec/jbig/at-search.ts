import type { Bitmap } from '../raster/bitmap.ts';
import { encodeLines } from './encode-lines.ts';
import { QmEncoder } from './qm-encoder.ts';
import { DEFAULT_AT, eightPixels, PlaneModel, type AtPixel, type Template } from './template.ts';

/** From this line of the picture on, the adaptive pixel lies here. */
export interface AtMove extends AtPixel {
  readonly line: number;
}

/** The fewest lines that are judged together. */
const BAND_HEIGHT = 128;
/** A prime, so that the lines sampled do not fall in step with a dither pattern. */
const SAMPLING_STEP = 13;
/** Bytes of a band in which places are compared. */
const MAX_SAMPLES = 128;
/** A band with fewer sampled bytes that hold an edge is too cheap to gain from a move. */
const MIN_SAMPLES = 48;
/** A place is tried only if it mispredicts at most this share of what the present one, or chance, does. */
const PROMISE = 0.7;
const CHANCE = 0.5;
/** A nearer place is tried too if it gives up at most this share of the best one's advantage. */
const NEARLY = 0.4;
/** A move must save this share of a band and these bytes, which pay for its marker and for learning anew. */
const MIN_SAVING = 0.03;
const MOVE_COST = 40;

const ONES = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll('0', '').length);

/** Adds those bytes of a line that hold an upright edge: along a ruled line, every distance would seem to predict well. */
function findBusy({ data, stride }: Bitmap, y: number, busy: number[]): void {
  for (let position = y * stride + 1, end = (y + 1) * stride; position < end; position++) {
    if ((data[position] | data[position - 1]) !== 0 && uprightEdgesAt(data, position) !== 0) busy.push(position);
  }
}

/** Adds what each distance gets wrong at the edges in one byte, and returns how many edges that has. */
function addMisses({ data, stride }: Bitmap, position: number, maxLeft: number, misses: Int32Array): number {
  const column = position % stride;
  const pixels = data[position];
  const edges = uprightEdgesAt(data, position) | (pixels ^ data[position - stride]);
  misses[0] += ONES[(pixels ^ eightPixels(data, position - column - stride, stride, column * 8 + 2)) & edges];
  let earlier = pixels;
  for (let back = 1; back * 8 - 7 <= maxLeft; back++) {
    earlier |= back <= column ? data[position - back] << 8 : 0;
    for (let left = back * 8 - 7; left <= back * 8; left++) {
      earlier >>= 1;
      misses[left] += ONES[(pixels ^ earlier) & edges];
    }
  }
  return ONES[edges];
}

/** For each distance up to `maxLeft`, with 0 for the usual place: the share of pixels at edges that it gets wrong. */
function countMisses(bitmap: Bitmap, from: number, to: number, maxLeft: number): Float64Array | undefined {
  const busy: number[] = [];
  for (let y = from + 1; y < to; y += SAMPLING_STEP) findBusy(bitmap, y, busy);
  if (busy.length < MIN_SAMPLES) return undefined;
  const misses = new Int32Array(maxLeft + 8);
  const count = Math.min(busy.length, MAX_SAMPLES);
  let edgeCount = 0;
  for (let i = 0; i < count; i++) {
    edgeCount += addMisses(bitmap, busy[Math.floor((i * busy.length) / count)], maxLeft, misses);
  }
  return new Float64Array(misses).map((missed) => missed / edgeCount);
}

/** The pixels of a byte that differ from the one to their left. */
function uprightEdgesAt(data: Uint8Array, position: number): number {
  const pixels = data[position];
  return (pixels ^ ((data[position - 1] << 7) | (pixels >> 1))) & 0xff;
}

function placesToTry(misses: Float64Array, present: number, nearestAt: number, maxLeft: number): number[] {
  const places = new Set<number>();
  const fewest = Math.min(...misses.subarray(nearestAt, maxLeft + 1));
  if (fewest < Math.min(CHANCE, misses[present]) * PROMISE) {
    // Every multiple of a screen's period predicts about as well, but the nearest follows changes of shade best.
    const nearlyAsFew = fewest + (misses[present] - fewest) * NEARLY;
    places.add(misses.findIndex((share, left) => left >= nearestAt && share <= nearlyAsFew));
    places.add(misses.indexOf(fewest, nearestAt));
  }
  // Text is best served by the usual place, though that predicts its edges no better than any other.
  if (misses[present] > misses[DEFAULT_AT.left] * PROMISE) places.add(DEFAULT_AT.left);
  places.delete(present);
  return [...places];
}

function trialSize(bitmap: Bitmap, template: Template, left: number, from: number, to: number): number {
  const coder = new QmEncoder();
  const model = new PlaneModel(bitmap, template, true);
  model.at = { left, up: 0 };
  encodeLines(coder, model, from, to);
  return coder.size;
}

/**
 * Finds where moving the adaptive pixel along its line pays, as it does on dithered pictures. Counting picks a likely
 * place and a trial coding decides. Moves fall at the start of a stripe: fax decoders take only one in each.
 */
export function findAtMoves(bitmap: Bitmap, template: Template, stripeHeight: number, maxLeft: number): AtMove[] {
  const moves: AtMove[] = [];
  if (maxLeft < template.nearestAt) return moves;
  const bandHeight = Math.ceil(BAND_HEIGHT / stripeHeight) * stripeHeight;
  let present = DEFAULT_AT.left;
  for (let from = 0; from < bitmap.height; from += bandHeight) {
    const to = Math.min(bitmap.height, from + bandHeight);
    const misses = countMisses(bitmap, from, to, maxLeft);
    if (!misses) continue;
    const candidates = placesToTry(misses, present, template.nearestAt, maxLeft);
    if (candidates.length === 0) continue;
    const before = present;
    let sizeToBeat = trialSize(bitmap, template, present, from, to) * (1 - MIN_SAVING) - MOVE_COST;
    for (const left of candidates) {
      const size = trialSize(bitmap, template, left, from, to);
      if (size < sizeToBeat) [present, sizeToBeat] = [left, size];
    }
    if (present !== before) moves.push({ line: from, left: present, up: 0 });
  }
  return moves;
}
