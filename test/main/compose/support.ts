import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { encodePng } from '../../../codec/formats/png.ts';
import { quadOf } from '../../../main/compose/geometry.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const DPI = { x: 200, y: 200 };
export const [WHITE, BLACK, RED, BLUE] = [
  [255, 255, 255],
  [0, 0, 0],
  [212, 32, 42],
  [29, 63, 181],
];

export const mark = (art, x, y, width, height) => ({
  id: `${art.kind}-${x}-${y}`,
  corners: quadOf({ x, y, width, height }),
  art,
});

export const block = (colour) => ({ kind: 'outline', paths: [[0, 0, 10000, 0, 10000, 10000, 0, 10000]], colour });

export function rgbRaster(width, height, colourAt, dpi = DPI) {
  const data = new Uint8Array(width * height * 3);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data.set(colourAt(x, y), (y * width + x) * 3);
  return { kind: 'rgb', width, height, dpi, data };
}

export const pngOf = (...drawing) => encodePng(rgbRaster(...drawing), 1);

export const pixelAt = ({ data, stride }, x, y) => [...data.subarray(y * stride + x * 3, y * stride + x * 3 + 3)];

/** Where a PPM has this colour: how many pixels, and the box round them. */
export function find({ width, height, stride, data }, colour, tolerance = 24) {
  const found = { count: 0, left: width, top: height, right: 0, bottom: 0 };
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = y * stride; x < width; x++, at += 3) {
      const error = Math.max(...[0, 1, 2].map((channel) => Math.abs(data[at + channel] - colour[channel])));
      if (error > tolerance) continue;
      found.count++;
      [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x + 1)];
      [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y + 1)];
    }
  }
  return found;
}

export function bench() {
  const folder = scratchFolder();
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  let count = 0;
  const fresh = () => join(folder, String(count++));
  const recipeOf = (path) => ({ source: { path, name: 'page' }, index: 0, turns: 0 });
  async function exported(pages, settings) {
    const path = fresh();
    const report = await engine.export([pages].flat(), settings, path);
    return { path, report: report.pages[0], bytes: readFileSync(path), page: recipeOf(path) };
  }
  return {
    folder,
    engine,
    exported,
    page(bytes) {
      const path = fresh();
      writeFileSync(path, bytes);
      return recipeOf(path);
    },
    pixels: async (page, settings = {}) => parseNetpbm((await exported(page, { container: 'ppm', ...settings })).bytes),
  };
}
