import { decode, encode } from 'fast-png';
import { expect, test } from 'vitest';
import { parseNetpbm } from '../../support/pictures.ts';
import { startStudio } from '../document/support.ts';
import { bench, BLUE, mark, pixelAt, pngOf, RED, WHITE } from './support.ts';

const SIDE = 80;
/** Four upright bands: clear, solid white, solid red, and red at half strength. */
const BANDS = [
  [0, 255, 0, 0],
  [...WHITE, 255],
  [...RED, 255],
  [...RED, 128],
];
const HALF = RED.map((part, at) => (part + BLUE[at]) / 2);

function logo(bands = BANDS, depth: 8 | 16 = 8) {
  const samples = Array.from({ length: SIDE * SIDE }, (_, at) => bands[Math.floor((at % SIDE) / 20)]).flat();
  const data = depth === 8 ? Uint8Array.from(samples) : Uint16Array.from(samples, (sample) => sample * 257);
  return encode({ width: SIDE, height: SIDE, data, depth });
}

const about = (colours) => colours.map((colour) => colour.map((part) => expect.closeTo(part, -0.7)));

function placing() {
  const { page, pixels } = bench();
  return (picture, art, ...marks) =>
    pixels(
      {
        ...page(pngOf(SIDE, SIDE, () => BLUE)),
        assets: { logo: page(picture).source },
        compose: { marks: [mark({ kind: 'picture', source: 'logo', ...art }, 0, 0, 1, 1), ...marks] },
      },
      { paper: 'keep' },
    );
}

const bandsOf = (sheet) => [10, 30, 50, 70].map((x) => pixelAt(sheet, x, 40));

test.each([8, 16] as const)('the page shows through what is clear in a picture of %i bits', async (depth) => {
  expect(bandsOf(await placing()(logo(BANDS, depth), { transparent: true }))).toEqual(about([BLUE, WHITE, RED, HALF]));
});

test('a picture that was stored without its transparency stays on white', async () => {
  expect(bandsOf(await placing()(logo(), {})).slice(0, 3)).toEqual(about([WHITE, WHITE, RED]));
});

test('transparency under a redaction leaves no trace', async () => {
  const place = placing();
  const box = mark({ kind: 'redaction' }, 0.25, 0, 0.25, 1);
  const shrunk = { ...mark({ kind: 'picture', source: 'logo', transparent: true }, 0.125, 0, 0.5, 0.5), id: 'small' };
  const sheets = [];
  for (const alpha of [0, 255])
    sheets.push(await place(logo(BANDS.with(1, [0, 0, 0, alpha])), { transparent: true }, shrunk, box));
  expect(Buffer.from(sheets[0].data).equals(sheets[1].data)).toBe(true);
});

test('a placed picture keeps its transparency in the window and in the export', async () => {
  const { add, call, upload, exported } = await startStudio();
  const [page] = (await add({ page: pngOf(400, 400, () => BLUE) })).pages;
  const { document } = await call('placePicture', { page: page.id, file: await upload('logo.png', logo()) });
  const [{ art, corners }] = document.pages[0].compose.marks;
  const shown = decode((await call('placedPicture', { source: art.source })).png);
  const alphaAt = (across: number) => shown.data[Math.floor(across * shown.width) * 4 + 3];
  expect([0.1, 0.4, 0.9].map(alphaAt)).toEqual([0, 255, 128]);

  const sheet = parseNetpbm(await exported({ container: 'ppm', paper: 'keep' }));
  const [left, right] = [corners[0][0] * 400, corners[1][0] * 400];
  const bands = [1, 3, 5, 7].map((eighths) => pixelAt(sheet, Math.round(left + ((right - left) * eighths) / 8), 200));
  expect(bands).toEqual(about([BLUE, WHITE, RED, HALF]));
});
