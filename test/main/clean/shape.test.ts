import { describe, expect, test } from 'vitest';
import { project } from '../../../main/compose/geometry.ts';
import { inverse, ontoQuad, scaling, chain } from '../../../main/compose/geometry.ts';
import { find } from '../compose/support.ts';
import { box, cleaner, disc, print, scan, SHEET, TEXT } from './sheets.ts';

const BED = { width: 120, height: 150 };
const RED = [210, 20, 20];
const mmOf = (pixels) => (pixels * 25.4) / 150;

function expectSheet({ width, height }) {
  expect(Math.abs(mmOf(width) - SHEET.width + 1.5)).toBeLessThan(1.5);
  expect(Math.abs(mmOf(height) - SHEET.height + 1.5)).toBeLessThan(1.5);
}

/** The share of the outermost pixels that is not white. */
function dirtyRim({ width, height, stride, data }) {
  const rows = Array.from({ length: height }, (_, y) => [y * stride, y * stride + (width - 1) * 3]);
  const columns = Array.from({ length: width }, (_, x) => [x * 3, (height - 1) * stride + x * 3]);
  const rim = [...rows, ...columns].flat();
  return rim.filter((at) => data[at + 1] < 200).length / rim.length;
}

describe('straightening', () => {
  test.for([-10, -3.33, 0.4, 7.77])('print at %f degrees', async (degrees) => {
    const { edits, notes } = await cleaner().clean(scan({ degrees }));
    expect(Math.abs(edits.straighten + degrees)).toBeLessThan(0.1);
    expect(notes).toEqual([]);
  });

  test('print that runs down the page', async () => {
    const { edits } = await cleaner().clean(scan({ art: [(x, y) => TEXT(y - 15, 105 - x)], degrees: 5 }));
    expect(edits.straighten).toBeCloseTo(-5, 0.7);
  });

  test('pixels that are not square', async () => {
    const { edits } = await cleaner().clean(scan({ degrees: -4, dpi: { x: 204, y: 98 } }));
    expect(edits.straighten).toBeCloseTo(4, 0.7);
  });

  test('the print decides, where it is crooked on its sheet', async () => {
    const crooked = (x, y) => TEXT(x + 0.035 * (y - 60), y - 0.035 * (x - 45));
    const { edits, pixels } = await cleaner().clean(
      scan({ art: [crooked], lid: () => [9, 9, 9], bed: BED, degrees: 3 }),
    );
    expect(edits.straighten).toBeCloseTo(-5, 0.7);
    expect(dirtyRim(await pixels())).toBe(0);
  });

  test('nothing in a corner of the frame is swung out of the page', async () => {
    const turn = (8 * Math.PI) / 180;
    const slanted = (x, y) =>
      TEXT(
        (x - 45) * Math.cos(turn) + (y - 60) * Math.sin(turn) + 45,
        (y - 60) * Math.cos(turn) - (x - 45) * Math.sin(turn) + 60,
      );
    const corners = [1, 85].flatMap((x) => [1, 117].map((y) => box(x, y, 4, 1.5, RED)));
    const { page, cleaned, edits } = await cleaner().clean(scan({ art: [...corners, slanted], noise: 0 }));
    const { pixels } = cleaner();
    expect(edits.straighten).toBeCloseTo(-8, 0.7);
    expect(find(await pixels(cleaned), RED, 120).count / find(await pixels(page), RED, 120).count).toBeGreaterThan(
      0.95,
    );
  });

  test.for([
    ['a slanting word', [print(35, 55, 6, 1)]],
    ['a lone stroke', [box(10, 60, 70, 0.5)]],
    ['nothing', []],
  ])('a page with %s is not turned', async ([, art]) => {
    expect((await cleaner().clean(scan({ art, degrees: 6 }))).edits.straighten).toBeUndefined();
  });
});

