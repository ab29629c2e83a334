import type { SpanMap } from '../../main/ipc/contract.ts';

/** A span map ready to read. */
export interface Spans {
  readonly width: number;
  readonly height: number;
  /** On paper. */
  readonly inches: { readonly width: number; readonly height: number };
  readonly spans: Uint32Array;
  readonly starts: Uint32Array;
}

/** Pixels, and where on the sheet they lie, in fractions of it. */
export interface Patch {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly columns: number;
  readonly rows: number;
  /** Red, green, blue and alpha. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** Copied, since bytes from main need not begin on a multiple of four. */
const numbersOf = (bytes: Uint8Array): Uint32Array => new Uint32Array(new Uint8Array(bytes).buffer);

export function spansOf({ width, height, dpi, spans, starts }: SpanMap): Spans {
  const inches = { width: width / dpi.x, height: height / dpi.y };
  return { width, height, inches, spans: numbersOf(spans), starts: numbersOf(starts) };
}

/** The part at a point, in fractions of the sheet. */
export function partAt({ width, height, spans, starts }: Spans, x: number, y: number): number | undefined {
  const pixel = Math.floor(y * height) * width + Math.floor(x * width);
  for (let part = 0; part < starts.length - 1; part++) {
    for (let at = starts[part] * 2; at < starts[part + 1] * 2; at += 2) {
      if (pixel >= spans[at] && pixel < spans[at] + spans[at + 1]) return part;
    }
  }
  return undefined;
}

function boundsOf({ width, height, spans, starts }: Spans, parts: Iterable<number>): number[] {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (const part of parts) {
    for (let at = starts[part] * 2; at < starts[part + 1] * 2; at += 2) {
      const y = (spans[at] / width) | 0;
      const x = spans[at] - y * width;
      left = Math.min(left, x);
      right = Math.max(right, x + spans[at + 1]);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y + 1);
    }
  }
  return [left, top, right, bottom];
}

/**
 * Paints parts in their colours ("#1a2b3c") on a clear ground, averaging squares of `step` pixels, 1 to 16, a side.
 * With `covers`, their edges are filled up with white, so that the old colour does not show through.
 */
export function paintParts(
  map: Spans,
  colours: ReadonlyMap<number, string>,
  step: number,
  covers = false,
): Patch | undefined {
  const { width, height, spans, starts } = map;
  const [left, top, right, bottom] = boundsOf(map, colours.keys());
  if (right <= left) return undefined;
  const [columns, rows] = [Math.ceil((right - left) / step), Math.ceil((bottom - top) / step)];
  const sums = new Uint16Array(columns * rows * 4);
  for (const [part, hex] of colours) {
    const value = parseInt(hex.slice(1), 16);
    const [red, green, blue] = [value >> 16, (value >> 8) & 255, value & 255];
    for (let at = starts[part] * 2; at < starts[part + 1] * 2; at += 2) {
      const y = (spans[at] / width) | 0;
      const start = spans[at] - y * width - left;
      const end = start + spans[at + 1];
      let cell = (start / step) | 0;
      for (let to = ((((y - top) / step) | 0) * columns + cell) * 4; cell * step < end; cell++, to += 4) {
        const count = Math.min(end, (cell + 1) * step) - Math.max(start, cell * step);
        sums[to] += red * count;
        sums[to + 1] += green * count;
        sums[to + 2] += blue * count;
        sums[to + 3] += count;
      }
    }
  }
  const data = new Uint8ClampedArray(sums.length);
  for (let at = 0; at < sums.length; at += 4) {
    const count = sums[at + 3];
    if (count === 0) continue;
    const opaque = covers ? Math.min(step * step, count * 2) : count;
    const white = 255 * (opaque - count);
    data[at] = (sums[at] + white) / opaque;
    data[at + 1] = (sums[at + 1] + white) / opaque;
    data[at + 2] = (sums[at + 2] + white) / opaque;
    data[at + 3] = (255 * opaque) / (step * step);
  }
  const size = { width: (columns * step) / width, height: (rows * step) / height };
  return { left: left / width, top: top / height, ...size, columns, rows, data };
}
