import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getPixel } from '../../../codec/raster/bitmap.ts';
import { ontoQuad, inverse, project } from '../../../main/compose/geometry.ts';
import { shapeOf } from '../../../main/compose/shape.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, randomBitmap, sha256, toPbm } from '../../support/pictures.ts';
import { bench, BLACK, block, BLUE, DPI, find, mark, pixelAt, pngOf, RED, WHITE } from './support.ts';

const KEEP = { paper: 'keep' };
const FAX = randomBitmap(1728, 200, 7);
const SIGNATURE = mark(
  { kind: 'strokes', paths: [[500, 9000, 3000, 1000, 6000, 9000, 9500, 1000]], weight: 0.03, colour: '#1d3fb5' },
  0.5,
  0.25,
  0.1,
  0.5,
);
const isSigned = (x, y) => x >= 862 && x < 1040 && y >= 48 && y < 152;

const rowsOf = ({ width, stride, data }, from, count) =>
  fingerprint({ width, height: count, data: data.subarray(from * stride, (from + count) * stride) });

test('edits that change nothing give the same file as no edits', async () => {
  const { page, exported } = bench();
  const fax = page(toPbm(FAX));
  const [plain, edited] = [fax, { ...fax, compose: { marks: [], brightness: 40, threshold: 30 }, documentCompose: {} }];
  const settings = { container: 'tiff', coding: 'mmr' };
  expect(sha256((await exported(edited, settings)).bytes)).toBe(sha256((await exported(plain, settings)).bytes));
});

test('a fax with a blue signature goes in colour, and keeps its other pixels in colour and in black', async () => {
  const { page, exported, pixels } = bench();
  const signed = { ...page(toPbm(FAX)), compose: { marks: [SIGNATURE] } };
  const auto = await exported(signed, { container: 'tiff', coding: 'auto' });
  expect(auto.report.colour).toBe('palette');
  const colour = await pixels(auto.page, KEEP);
  const mono = parseNetpbm((await exported(signed, { container: 'pbm', dpi: DPI })).bytes);
  expect(find(colour, BLUE).count).toBeGreaterThan(1000);
  let wrong = 0;
  for (let y = 0; y < FAX.height; y++) {
    for (let x = 0; x < FAX.width; x++) {
      const [red, , blue] = pixelAt(colour, x, y);
      const isInk = blue - red > 100;
      if (isInk ? !isSigned(x, y) : red < 128 !== (getPixel(FAX, x, y) === 1)) wrong++;
      if (getPixel(mono, x, y) !== (isInk ? 1 : getPixel(FAX, x, y))) wrong++;
    }
  }
  expect(wrong).toBe(0);
});

test('a black mark leaves a fax black and white, and a small blue one on a white scan does not', async () => {
  const { page, exported } = bench();
  const auto = { container: 'pdf', coding: 'auto', ...KEEP };
  const inked = { ...page(toPbm(FAX)), compose: { marks: [mark(block('#000000'), 0.1, 0.1, 0.1, 0.1)] } };
  expect((await exported(inked, auto)).report.colour).toBe('bw');
  const scan = page(pngOf(600, 400, (x, y) => (x % 16 < 3 && y % 20 < 12 && y < 90 ? BLACK : WHITE)));
  expect((await exported(scan, auto)).report.colour).toBe('bw');
  const tick = { ...SIGNATURE, corners: mark({}, 0.5, 0.5, 0.05, 0.05).corners };
  expect((await exported({ ...scan, compose: { marks: [tick] } }, auto)).report.colour).not.toBe('bw');
});

test('cropping a fax takes its pixels as they are', async () => {
  const { page, exported } = bench();
  const cropped = { ...page(toPbm(FAX)), compose: { crop: { x: 0, y: 0.2512, width: 1, height: 0.5 } } };
  expect(fingerprint(parseNetpbm((await exported(cropped, { container: 'pbm' })).bytes))).toBe(rowsOf(FAX, 50, 100));
});

