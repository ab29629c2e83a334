import { PDFDocument, rgb, StandardFonts } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { srgbToLab } from '../../../codec/colour/lab.ts';
import { createBitmap, setPixel } from '../../../codec/raster/bitmap.ts';
import { redacted } from '../../../main/compose/redact.ts';
import { seededRandom, sha256, toPbm } from '../../support/pictures.ts';
import { bench, BLACK, BLUE, DPI, find, mark, pngOf, RED, WHITE } from './support.ts';

const [WIDTH, HEIGHT] = [320, 240];
/** Not on pixels' edges, at any size. */
const BOX = mark({ kind: 'redaction' }, 0.2513, 0.3021, 0.3977, 0.2468);

/** Every pixel that the box touches at all. */
function isHidden(x, y, width = WIDTH, height = HEIGHT) {
  const [[left, top], , [right, bottom]] = BOX.corners;
  return x + 1 > left * width && x < right * width && y + 1 > top * height && y < bottom * height;
}

const open = (x, y) => (x % 16 < 3 && y % 20 < 12 ? [BLACK, RED, BLUE][Math.floor(y / 20) % 3] : WHITE);

/** Noise right up to the box's edge, in colours that are nowhere else and differ with the secret. */
function withSecret(secret) {
  const random = seededRandom(secret);
  const inks = [WHITE, [10, 140, 40 * secret], [90 * secret, 200, 0]];
  return (x, y) => (isHidden(x, y) ? inks[Math.floor(random() * 3)] : open(x, y));
}

function faxWithSecret(secret) {
  const [random, page] = [seededRandom(secret), createBitmap(1728, 120)];
  for (let y = 0; y < page.height; y++) {
    for (let x = 0; x < page.width; x++) {
      if (isHidden(x, y, page.width, page.height) ? random() < 0.5 : open(x, y) !== WHITE) setPixel(page, x, y);
    }
  }
  return toPbm(page);
}

async function pdfWithSecret(secret, scanned) {
  const pdf = await PDFDocument.create();
  const [width, height] = [WIDTH * 0.36, HEIGHT * 0.36];
  const page = pdf.addPage([width, height]);
  if (scanned) {
    page.drawImage(await pdf.embedPng(pngOf(WIDTH, HEIGHT, withSecret(secret))), { width, height });
    return pdf.save();
  }
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  const [[left, top], , [right, bottom]] = BOX.corners;
  const under = {
    x: left * width,
    y: (1 - bottom) * height,
    width: (right - left) * width,
    height: (bottom - top) * height,
  };
  page.drawText('Account', { x: 5, y: height - 16, size: 12, font, color: rgb(0.1, 0.2, 0.7) });
  page.drawRectangle({ ...under, color: rgb(secret / 3, 0.5, 0) });
  page.drawImage(await pdf.embedPng(pngOf(400, 200, withSecret(secret))), under);
  page.drawText(`${secret}${secret}`, { x: under.x, y: under.y + 0.3, size: 24, font });
  return pdf.save();
}

const converted =
  (settings) =>
  async (secret, { page, exported }) =>
    (await exported(page(pngOf(WIDTH, HEIGHT, withSecret(secret))), { ...settings, paper: 'keep' })).bytes;

const SOURCES = {
  'a picture': (secret) => pngOf(WIDTH, HEIGHT, withSecret(secret)),
  'a fax': faxWithSecret,
  'a T.43 palette': async (secret, { page, exported }) => {
    const palette = [WHITE, BLACK, RED, BLUE, [10, 140, 40 * secret], [90 * secret, 200, 0]].map(srgbToLab);
    const settings = { container: 't43', colour: 'palette', palette: secret === 1 ? palette : palette.reverse() };
    return converted(settings)(secret, { page, exported });
  },
  'a drawn PDF': (secret) => pdfWithSecret(secret, false),
  'a scan in a PDF': (secret) => pdfWithSecret(secret, true),
};

