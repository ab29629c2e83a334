// Each kernel against the plain loop that it stands for, at sizes that are no multiple of a vector or a strip.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { srgbToLab } from '../../../codec/colour/lab.ts';
import { referenceOf } from '../../../codec/mrc/measure/reference.ts';
import { gather, shrink } from '../../../codec/mrc/paint/field.ts';
import { blur, close, dilate, erode } from '../../../codec/page/filters.ts';
import { boxOf, gridOver } from '../../../codec/page/grid.ts';
import { evenLight } from '../../../codec/page/light.ts';
import { L_STEPS, toLabPlanes } from '../../../codec/page/planes.ts';
import { summarise } from '../../../codec/page/summary.ts';
import { toneOf, tonePlane } from '../../../codec/page/tone.ts';
import { getPixel, packBitmap } from '../../../codec/raster/bitmap.ts';
import { COLOUR_DPI } from '../../../codec/raster/raster.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import * as planes from '../../../codec/simd/planes.ts';
import { seededRandom } from '../../support/pictures.ts';

const random = seededRandom(5);
const noise = (length) => Uint8Array.from({ length: length + 3 }, () => random() * 256).subarray(3);
const range = (length) => Array.from({ length }, (_, i) => i);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const worstGap = (ours, meant) => {
  expect(ours.length).toBe(meant.length);
  return meant.reduce((worst, value, i) => Math.max(worst, Math.abs(value - ours[i])), 0);
};

test('the committed binary is built from the source', { timeout: 180_000 }, () => {
  expect(() => execFileSync(process.execPath, ['build/kernels.js', '--check'])).not.toThrow();
});

test('lists the values from a level up, across strips', () => {
  const plane = noise(150_001);
  expect([...planes.indicesFrom(plane, 250)]).toEqual(range(plane.length).filter((i) => plane[i] >= 250));
  expect(planes.countFrom(new Uint8Array(0), 1)).toBe(0);
});

