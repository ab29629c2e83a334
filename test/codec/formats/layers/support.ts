import fc from 'fast-check';
import { labToSrgb, srgbToLab, type Rgb } from '../../../../codec/colour/lab.ts';
import { snapToTable } from '../../../../codec/colour/t42.ts';
import { HuefaxError } from '../../../../codec/errors.ts';
import { drawBitmap, filledBitmap } from '../../../../codec/jbig2/bitmaps.ts';
import { createBitmap, setPixel, type Bitmap } from '../../../../codec/raster/bitmap.ts';
import { bilevelRaster, COLOUR_DPI } from '../../../../codec/raster/raster.ts';
import type { LayeredRaster, LayerPicture, Overlay, Raster } from '../../../../codec/raster/raster.ts';
import { toRgb } from '../../../../codec/raster/to-srgb.ts';
import { fingerprint, randomBitmap, seededRandom } from '../../../support/pictures.ts';

/** A colour that a fax's table holds exactly. */
export const ink = (...rgb: Rgb) => snapToTable(srgbToLab(rgb), 8);
export const [PAPER, CREAM, BLACK, RED, BLUE] = [
  ink(255, 255, 255),
  ink(250, 240, 205),
  ink(0, 0, 0),
  ink(200, 30, 40),
  ink(30, 60, 170),
];

const GLYPHS = Array.from({ length: 12 }, (_, seed) => {
  const random = seededRandom(seed);
  const glyph = createBitmap(11, 15);
  const bar = (x: number, y: number, width: number, height: number) =>
    drawBitmap(glyph, filledBitmap({ width, height }, 1), x, y, 'or');
  bar(0, 0, 2, 15);
  for (let y = 0; y < 15; y += 3) bar(0, y, 2 + Math.floor(random() * 10), 2);
  return glyph;
});

/** Lines of a dozen letter-like shapes, within a rectangle of the page. */
export function text(width: number, height: number, seed: number, [left, top, right, bottom] = [0, 0, width, height]) {
  const random = seededRandom(seed);
  const mask = createBitmap(width, height);
  for (let y = top; y + 15 <= bottom; y += 24) {
    for (let x = left; x + 11 <= right; x += 14) {
      if (random() < 0.85) drawBitmap(mask, GLYPHS[Math.floor(random() * GLYPHS.length)], x, y, 'or');
    }
  }
  return mask;
}

export const textPage = (width: number, height: number, seed: number, dpi = COLOUR_DPI) =>
  bilevelRaster(text(width, height, seed), dpi);

/** Smooth colours. The width and height are the picture's own. */
export function picture(left: number, top: number, width: number, height: number, reduction: number, base = 190) {
  const data = Uint8Array.from({ length: width * height * 3 }, (_, i) => {
    const [x, y] = [Math.floor(i / 3) % width, Math.floor(i / 3 / width)];
    return base + 45 * Math.sin((x * reduction) / (31 + 9 * (i % 3)) + (y * reduction) / (47 - 8 * (i % 3)) + (i % 3));
  });
  return {
    left,
    top,
    width: width * reduction,
    height: height * reduction,
    raster: { kind: 'rgb', width, height, dpi: COLOUR_DPI, data },
    jpeg: { quality: 90, subsampling: '4:1:1' },
  } satisfies LayerPicture;
}

export const overlay = (mask: Bitmap, colour = BLACK, ...pictures: LayerPicture[]) => ({
  mask,
  paint: { colour, pictures },
});

export const layered = (
  [width, height]: number[],
  overlays: Overlay[],
  colour = PAPER,
  ...pictures: LayerPicture[]
): LayeredRaster => ({ kind: 'layered', width, height, dpi: COLOUR_DPI, background: { colour, pictures }, overlays });