test.each([
  ['turned', { turns: 1 }],
  ['cropped and turned', { turns: 3, compose: { crop: { x: 0.1, y: 0.2, width: 0.7, height: 0.6 } } }],
  ['straightened', { compose: { straighten: -12 } }],
  [
    'corrected',
    {
      turns: 2,
      compose: {
        corners: [
          [0.2, 0.1],
          [0.9, 0.05],
          [0.95, 0.9],
          [0.05, 0.95],
        ],
      },
    },
  ],
])('a mark stays on its spot when the page is %s', async (_, edits) => {
  const { page, pixels } = bench();
  const spot = page(pngOf(400, 300, (x, y) => (x >= 120 && x < 160 && y >= 90 && y < 120 ? RED : WHITE)));
  const before = find(await pixels({ ...spot, ...edits }, KEEP), RED, 100);
  const marks = [mark(block('#1d3fb5'), 0.3, 0.3, 0.1, 0.1)];
  const marked = await pixels({ ...spot, ...edits, compose: { ...edits.compose, marks } }, KEEP);
  expect(before.count).toBeGreaterThan(900);
  expect(find(marked, RED, 50).count).toBe(0);
  for (const side of ['left', 'top', 'right', 'bottom'])
    expect(Math.abs(find(marked, BLUE, 100)[side] - before[side])).toBeLessThanOrEqual(1);
});

test('straightening turns the page clockwise by the angle', async () => {
  const { page, pixels } = bench();
  const rising = (x, y) => (Math.abs(y - 150 + (x - 200) * Math.tan(Math.PI / 36)) < 2 ? BLACK : WHITE);
  const line = find(await pixels({ ...page(pngOf(400, 300, rising)), compose: { straighten: 5 } }, KEEP), BLACK, 100);
  expect(line.bottom - line.top).toBeLessThanOrEqual(5);
});

test('a tilted photograph of a page gets back its proportions, and loses the table', async () => {
  // A pinhole camera that looks at an A4 sheet leaning back by 35 degrees.
  const seen = ([u, v]) => {
    const [x, along] = [(u - 0.5) * 210, (v - 0.5) * 297];
    const depth = 340 - along * Math.sin(0.61);
    return [0.5 + (x * 480) / depth / 450, 0.5 + (along * Math.cos(0.61) * 480) / depth / 600];
  };
  const corners = mark({}, 0, 0, 1, 1).corners.map(seen);
  const toPaper = inverse(ontoQuad(corners));
  const photo = pngOf(450, 600, (x, y) => {
    const [u, v] = project(toPaper, [(x + 0.5) / 450, (y + 0.5) / 600]);
    return Math.min(u, v) < -0.01 || Math.max(u, v) > 1.01 ? BLUE : u < 0.5 && v < 0.5 ? RED : WHITE;
  });
  const shape = shapeOf({ width: 450, height: 600 }, { corners });
  expect(shape.height / shape.width).toBeCloseTo(297 / 210, 1);
  const { page, pixels } = bench();
  const flat = await pixels({ ...page(photo), compose: { corners } }, KEEP);
  expect(find(flat, BLUE).count).toBe(0);
  expect(find(flat, RED).count / (flat.width * flat.height)).toBeCloseTo(0.25, 1);
  expect(find(flat, RED).bottom / flat.height).toBeCloseTo(0.5, 1);
});

test('paper and margins are those of the page, whatever the export says', async () => {
  const { page, pixels } = bench();
  const edited = { ...page(pngOf(170, 220, () => RED)), compose: { paper: 'letter', margin: 20 } };
  const sheet = await pixels(edited, { paper: 'a4', dpi: { x: 100, y: 100 } });
  const { left, top, right, bottom } = find(sheet, RED);
  expect([sheet.width, sheet.height, top]).toEqual([864, 1100, 78]);
  expect(right - left).toBe(Math.round(850 - (40 / 25.4) * 100));
  expect(sheet.height - bottom).toBeGreaterThanOrEqual(78);
});

