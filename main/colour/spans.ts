import type { Lab } from '../../codec/colour/lab.ts';
import { padIndexed } from '../../codec/raster/pad.ts';
import type { Resolution, Size } from '../../codec/raster/raster.ts';
import { turnRaster } from '../../codec/raster/turn.ts';
import type { RenderedPage } from '../export/render.ts';
import { WHITE } from './inks.ts';

/**
 * The pixels of each of a page's parts, on its sheet as the window shows it, so that the window can light or recolour
 * a part without touching the others. Both arrays are of 32-bit numbers.
 */
export interface SpanMap extends Size {
  readonly dpi: Resolution;
  /** For each run along a row: its first pixel, and its length. Those of one part stand together. */
  readonly spans: Uint8Array;
  /** For each part, its first run; then the number of runs. */
  readonly starts: Uint8Array;
}

const NO_PART = 0xffff;
export const MOST_PARTS = NO_PART;

/** `parts` holds a number for each pixel of the content. One of `count` or more is no part. */
export function spansOf({ content, layout }: RenderedPage, parts: Uint16Array, count: number): SpanMap {
  const palette = new Array<Lab>(NO_PART + 1).fill(WHITE);
  const { width: across, height: down } = content;
  const own = { kind: 'indexed', width: across, height: down, dpi: layout.dpi, data: parts, palette } as const;
  const shown = turnRaster(padIndexed(own, layout.sheet, NO_PART), -layout.turnsToFit);
  const { width, height, dpi } = shown;
  const data = shown.kind === 'indexed' ? shown.data : parts;
  const eachRun = (visit: (part: number, start: number, length: number) => void): void => {
    for (let start = 0, end = 0; start < data.length; start = end) {
      const [part, rowEnd] = [data[start], start - (start % width) + width];
      while (end < rowEnd && data[end] === part) end++;
      if (part < count) visit(part, start, end - start);
    }
  };
  const starts = new Uint32Array(count + 1);
  eachRun((part) => starts[part + 1]++);
  for (let part = 0; part < count; part++) starts[part + 1] += starts[part];
  const spans = new Uint32Array(starts[count] * 2);
  const next = starts.slice();
  eachRun((part, start, length) => {
    spans[next[part] * 2] = start;
    spans[next[part]++ * 2 + 1] = length;
  });
  return { width, height, dpi, spans: new Uint8Array(spans.buffer), starts: new Uint8Array(starts.buffer) };
}