describe('finding the sheet', () => {
  const shadow = (x, y) => (x > 89.6 || y > 119.6 ? [185, 185, 185] : undefined);
  test.for([
    ['black', { lid: () => [12, 12, 14] }],
    ['grey', { lid: () => [140, 140, 140] }],
    ['white', { lid: () => [252, 252, 252] }],
    ['paper-coloured', { lid: () => [238, 236, 228], art: [shadow, TEXT] }],
  ])('on a %s lid', async ([, options]) => {
    const { edits, notes, pixels } = await cleaner().clean(scan({ bed: BED, degrees: -5, ...options }));
    const result = await pixels();
    expect(edits.straighten).toBeCloseTo(5, 0.7);
    expectSheet(result);
    expect(dirtyRim(result)).toBeLessThan(0.01);
    expect(notes).toEqual([
      expect.stringMatching(/^The page was cropped to its sheet, from 120 × 150 mm to \d+ × \d+ mm\.$/),
    ]);
  });

  test('in the corner of a large bed, at its true size', async () => {
    const options = { lid: () => [12, 12, 14], bed: { width: 170, height: 200 }, at: [54, 67], degrees: 8 };
    const { edits, pixels } = await cleaner().clean(scan(options));
    expect(edits.corners).toBeUndefined();
    expectSheet(await pixels());
  });

  test('in a scan that goes on past its end', async () => {
    const options = { lid: () => [150, 150, 150], bed: { width: 89, height: 170 }, at: [44.5, 59.5] };
    expectSheet(await (await cleaner().clean(scan(options))).pixels());
  });

  test('a note that sticks out from it is kept', async () => {
    const lid = (x, y) => box(100, 60, 14, 20, RED)(x, y) ?? [12, 12, 14];
    const { pixels } = await cleaner().clean(scan({ lid, bed: BED }));
    const { left, right } = find(await pixels(), RED, 60);
    expect(mmOf(right - left)).toBeGreaterThan(8.5);
  });

  test('in a photograph of a desk', async () => {
    const corners = [
      [22, 18],
      [98, 22],
      [110, 136],
      [9, 131],
    ];
    const toSheet = chain(inverse(ontoQuad(corners)), scaling(SHEET.width, SHEET.height));
    const wood = (x, y) => [150, 100, 55].map((part) => part * (0.75 + 0.25 * Math.sin(y / 1.5 + Math.sin(x / 9))));
    const { edits } = await cleaner().clean(
      scan({ lid: wood, bed: BED, shade: 0.3, onto: (x, y) => project(toSheet, [x, y]) }),
    );
    const errors = edits.corners.map(([x, y], at) =>
      Math.hypot(x * BED.width - corners[at][0], y * BED.height - corners[at][1]),
    );
    expect(Math.max(...errors)).toBeLessThan(3);
  });

  test.for([
    ['a dark footer that bears its number', [print(44, 113, 1, 1, [240, 240, 240]), box(0, 108, 90, 12), TEXT]],
    ['a coloured band', [box(0, 0, 9, 120, [30, 70, 160]), TEXT]],
    ['a shaded panel under a heading', [print(12, 5, 8, 1), TEXT, box(9, 12, 72, 95, [205, 215, 225])]],
    ['a printed frame', [TEXT, (x, y) => (box(8.4, 8.4, 73.2, 103.2)(x, y) ? undefined : box(8, 8, 74, 104)(x, y))]],
    ['ruling', [(x, y) => (y > 15 && y < 110 && y % 8 < 0.3 ? [170, 190, 220] : undefined), disc(6, 40, 6)]],
  ])('a page that fills the frame, with %s, is not cropped', async ([, art]) => {
    const { edits, notes } = await cleaner().clean(scan({ art }));
    expect([edits.crop, edits.corners, notes]).toEqual([undefined, undefined, []]);
  });
});

test("the person's own crop is kept", async () => {
  const crop = { x: 0.1, y: 0.1, width: 0.8, height: 0.6 };
  const { cleaned } = await cleaner().clean(scan({ degrees: 3 }), { crop });
  expect(cleaned.compose).toEqual({ crop, whiten: true, despeckle: true });
});