test('the threshold decides which greys print, beside the paper around them', async () => {
  const { page, exported } = bench();
  const shaded = (x, y) => Array(3).fill((250 - x / 8) * (x % 20 < 4 ? [0.3, 0.6, 0.85][Math.floor(y / 40)] : 1));
  const scan = page(pngOf(600, 120, shaded));
  const printed = async (threshold) => {
    const mono = parseNetpbm(
      (await exported({ ...scan, compose: { threshold } }, { container: 'pbm', ...KEEP })).bytes,
    );
    return [20, 60, 100].map((y) => [1, 10, 581, 590].map((x) => getPixel(mono, x, y)).join(''));
  };
  expect(await printed(45)).toEqual(['1010', '0000', '0000']);
  expect(await printed(72)).toEqual(['1010', '1010', '0000']);
  expect(await printed(92)).toEqual(['1010', '1010', '1010']);
});

test('brightness lightens and darkens greys, and leaves black and white alone', async () => {
  const { page, pixels } = bench();
  const scan = page(pngOf(300, 200, (x) => [BLACK, [128, 128, 128], WHITE][Math.floor(x / 100)]));
  const greys = async (brightness) => {
    const picture = await pixels({ ...scan, compose: { brightness } }, KEEP);
    return [50, 150, 250].map((x) => pixelAt(picture, x, 9)[0]);
  };
  const [darker, lighter] = [await greys(-50), await greys(50)];
  expect([darker[0], darker[2], lighter[0], lighter[2]]).toEqual([0, 255, 0, 255]);
  expect(darker[1]).toBeLessThan(100);
  expect(lighter[1]).toBeGreaterThan(160);
});

function read(folder, bytes) {
  writeFileSync(join(folder, 'read.pbm'), bytes);
  return Buffer.from(run('tesseract', [join(folder, 'read.pbm'), '-', '--psm', '6', '--dpi', '200'])).toString();
}

test('a header line is added above a fax, which keeps every pixel', async (context) => {
  needs(context, 'tesseract');
  const { folder, page, exported } = bench();
  const header = { text: 'Accounts office', numbered: true };
  const headed = { ...page(toPbm(FAX)), documentCompose: { header }, place: { number: 2, count: 5 } };
  const sheet = parseNetpbm((await exported(headed, { container: 'pbm' })).bytes);
  const band = sheet.height - FAX.height;
  expect(rowsOf(sheet, band, FAX.height)).toBe(fingerprint(FAX));
  const top = toPbm({ ...sheet, height: band, data: sheet.data.subarray(0, band * sheet.stride) });
  expect(read(folder, top)).toMatch(/Accounts office\s+Page 2 of 5/);
});

test('a header line makes room for itself on paper', async () => {
  const { page, pixels } = bench();
  const full = page(pngOf(827, 1169, () => RED, { x: 100, y: 100 }));
  const headed = { ...full, documentCompose: { header: { text: 'Sender', numbered: false } } };
  const sheet = await pixels(headed, { paper: 'a4', dpi: { x: 100, y: 100 } });
  const [words, content] = [find(sheet, BLACK, 100), find(sheet, RED)];
  expect(words.count).toBeGreaterThan(20);
  expect(words.bottom).toBeLessThanOrEqual(content.top);
  expect(content.count).toBe((content.right - content.left) * (content.bottom - content.top));
  expect(sheet.height).toBe(1169);
});

test('a cover page says its fields and the count of pages, and a long note stays on the page', async (context) => {
  needs(context, 'tesseract');
  const { folder, page, exported } = bench();
  const blank = page(toPbm({ width: 1728, height: 2287, data: new Uint8Array(216 * 2287) }));
  const note = `${'Please sign and return.\n'.repeat(45)}Last line`;
  const cover = { to: 'Claims <office>', from: '', subject: 'Form 12', date: '2 May', note };
  const { bytes } = await exported(
    { ...blank, compose: { cover }, place: { number: 1, count: 3 } },
    { container: 'pbm' },
  );
  const text = read(folder, bytes);
  expect(text).toMatch(/To Claims <office>\s+Date 2 May\s+Subject Form 12\s+Pages 3, including this one/);
  expect(text).toContain('Last line');
}, 60_000);