const at = (dpi) => ({ paper: 'keep', dpi: { x: dpi, y: dpi } });
const SLANTED = [
  [0.05, 0.1],
  [0.95, 0.02],
  [0.99, 0.9],
  [0.02, 0.97],
];
const WAYS = {
  'T.43': [{ container: 'tiff', coding: 't43', ...at(200) }],
  'MMR, turned': [{ container: 'tiff', coding: 'mmr', ...at(200) }, { turns: 1 }],
  'JBIG2, reduced': [{ container: 'pdf', coding: 'jbig2', colour: 'bw', ...at(100) }],
  'colour tags': [{ container: 'pdf', coding: 'tags', ...at(100) }],
  'MRC, turned': [{ container: 'pdf', coding: 'mrc', ...at(100) }, { turns: 3 }],
  'JPEG, reduced': [{ container: 'pdf', coding: 'jpeg', ...at(73) }],
  auto: [{ container: 'pdf', coding: 'auto', ...at(100) }],
  'pixels, enlarged': [{ container: 'ppm', ...at(300) }, { turns: 2 }],
  'pixels, much reduced': [{ container: 'ppm', ...at(23) }],
  'pixels, slanted and brightened': [
    { container: 'ppm', ...at(120) },
    { compose: { corners: SLANTED, straighten: 3, crop: { x: 0.3, y: 0.1, width: 0.6, height: 0.8 }, brightness: 30 } },
  ],
  'a threshold': [{ container: 'pbm', ...at(150) }, { compose: { threshold: 70 } }],
};

describe.each(Object.entries(SOURCES))('two pages of %s that differ only under the box', (_, make) => {
  test('give identical files and thumbnails', async () => {
    const parts = bench();
    const pages = [parts.page(await make(1, parts)), parts.page(await make(2, parts))];
    const digests = async (settings, edits, marks) => {
      const edited = pages.map((page) => ({ ...page, ...edits, compose: { ...edits?.compose, marks } }));
      const files = [await parts.exported(edited[0], settings), await parts.exported(edited[1], settings)];
      return new Set(files.map(({ bytes }) => sha256(bytes))).size;
    };
    expect(await digests({ container: 'ppm', ...at(23) }, {}, [])).toBe(2);
    for (const [name, [settings, edits]] of Object.entries(WAYS))
      expect([name, await digests(settings, edits, [BOX])]).toEqual([name, 1]);

    const small = (page) => parts.engine.thumbnail({ ...page, compose: { marks: [BOX] } }, 90);
    expect(sha256((await small(pages[0])).png)).toBe(sha256((await small(pages[1])).png));
  }, 120_000);
});

test('a box hides the marks under it, whichever came first, and a placed picture leaks nothing past its edge', async () => {
  const { page, pixels } = bench();
  const plain = page(pngOf(WIDTH, HEIGHT, () => WHITE));
  const [first, second] = await Promise.all(
    [1, 2].map((secret) => {
      const assets = { photo: page(pngOf(WIDTH, HEIGHT, withSecret(secret))).source };
      const text = mark({ kind: 'text', text: `${secret}`, font: 'sans', colour: '#ffffff' }, 0.3, 0.32, 0.2, 0.2);
      const marks = [BOX, mark({ kind: 'picture', source: 'photo' }, 0, 0, 1, 1), text];
      return pixels({ ...plain, assets, compose: { marks } }, at(70));
    }),
  );
  expect(find(first, WHITE).count).toBeLessThan(first.width * first.height * 0.8);
  expect(sha256(first.data)).toBe(sha256(second.data));
});

test('the box is solid black, and covers the pixels that it touches and no others', async () => {
  const { page, pixels } = bench();
  const picture = await pixels({ ...page(pngOf(WIDTH, HEIGHT, () => RED)), compose: { marks: [BOX] } }, at(200));
  expect(find(picture, BLACK, 0)).toEqual({ left: 80, top: 72, right: 208, bottom: 132, count: 128 * 60 });
});

test('a palette keeps no entry that only the hidden pixels used', () => {
  const palette = [[3, 1, 1], WHITE, RED].map(srgbToLab);
  const plate = { kind: 'indexed', width: 4, height: 1, dpi: DPI, palette, data: Uint8Array.of(1, 0, 2, 1) };
  const after = redacted(plate, [mark({}, 0.25, 0, 0.5, 1).corners]);
  expect(after.palette).toEqual([WHITE, BLACK].map(srgbToLab));
  expect([...after.data]).toEqual([0, 1, 1, 0]);
});
