import { labToSrgb, srgbToLab, type Lab, type Rgb } from '../../codec/colour/lab.ts';
import { packBitmap, unpackBitmap } from '../../codec/raster/bitmap.ts';
import { bilevelRaster, createSamples } from '../../codec/raster/raster.ts';
import type { IndexedRaster, Raster, Size, ToneRaster } from '../../codec/raster/raster.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import type { Quad } from './edits.ts';

/** A page being drawn on. It owns its samples, which are changed in place. A page of few colours stays one. */
export type Plate = IndexedRaster | ToneRaster;

export const WHITE: Rgb = [255, 255, 255];
export const BLACK: Rgb = [0, 0, 0];
const TWO_TONES: readonly Lab[] = [srgbToLab(WHITE), srgbToLab(BLACK)];
export const MOST_ENTRIES = 65_536;
/** In sRGB's 255: what a trip through an 8-bit CIELAB table may change. */
const SAME_COLOUR = 3;

export const channelsOf = (plate: Plate): number => (plate.kind === 'rgb' ? 3 : 1);

export const isTwoTone = (plate: Plate): boolean => plate.kind === 'indexed' && plate.palette === TWO_TONES;

export function rgbOf(hex: string): Rgb {
  const value = parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function plateOf(raster: Raster): Plate {
  const { width, height, dpi } = raster;
  if (raster.kind === 'bilevel')
    return { kind: 'indexed', width, height, dpi, data: unpackBitmap(raster), palette: TWO_TONES };
  if (raster.kind === 'indexed') {
    const data = raster.data instanceof Uint16Array ? new Uint16Array(raster.data) : new Uint8Array(raster.data);
    return { kind: 'indexed', width, height, dpi, data, palette: raster.palette };
  }
  const { kind, data } = toTone(raster);
  return { kind, width, height, dpi, data: new Uint8Array(data) };
}

export function rasterOf(plate: Plate): Raster {
  return isTwoTone(plate) ? bilevelRaster(packBitmap(plate.data, plate.width, plate.height), plate.dpi) : plate;
}

export const toneOf = (plate: Plate): ToneRaster => toTone(rasterOf(plate));

/** Stretching by whole numbers leaves black and white as it was, though held as greys. */
export function twoToneIfExact(plate: Plate): Plate {
  if (plate.kind !== 'grey' || plate.data.some((grey) => grey !== 0 && grey !== 255)) return plate;
  return { ...plate, kind: 'indexed', data: plate.data.map((grey) => ~grey & 1), palette: TWO_TONES };
}

/** The entry for a colour, which is added if need be. The entries that were there keep their places. */
export function withEntry(plate: IndexedRaster, colour: Rgb): { plate: IndexedRaster; index: number } {
  const { palette } = plate;
  const errors = palette.map((entry) => Math.hypot(...labToSrgb(entry).map((part, at) => part - colour[at])));
  const nearest = errors.reduce((best, error, index) => (error < errors[best] ? index : best), 0);
  const isNear = errors[nearest] <= SAME_COLOUR;
  return isNear || palette.length >= MOST_ENTRIES ? { plate, index: nearest } : withNewEntry(plate, colour);
}

export function withNewEntry(plate: IndexedRaster, colour: Rgb): { plate: IndexedRaster; index: number } {
  const { palette } = plate;
  const data = palette.length >= 256 && plate.data instanceof Uint8Array ? Uint16Array.from(plate.data) : plate.data;
  return { plate: { ...plate, data, palette: [...palette, srgbToLab(colour)] }, index: palette.length };
}

/** Only the colours that show, in the order in which they are met, so that the palette tells of nothing else. */
export function withFreshPalette(plate: Plate): Plate {
  if (plate.kind !== 'indexed' || isTwoTone(plate)) return plate;
  const places = new Map<string, number>();
  const palette: Lab[] = [];
  const moved = new Int32Array(plate.palette.length).fill(-1);
  for (const index of plate.data) {
    if (moved[index] >= 0) continue;
    const colour = plate.palette[index];
    moved[index] = places.get(colour.join()) ?? palette.push(colour) - 1;
    places.set(colour.join(), moved[index]);
  }
  const data = createSamples(plate.data.length, palette.length > 256 ? 16 : 8);
  for (let at = 0; at < data.length; at++) data[at] = moved[plate.data[at]];
  return { ...plate, data, palette };
}

/** A plate of another size, white but for this one with its top left corner at `left`, `top`. Either may be negative. */
export function reframed(plate: Plate, { width, height }: Size, left: number, top: number): Plate {
  const isInside = left <= 0 && top <= 0 && left + plate.width >= width && top + plate.height >= height;
  const { plate: source, index } =
    plate.kind === 'indexed' && !isInside ? withEntry(plate, WHITE) : { plate, index: 255 };
  const channels = channelsOf(source);
  const data = createSamples(width * height * channels, source.data.BYTES_PER_ELEMENT * 8).fill(index);
  const [first, end] = [Math.max(0, left), Math.min(width, left + source.width)];
  for (let y = Math.max(0, top); y < Math.min(height, top + source.height); y++) {
    const row = (y - top) * source.width - left;
    data.set(source.data.subarray((row + first) * channels, (row + end) * channels), (y * width + first) * channels);
  }
  return { ...source, width, height, data } as Plate;
}

/** Rounding must not add a line to a box that ends on a pixel's edge. */
const HAIR = 1e-6;

/** Calls `visit` for each row with every pixel that the quad, grown by `reach`, touches at all. */
export function forEachSpan(
  quad: Quad,
  { width, height }: Size,
  reach: number,
  visit: (start: number, end: number) => void,
): void {
  const ys = quad.map(([, y]) => y);
  const grow = reach - HAIR;
  const end = Math.min(height, Math.ceil(Math.max(...ys) + grow));
  for (let y = Math.max(0, Math.floor(Math.min(...ys) - grow)); y < end; y++) {
    const [above, below] = [y - reach, y + 1 + reach];
    const xs = quad.flatMap(([x0, y0], at) => {
      const [x1, y1] = quad[(at + 1) % 4];
      const crossed = [above, below].filter((line) => (y0 - line) * (y1 - line) < 0);
      const crossings = crossed.map((line) => x0 + ((x1 - x0) * (line - y0)) / (y1 - y0));
      return y0 >= above && y0 <= below ? [x0, ...crossings] : crossings;
    });
    const left = Math.max(0, Math.floor(Math.min(...xs) - grow));
    const right = Math.min(width, Math.ceil(Math.max(...xs) + grow));
    if (left < right) visit(y * width + left, y * width + right);
  }
}
