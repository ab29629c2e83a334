import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import { PDFDocument } from 'pdf-lib';
import { expect, test } from 'vitest';
import { encodePng } from '../../../codec/formats/png.ts';
import { openSource } from '../../../main/import/open.ts';
import { judgeResolution, mismatchOf } from '../../../main/scan/resolution.ts';
import { settleScan } from '../../../main/scan/settle.ts';
import { needs, run } from '../../support/outside.ts';
import { randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

const A4 = { width: 210, height: 297 };
const LEGAL = { width: 215.9, height: 355.6 };
const dpi = (x: number, y = x) => ({ x, y });

test.each([
  ['kept to, but for rounding', [2464, 3507], 300, A4, false, undefined, dpi(300)],
  ['half of what was asked', [2480, 3508], 600, A4, false, undefined, dpi(300)],
  ['half, in a file that lies too', [2480, 3508], 600, A4, false, dpi(600), dpi(300)],
  ['more than was asked', [2480, 3508], 200, A4, false, dpi(72), dpi(300)],
  ['half, on a sheet shorter than the area', [2550, 3300], 600, LEGAL, true, undefined, dpi(300)],
  ['half, on A4 that the feeder cropped', [2480, 3508], 600, LEGAL, true, undefined, dpi(300)],
  ['A5 that the feeder cropped', [1748, 2480], 300, LEGAL, true, undefined, dpi(300)],
  ['a till roll that the feeder cropped', [850, 3000], 300, LEGAL, true, undefined, dpi(300)],
  ['a sheet half as long as the area', [2550, 2100], 300, LEGAL, true, undefined, dpi(300)],
  ['long paper', [2550, 8400], 300, LEGAL, true, undefined, dpi(300)],
  ['oblong pixels from the glass', [2480, 7016], 300, A4, false, undefined, dpi(300, 600)],
  ['oblong pixels that the file states', [2480, 1754], 300, A4, false, dpi(300, 150), dpi(300, 150)],
  ['all the glass in place of A5', [2550, 3508], 300, { width: 148, height: 210 }, false, undefined, dpi(300)],
  ['a photograph that the device found', [1200, 900], 600, A4, false, dpi(300), dpi(300)],
  ['no area, and a filler in the file', [433, 669], 100, undefined, false, dpi(72), dpi(100)],
  ['no area, and a figure in the file', [433, 669], 100, undefined, false, dpi(200), dpi(200)],
])('%s', (_, [width, height], set, area, fed, stated, expected) => {
  expect(judgeResolution({ width, height, set, area, fed, stated })).toEqual(expected);
});

test('only a real difference is reported', () => {
  expect(mismatchOf(300, dpi(300))).toBeUndefined();
  expect(mismatchOf(600, dpi(300))).toContain('asked for 600 dpi and sent 300 dpi');
  expect(mismatchOf(300, dpi(300, 600))).toContain('sent 300 x 600 dpi');
});

const jpeg = () => createCanvas(200, 400).toBuffer('image/jpeg');
const png = () => encodePng({ kind: 'grey', width: 200, height: 400, dpi: dpi(600), data: new Uint8Array(80_000) });

async function pdf(pointsAPixel: number) {
  const file = await PDFDocument.create();
  const size = { width: 200 * pointsAPixel, height: 400 * pointsAPixel };
  for (let page = 0; page < 2; page++) {
    file.addPage([size.width, size.height]).drawImage(await file.embedJpg(Uint8Array.from(jpeg())), size);
  }
  return file.save();
}

/** The device was asked for 1 by 2 inches at 600 dpi. */
async function settled(data: Uint8Array) {
  const path = join(scratchFolder(), 'raw');
  writeFileSync(path, data);
  return settleScan({ path, set: 600, area: { width: 25.4, height: 50.8 }, fed: false });
}

test.each([
  ['a PNM', () => toPbm(randomBitmap(200, 400, 1)), ['png']],
  ['a JPEG', jpeg, ['jpeg']],
  ['a JPEG without JFIF', () => Buffer.concat([jpeg().subarray(0, 2), jpeg().subarray(20)]), ['jpeg']],
  ['a PNG that states another', png, ['png']],
  ['a PDF of the right size', () => pdf(72 / 200), ['pdf', 'pdf']],
  ['a PDF with a point for each pixel', () => pdf(1), ['png', 'png']],
])('%s is stored with its true resolution', async (_, make, containers) => {
  const found = [];
  for (const { path } of await settled(await make())) {
    const source = await openSource({ path, name: path });
    found.push(...source.pages.map(({ width, height, dpi }) => [source.container, width, height, dpi]));
    source.close();
  }
  expect(found).toEqual(containers.map((container) => [container, 200, 400, dpi(200)]));
});

test('ImageMagick reads the new resolution, and the coded pixels are untouched', async (context) => {
  needs(context, 'identify');
  for (const data of [jpeg(), png()]) {
    const [{ path }] = await settled(data);
    const said = run('identify', ['-regard-warnings', '-units', 'PixelsPerInch', '-format', '%x', path]);
    expect(Number.parseFloat(Buffer.from(said).toString())).toBeCloseTo(200, 1);
    expect(readFileSync(path).subarray(60).equals(data.subarray(60))).toBe(true);
  }
});
