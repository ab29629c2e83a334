import { labToSrgb, type Rgb } from '../../codec/colour/lab.ts';
import { toBlackAndWhite } from '../../codec/page/black-and-white.ts';
import { getPixel } from '../../codec/raster/bitmap.ts';
import type { IndexedRaster, ToneRaster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { Art } from './edits.ts';
import type { Layer } from './layer.ts';
import { BLACK, channelsOf, rgbOf, toneOf, WHITE, withEntry, type Plate } from './plate.ts';

/** Of 255. Below a half, so that thin strokes survive the coarsest fax. */
const COVERED = 104;

const isNeutral = ([r, g, b]: Rgb): boolean => r === g && g === b;

function forEachCovered(plate: Plate, layer: Layer, least: number, visit: (pixel: number, at: number) => void): void {
  for (let y = 0, at = 0; y < layer.height; y++) {
    for (let x = 0, row = (layer.top + y) * plate.width + layer.left; x < layer.width; x++, at += 4) {
      if (layer.rgba[at + 3] >= least) visit(row + x, at);
    }
  }
}

function onTones(plate: ToneRaster, layer: Layer, multiplies: boolean): Plate {
  const { data } = plate;
  const { rgba } = layer;
  const channels = channelsOf(plate);
  forEachCovered(plate, layer, 1, (pixel, at) => {
    for (let channel = 0, to = pixel * channels; channel < channels; channel++, to++) {
      const colour = multiplies ? (rgba[at + channel] * data[to]) / 255 : rgba[at + channel];
      data[to] += ((colour - data[to]) * rgba[at + 3]) / 255 + 0.5;
    }
  });
  return plate;
}

/** No edge is smoothed, so the page gains only the mark's own colours, and keeps every other pixel. */
function onEntries(before: IndexedRaster, layer: Layer, colourOver: (under: Rgb) => Rgb): Plate {
  let plate = before;
  const made = new Int32Array(before.palette.length).fill(-1);
  forEachCovered(before, layer, COVERED, (pixel) => {
    const under = plate.data[pixel];
    if (made[under] < 0)
      ({ plate, index: made[under] } = withEntry(plate, colourOver(labToSrgb(plate.palette[under]))));
    plate.data[pixel] = made[under];
  });
  return plate;
}

/** The page keeps its kind where it can hold the mark. */
export function blended(plate: Plate, layer: Layer, art: Art): Plate {
  if (art.kind === 'picture') return onTones(toRgb(toneOf(plate)), layer, art.seeThrough ?? false);
  const ink = art.kind === 'redaction' ? BLACK : rgbOf(art.colour);
  const multiplies = art.kind === 'highlight';
  if (plate.kind !== 'indexed') return onTones(isNeutral(ink) ? plate : toRgb(plate), layer, multiplies);
  const part = (under: Rgb, at: number): number => Math.round((under[at] * ink[at]) / 255);
  return onEntries(plate, layer, (under) => (multiplies ? [part(under, 0), part(under, 1), part(under, 2)] : ink));
}

/** On a page that is black and white and must stay so: every ink but white prints black, and highlights not at all. */
export function blendedInBlack(plate: IndexedRaster, layer: Layer, art: Art): Plate {
  if (art.kind === 'highlight') return plate;
  if (art.kind !== 'picture')
    return onEntries(plate, layer, () => ('colour' in art && art.colour === '#ffffff' ? WHITE : BLACK));
  const { width, height } = layer;
  const data = new Uint8Array(width * height * 3).fill(255);
  const alone: ToneRaster = { kind: 'rgb', width, height, dpi: plate.dpi, data };
  onTones(alone, { ...layer, left: 0, top: 0 }, false);
  const picture = toBlackAndWhite(alone);
  forEachCovered(plate, layer, COVERED, (pixel, at) => {
    const black = getPixel(picture, (at >> 2) % width, Math.floor((at >> 2) / width));
    if (black === 1 || !art.seeThrough) plate.data[pixel] = black;
  });
  return plate;
}
