import fc from 'fast-check';
import { expect, test } from 'vitest';
import { getPixel, packBitmap, unpackBitmap } from '../../../codec/raster/bitmap.ts';
import { padBilevel, padIndexed, padTone } from '../../../codec/raster/pad.ts';
import { bilevelRaster, STANDARD_DPI } from '../../../codec/raster/raster.ts';
import { resampleByArea } from '../../../codec/raster/resample.ts';
import { toPrimaries } from '../../../codec/raster/to-primaries.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { turnRaster } from '../../../codec/raster/turn.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../support/pictures.ts';

const dpi = STANDARD_DPI;
const grey = (width, height, values) => ({ kind: 'grey', width, height, dpi, data: Uint8Array.from(values) }) as const;
const side = fc.integer({ min: 1, max: 40 });

test.for([
  [1, '-cw'],
  [2, '-r180'],
  [3, '-ccw'],
  [-1, '-ccw'],
] as const)('%i quarter turns are what pamflip %s gives', ([turns, flag], context) => {
  needs(context, 'pamflip');
  const raster = bilevelRaster(randomBitmap(37, 21, 5), dpi);
  const turned = turnRaster(raster, turns);
  const theirs = parseNetpbm(run('pamflip', [flag], toPbm(raster)));
  expect(fingerprint(turned)).toBe(fingerprint(theirs));
  expect(turned.dpi).toEqual(turns === 2 ? dpi : { x: 98, y: 204 });
  expect(fingerprint(turnRaster(toRgb(raster), turns))).toBe(fingerprint(toRgb(bilevelRaster(theirs, dpi))));
});

test('a bitmap is centred at the top of its sheet, at any bit offset', () => {
  fc.assert(
    fc.property(side, side, fc.nat(20), fc.nat(), (width, height, extra, seed) => {
      const raster = bilevelRaster(randomBitmap(width, height, seed), dpi);
      const sheet = { width: width + extra, height: height + 1 };
      const pixels = Uint8Array.from({ length: sheet.width * sheet.height }, (_, i) =>
        getPixel(raster, (i % sheet.width) - (extra >> 1), Math.floor(i / sheet.width)),
      );
      const padded = padBilevel(raster, sheet);
      expect(unpackBitmap(padded)).toEqual(pixels);
      expect(padded.data).toEqual(packBitmap(pixels, sheet.width, sheet.height).data);
    }),
  );
});

test('margins are white, or the index given', () => {
  const sheet = { width: 3, height: 2 };
  expect([...padTone(grey(1, 1, [7]), sheet).data]).toEqual([255, 7, 255, 255, 255, 255]);
  const palette = Array.from({ length: 257 }, () => [0, 0, 0] as const);
  expect([...padIndexed({ ...grey(1, 1, [7]), kind: 'indexed', palette }, sheet, 256).data]).toEqual([
    256, 7, 256, 256, 256, 256,
  ]);
});

test('resampling takes the mean of the area under each pixel', () => {
  expect([...resampleByArea(grey(1, 2, [0, 255]), { width: 1, height: 4 }).data]).toEqual([0, 0, 255, 255]);
  const reduced = resampleByArea(grey(3, 1, [0, 90, 240]), { width: 2, height: 1 });
  expect([...reduced.data]).toEqual([30, 190]);
  expect(reduced.dpi).toEqual({ x: 136, y: 98 });
  fc.assert(
    fc.property(side, side, side, side, (fromX, fromY, width, height) => {
      const white = grey(fromX, fromY, Array(fromX * fromY).fill(255));
      expect(new Set(resampleByArea(white, { width, height }).data)).toEqual(new Set([255]));
    }),
  );
});

test.each([
  ['rgb', [7, 0, 4, 3]],
  ['cmy', [0, 7, 3, 4]],
  ['cmyk', [0, 1, 6, 8]],
] as const)('%s primaries follow T.43 Tables 1 to 3, and dots keep the mean colour', (primaries, expected) => {
  const solids = {
    kind: 'rgb',
    width: 4,
    height: 1,
    dpi,
    data: Uint8Array.of(255, 255, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255),
  } as const;
  expect([...toPrimaries(solids, primaries).data]).toEqual(expected);
  expect(toRgb(toPrimaries(solids, primaries)).data).toEqual(solids.data);

  const tint = [200, 120, 60];
  const patch = {
    ...solids,
    width: 64,
    height: 64,
    data: Uint8Array.from({ length: 64 * 64 * 3 }, (_, i) => tint[i % 3]),
  };
  const mean = resampleByArea(toRgb(toPrimaries(patch, primaries)), { width: 1, height: 1 }).data;
  tint.forEach((value, channel) => expect(Math.abs(mean[channel] - value)).toBeLessThan(4));
});
