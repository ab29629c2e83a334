/** Pixels drawn from bitmaps, on which templates can be compared without coding everything. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { countOnes } from './pieces.ts';

/** As far as an adaptive pixel reaches (Figure 7). */
const MARGIN = 128;
/** In bytes: a loop copies such a row sooner than a view of it is made. */
const SHORT_ROW = 32;

export interface Samples {
  /** The bitmaps, with white all round them, `pitch` pixels to a row. */
  readonly sheet: Uint8Array;
  readonly pitch: number;
  /** Each sample's pixel, counted from the start of the sheet. */
  readonly places: Int32Array;
  /** The first so many lie at an edge. The others lie in flat parts, and each stands for `flatWeight` times more. */
  readonly edgeCount: number;
  readonly flatWeight: number;
}

export const pixelAt = (sheet: Uint8Array, place: number): number => (sheet[place >> 3] >> (~place & 7)) & 1;

/** In shelves, a byte apart. A row of the sheet is whole words. */
function layOut(bitmaps: readonly Bitmap[]): { sheet: Uint8Array; stride: number } {
  const room = bitmaps.reduce((most, { stride }) => Math.max(most, stride), 64);
  const stride = Math.ceil(room / 4) * 4 + MARGIN / 8;
  const starts: number[] = [];
  let [column, top, bottom] = [0, MARGIN + 1, MARGIN + 1];
  for (const bitmap of bitmaps) {
    if (column + bitmap.stride > room) [column, top] = [0, bottom + 4];
    starts.push(top * stride + column);
    column += bitmap.stride + 1;
    bottom = Math.max(bottom, top + bitmap.height);
  }
  const sheet = new Uint8Array((bottom + 1) * stride);
  bitmaps.forEach(({ data, stride: length, height }, index) => {
    for (let y = 0, from = 0; y < height; y++) {
      const to = starts[index] + y * stride;
      if (length < SHORT_ROW) for (let i = 0; i < length; i++) sheet[to + i] = data[from++];
      else sheet.set(data.subarray(from, (from += length)), to);
    }
  });
  return { sheet, stride };
}

/** The pixels of a byte that differ from one of their four nearest earlier neighbours. */
function edgesAt(sheet: Uint8Array, at: number, stride: number): number {
  const here = sheet[at];
  const left = ((sheet[at - 1] << 8) | here) >> 1;
  const above = (sheet[at - stride - 1] << 16) | (sheet[at - stride] << 8) | sheet[at - stride + 1];
  return ((here ^ left) | (here ^ (above >> 7)) | (here ^ (above >> 8)) | (here ^ (above >> 9))) & 0xff;
}

/** Steps by the golden ratio, so that the samples fall in step with no screen. */
const scatter = (index: number): number => (index * 0.6180339887) % 1;

export function drawSamples(bitmaps: readonly Bitmap[], wanted: number): Samples {
  const { sheet, stride } = layOut(bitmaps);
  const start = (MARGIN + 1) * stride;
  const end = sheet.length - stride;
  const words = new Int32Array(sheet.buffer);
  const busy: number[] = [];
  let edgeTotal = 0;
  for (let word = start >> 2; word < end >> 2; word++) {
    const here = words[word];
    if ((here === 0 || here === -1) && here === words[word - (stride >> 2)]) continue;
    for (let at = word * 4; at < word * 4 + 4; at++) {
      const edges = (sheet[at] | sheet[at - stride]) === 0 ? 0 : edgesAt(sheet, at, stride);
      if (edges === 0) continue;
      busy.push(at);
      edgeTotal += countOnes(edges);
    }
  }

  const step = Math.max(1, edgeTotal / wanted);
  const flatWanted = Math.ceil(Math.min(wanted, edgeTotal) / 3);
  const places = new Int32Array(wanted + flatWanted + 1);
  let count = 0;
  for (let i = 0, passed = 0, next = 0; i < busy.length; i++) {
    const at = busy[i];
    let edges = edgesAt(sheet, at, stride);
    const ones = countOnes(edges);
    if (passed + ones <= next) {
      passed += ones;
      continue;
    }
    for (; edges !== 0; edges &= edges - 1) {
      if (passed++ < next) continue;
      places[count++] = at * 8 + Math.clz32(edges & -edges) - 24;
      next = Math.floor((count + scatter(count)) * step);
    }
  }

  const edgeCount = count;
  const flatStep = Math.max(1, ((end - start) * 8) / flatWanted);
  for (let i = 0; i < flatWanted; i++) {
    const place = start * 8 + Math.floor((i + scatter(i)) * flatStep);
    if (place < end * 8 && ((edgesAt(sheet, place >> 3, stride) << (place & 7)) & 0x80) === 0) places[count++] = place;
  }
  return {
    sheet,
    pitch: stride * 8,
    places: places.subarray(0, count),
    edgeCount,
    flatWeight: Math.max(1, Math.round(flatStep / step)),
  };
}