/** Pages of each shape that the separation gives. The height is odd, so that coarse pictures overhang. */
export function samplePages(width = 1728, height = 301, reduction = 2) {
  const size = [width, height];
  const whole = (base: number) =>
    picture(0, 0, Math.ceil(width / reduction), Math.ceil(height / reduction), reduction, base);
  const inks = [
    overlay(text(width, height, 1, [9, 5, width - 9, 100])),
    overlay(text(width, height, 2, [33, 110, 200, 290]), RED),
    overlay(text(width, height, 3, [205, 131, 330, 180]), BLUE),
  ];
  const lettering = overlay(
    text(width, height, 4, [205, 200, 380, 298]),
    ink(70, 50, 20),
    picture(204, 196, 30, 12, reduction, 80),
  );
  return {
    mrc: layered(size, [overlay(text(width, height, 5), BLACK, whole(70))], CREAM, whole(200)),
    oneInk: layered(size, [inks[1]], CREAM),
    inks: layered(size, inks),
    inksOnPhoto: layered(size, inks, CREAM, picture(150, 60, 25, 20, reduction), picture(21, 77, 90, 70, 1)),
    inksAndPicture: layered(size, [...inks, lettering], PAPER, whole(200)),
    pictureOnly: layered(size, [], PAPER, whole(150)),
    blank: layered(size, [], CREAM),
  };
}

/** Any small page. Its inks are disjoint unless they may overlap. */
export const anyPage = (overlapping: boolean, reductions = [1, 2]) =>
  fc.tuple(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 70 }), fc.nat()).map(([width, height, seed]) => {
    const random = seededRandom(seed);
    const below = (limit: number) => Math.floor(random() * limit);
    const pictures = (most: number, base: number) =>
      Array.from({ length: below(most + 1) }, () =>
        picture(below(width), below(height), 1 + below(30), 1 + below(30), reductions[below(reductions.length)], base),
      );
    const taken = createBitmap(width, height);
    const overlays = [BLACK, RED, BLUE, CREAM].slice(0, below(5)).map((colour, i) => {
      const mask = createBitmap(width, height);
      drawBitmap(mask, randomBitmap(width, height, seed + i), below(width), below(height), 'or');
      setPixel(mask, below(width), below(height));
      if (!overlapping) mask.data.forEach((_, at) => (taken.data[at] |= mask.data[at] &= ~taken.data[at]));
      return overlay(mask, colour, ...(random() < 0.25 ? pictures(2, 70) : []));
    });
    return layered([width, height], overlays, random() < 0.5 ? PAPER : CREAM, ...pictures(3, 190));
  });

export function asLayers(raster: Raster) {
  if (raster.kind !== 'layered') throw new Error(`the page came back as ${raster.kind}`);
  return raster;
}

/** Each mask that shows anything, with its colour. */
export const inksOf = (raster: Raster) =>
  asLayers(raster)
    .overlays.filter(({ mask }) => mask.data.some((byte) => byte !== 0))
    .map(({ mask, paint }) => `${labToSrgb(paint.colour).join()} ${fingerprint(mask)}`);

/** All but the pictures' pixels. */
export function outlineOf(raster: Raster) {
  const { width, height, dpi, background, overlays } = asLayers(raster);
  const places = [background, ...overlays.map(({ paint }) => paint)].map(({ pictures }) =>
    pictures.map((each) => [each.left, each.top, each.width, each.height, each.raster.width, each.raster.height]),
  );
  const resolution = [dpi.x, dpi.y].map(Math.round);
  return { width, height, resolution, paper: labToSrgb(background.colour), inks: inksOf(raster), places };
}

/** Between the bytes of two pictures of one size. */
export function differenceOf(a: Uint8Array, b: Uint8Array) {
  if (a.length !== b.length) throw new Error(`${a.length} bytes against ${b.length}`);
  let [sum, worst] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    sum += Math.abs(a[i] - b[i]);
    worst = Math.max(worst, Math.abs(a[i] - b[i]));
  }
  return { mean: sum / a.length, worst };
}

export const unlikeness = (a: Raster, b: Raster) => differenceOf(toRgb(a).data, toRgb(b).data);

/** The code of the HuefaxError that it throws, or "none". Any other error is thrown on. */
export function outcomeOf(attempt: () => unknown) {
  try {
    attempt();
    return 'none';
  } catch (error) {
    if (error instanceof HuefaxError) return error.code;
    throw error;
  }
}