for (const [width, height] of [
  [1, 1],
  [3, 70],
  [131, 141],
]) {
  const size = { width, height };
  const pixels = range(width * height);
  const [plane, other, data] = [noise(pixels.length), noise(pixels.length), noise(pixels.length * 3)];
  const raster = { kind: 'rgb', width, height, dpi: COLOUR_DPI, data } as const;
  const colourAt = (i) => [data[i * 3], data[i * 3 + 1], data[i * 3 + 2]] as const;
  /** The edges stand in for what lies past them. */
  const windowAt = (left, top, across, down) =>
    range(across * down).map(
      (i) =>
        Math.max(0, Math.min(height - 1, top + Math.floor(i / across))) * width +
        Math.max(0, Math.min(width - 1, left + (i % across))),
    );
  const cellsOf = (x, y) => {
    const grid = gridOver(size, { x, y });
    return range(grid.count)
      .map((cell) => boxOf(grid, cell))
      .map(({ left, top, right, bottom }) => windowAt(left, top, right - left, bottom - top));
  };

  test(`filters ${width} x ${height}`, () => {
    const reach = { x: 2, y: 1 };
    const means = pixels.map((i) =>
      Math.round(sum(windowAt((i % width) - 2, Math.floor(i / width) - 1, 5, 3).map((at) => plane[at])) / 15),
    );
    expect(worstGap(blur(plane, size, reach), means)).toBe(0);
    expect(worstGap(close(plane, size, reach), erode(dilate(plane, size, reach), size, reach))).toBe(0);
    const cells = cellsOf(5, 3).map((cell) => cell.map((at) => plane[at]));
    const { mean, least, most } = summarise(plane, gridOver(size, { x: 5, y: 3 }));
    const meant = cells.flatMap((cell) => [Math.round(sum(cell) / cell.length), Math.min(...cell), Math.max(...cell)]);
    expect(cells.flatMap((_, i) => [mean[i], least[i], most[i]])).toEqual(meant);
  });

  test(`works on each pixel of ${width} x ${height}`, () => {
    const channels = planes.splitChannels(data);
    expect(
      worstGap(
        pixels.flatMap((i) => channels.map((channel) => channel[i])),
        data,
      ),
    ).toBe(0);
    const whitened = (i) => colourAt(i).map((value, channel) => (channel === 1 ? Math.min(255, 3 * value) : value));
    expect(
      worstGap(
        tonePlane(raster, [255, 85, 255]),
        pixels.map((i) => toneOf(...whitened(i))),
      ),
    ).toBe(0);
    const gaps = (i) => colourAt(i).map((value) => Math.abs(value - plane[i]));
    const depths = pixels.map(gaps).map(([r, g, b]) => (10 * r + 50 * g + 90 * b + 106 * Math.max(r, g, b)) >> 8);
    expect(worstGap(planes.weighDifferences(channels, [plane, plane, plane], [10, 50, 90, 106]), depths)).toBe(0);
    expect(planes.squaredError(plane, other)).toBe(sum(pixels.map((i) => (plane[i] - other[i]) ** 2)));
    const rest = plane.slice();
    planes.subtractFromRows(rest, other.subarray(0, width));
    expect(
      worstGap(
        rest,
        pixels.map((i) => Math.max(0, plane[i] - other[i % width])),
      ),
    ).toBe(0);
    const bitmap = packBitmap(plane, width, height, 4);
    expect(pixels.every((i) => getPixel(bitmap, i % width, Math.floor(i / width)) === ((plane[i] >> 2) & 1))).toBe(
      true,
    );
    expect(worstGap(bitmap.data, packBitmap(Uint16Array.from(plane), width, height, 4).data)).toBe(0);
  });

  test(`converts ${width} x ${height} to CIELAB, to the nearest step`, () => {
    const { l, a, b } = toLabPlanes(raster);
    const exact = pixels.map((i) => srgbToLab(colourAt(i))).flatMap((lab) => [lab[0] * L_STEPS, lab[1], lab[2]]);
    expect(
      worstGap(
        pixels.flatMap((i) => [l[i], a[i], b[i]]),
        exact,
      ),
    ).toBeLessThan(0.501);
  });

  test(`evens the light of ${width} x ${height}`, () => {
    const grid = gridOver(size, { x: 16, y: 16 });
    const gainAt = (row, channel) => 0.5 + channel / 4 + Math.max(0, Math.min(grid.height - 1, row)) / 16;
    const gains = range(3).map((channel) =>
      Float32Array.from(range(grid.count), (cell) => gainAt(Math.floor(cell / grid.width), channel)),
    );
    const meant = [...data].map((value, at) =>
      Math.min(255, value * gainAt((Math.floor(at / 3 / width) + 0.5) / 16 - 0.5, at % 3)),
    );
    expect(worstGap(evenLight(raster, { grid, gains }).data, meant)).toBeLessThan(0.6);
  });

  test(`reduces ${width} x ${height}`, () => {
    const { blocks, means, halves, luma } = referenceOf(raster);
    const squares = ({ width: across, height: down }, side) =>
      range(across * down).map((i) => windowAt((i % across) * side, Math.floor(i / across) * side, side, side));
    const sums = (square, weigh = () => 1) =>
      range(3).map((channel) => sum(square.map((i) => data[i * 3 + channel] * weigh(i))));
    expect(
      worstGap(
        means,
        squares(blocks, 4).flatMap((square) => sums(square).map((total) => (total + 8) >> 4)),
      ),
    ).toBe(0);
    const lumas = squares(halves, 2)
      .map((square) => sums(square))
      .map(([r, g, b]) => (77 * r + 150 * g + 29 * b + 512) >> 10);
    expect(worstGap(luma, lumas)).toBe(0);

    const field = cellsOf(6, 6).flatMap((cell) => {
      const weight = sum(cell.map((i) => plane[i]));
      return [...sums(cell, (i) => plane[i]).map((total) => total / (weight || 1)), weight / 255 / 36];
    });
    const extent = { left: 0, top: 0, width, height };
    expect(worstGap(gather(raster, plane, extent, 6).data, field)).toBeLessThan(0.001);
    expect(worstGap(shrink(gather(raster, plane, extent, 2), 3).data, field)).toBeLessThan(0.001);
  });

  test(`stretches a picture of ${width} x ${height} to twice its size`, () => {
    const picture = { left: 0, top: 0, width: 2 * width, height: 2 * height, raster };
    const background = { colour: [0, 0, 0] as const, pictures: [picture] };
    const page = toRgb({
      kind: 'layered',
      width: 2 * width,
      height: 2 * height,
      dpi: COLOUR_DPI,
      background,
      overlays: [],
    });
    const meant = range(4 * pixels.length).flatMap((i) => {
      const [x, y] = [i % (2 * width), Math.floor(i / (2 * width))];
      const near = windowAt((x - 1) >> 1, (y - 1) >> 1, 2, 2);
      const shareOf = (place, side) => ((place & 1) === side ? 1 / 4 : 3 / 4);
      return range(3).map((channel) =>
        sum(near.map((at, n) => data[at * 3 + channel] * shareOf(x, n & 1) * shareOf(y, n >> 1))),
      );
    });
    expect(worstGap(page.data, meant)).toBeLessThan(0.501);
  });
}
