import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { PDFDocument, rgb, StandardFonts } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { encodePng } from '../../../codec/formats/png.ts';
import { huefax } from '../../support/cli.ts';
import { CORPUS_PAGES } from '../../support/corpus.ts';
import { needs, run } from '../../support/outside.ts';
import { parseNetpbm, sha256 } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { block, find, mark, RED } from '../compose/support.ts';
import { startStudio } from '../document/support.ts';
import { box, cleaner, disc, print, scan, TEXT } from './sheets.ts';

const ON_LID = { lid: () => [15, 15, 15], bed: { width: 110, height: 135 }, degrees: 4, dpi: { x: 110, y: 110 } };
const pngOf = (options) => encodePng(scan({ ...ON_LID, ...options }), 1);
const changed = ({ edits }) => Object.keys(edits).filter((key) => edits[key] !== undefined);
const versionOf = (bytes) => JSON.parse(strFromU8(unzipSync(bytes)['document.json'])).version;

describe('what is left alone', () => {
  test('a drawn PDF page, even with a tinted ground and a lone dot', async () => {
    const pdf = await PDFDocument.create();
    const page = pdf.addPage([300, 400]);
    page.drawRectangle({ x: 0, y: 0, width: 300, height: 400, color: rgb(0.96, 0.93, 0.85) });
    page.drawText('Total 12.50\n\n\n.', {
      x: 40,
      y: 300,
      size: 12,
      font: await pdf.embedFont(StandardFonts.Helvetica),
    });
    expect(changed(await cleaner().clean(await pdf.save()))).toEqual([]);
  });

  test('a picture of such a page', async () => {
    expect(changed(await cleaner().clean(scan({ paper: [255, 255, 255], noise: 0 })))).toEqual([]);
  });

  test('a photograph, and a dark page', async () => {
    const hills = (x, y) =>
      [0, 1, 2].map((i) => 125 + 60 * Math.sin(x / 3 + Math.sin(y / 4) + i) + 35 * Math.cos(y / 2));
    const dark = { art: [print(12, 14, 33, 20, [230, 230, 230])], paper: [25, 30, 50] };
    for (const options of [{ art: [hills] }, dark]) {
      expect(changed(await cleaner().clean(scan({ ...options, degrees: 3 })))).toEqual([]);
    }
  });

  test('the colour of strongly coloured paper', async () => {
    expect((await cleaner().clean(scan({ paper: [110, 180, 240] }))).edits.whiten).toBeUndefined();
  });
});

test('a fax that is only despeckled keeps every other pixel', async () => {
  const { clean, pixels, page, exported } = cleaner();
  const faxOf = async (art) => {
    const picture = scan({ art, paper: [255, 255, 255], noise: 0, dpi: { x: 204, y: 196 } });
    const sharp = { ...picture, data: picture.data.map((value) => (value < 140 ? 0 : 255)) };
    return exported(page(await encodePng(sharp, 1)), { container: 'tiff', coding: 'mmr', paper: 'keep' });
  };
  const specks = [disc(4, 5, 0.3), disc(50, 113, 0.3), disc(86, 109, 0.4)];
  const result = await clean((await faxOf([...specks, TEXT])).bytes);
  expect(changed(result)).toEqual(['despeckle']);
  expect(sha256((await result.pixels()).data)).toBe(sha256((await pixels((await faxOf([TEXT])).page)).data));
});

test('pages that differ only under a redaction clean up into identical files', async () => {
  const { clean, exported } = cleaner();
  const marks = [mark({ kind: 'redaction' }, 0.2, 0.45, 0.6, 0.35)];
  const secrets = [
    [],
    [box(25, 62, 40, 30, [255, 255, 255])],
    [(x, y) => box(25, 62, 40, 30)(x, y) && (TEXT(x, y + x / 7) ?? [190, 170, 120])],
  ];
  const files = [];
  for (const secret of secrets) {
    const { cleaned } = await clean(await pngOf({ art: [...secret, TEXT], shade: 0.3 }), { marks });
    expect(cleaned.compose).toMatchObject({ straighten: expect.closeTo(-4, 0.7), whiten: true, despeckle: true });
    files.push(sha256((await exported(cleaned, { container: 'ppm' })).bytes));
  }
  expect(new Set(files).size).toBe(1);
});

test('a mark keeps its spot on the sheet, and its page is not blank', async () => {
  const green = [20, 160, 40];
  const art = [disc(45, 60, 14, green)];
  const { pixels, blank } = await cleaner().clean(await pngOf({ art }), {
    marks: [mark(block('#d4202a'), 0.48, 0.48, 0.04, 0.04)],
  });
  const result = await pixels();
  const [ring, spot] = [find(result, green, 50), find(result, RED)];
  expect(
    Math.hypot(ring.left + ring.right - spot.left - spot.right, ring.top + ring.bottom - spot.top - spot.bottom),
  ).toBeLessThan(4);
  expect(blank).toBe(false);
});

test('in the studio it is one step, each part can be switched, and only then is the document version 2', async () => {
  const { add, call, save } = await startStudio();
  const pages = (await add({ 'front.png': await pngOf({}), 'back.png': await pngOf({ art: [] }) })).pages.map(
    ({ id }) => id,
  );
  const edit = (edit) => call('edit', { edit });
  const result = await call('cleanUp', { pages });
  expect(result).toMatchObject({
    changed: 2,
    blank: 1,
    cropped: { length: 2 },
    document: { undo: 'clean up 2 pages' },
  });
  expect(result.document.pages.map(({ compose }) => compose.blank)).toEqual([undefined, true]);
  expect((await call('cleanUp', { pages })).changed).toBe(0);
  expect(versionOf(await save())).toBe(2);

  const [before] = result.document.pages;
  const [slanted] = (await edit({ kind: 'cleanPart', pages, part: 'straighten', on: false })).pages;
  expect(slanted.seen.width / before.seen.width).toBeCloseTo(1.09, 1.7);
  expect((await call('cleanUp', { pages, only: 'straighten' })).document.pages[0].compose).toEqual(before.compose);
  expect((await edit({ kind: 'cleanPart', pages, part: 'crop', on: false })).pages[0].compose.crop).toBeUndefined();
  expect((await call('cleanUp', { pages, only: 'crop' })).document.pages[0].compose).toEqual(before.compose);

  const signed = await edit({ kind: 'mark', page: pages[1], mark: mark(block('#000000'), 0.4, 0.4, 0.1, 0.1) });
  expect(signed.pages[1].compose.blank).toBeUndefined();
  for (let step = 0; step < 6; step++) await edit({ kind: 'undo' });
  expect((await call('start')).document.pages.map(({ compose }) => compose)).toEqual([undefined, undefined]);
  expect(versionOf(await save())).toBe(1);
});

test('the command gives what the studio does, and drops a blank page only when asked', async () => {
  const files = { 'front.png': await pngOf({}), 'back.png': await pngOf({ art: [] }) };
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const convert = (...args) => huefax(folder, ['convert', ...args, '--json']);

  const kept = convert('front.png', 'back.png', '--clean', '-o', 'p%d.ppm');
  expect(kept.json().cleaned).toMatchObject([
    { source: 'front.png', straightened: -4, cropped: true, whitened: true, blank: false },
    { source: 'back.png', blank: true, skipped: false },
  ]);
  expect(kept.stderr).toMatch(
    /front.png, page 1: The page was cropped[^]*back.png, page 1: The page looks blank, and is kept/,
  );
  const { add, call, exported } = await startStudio();
  await call('cleanUp', { pages: [(await add({ 'front.png': files['front.png'] })).pages[0].id] });
  expect(sha256(parseNetpbm(await exported({ container: 'ppm' })).data)).toBe(
    sha256(parseNetpbm(readFileSync(join(folder, 'p1.ppm'))).data),
  );

  expect(convert('front.png', 'back.png', '--skip-blank', '-o', 'one.ppm').json()).toMatchObject({
    pages: [{ width: scan(ON_LID).width }],
    cleaned: [{ cropped: false }, { skipped: true }],
  });
  const none = convert('back.png', '--skip-blank', '-o', 'none.ppm');
  expect([none.status, none.stderr]).toEqual([1, expect.stringContaining('every page looks blank')]);
});

test.for([
  ['form-blue-ink-signature-scan.jpg', -9.6, 'black'],
  ['notes-red-blue-ink.jpg', 6.3, 'white'],
])('%s, turned %f degrees by ImageMagick, is straightened to 0.2', async ([name, degrees, lid], context) => {
  needs(context, 'convert', CORPUS_PAGES);
  const { clean } = cleaner();
  const small = run('convert', [
    '-define',
    'jpeg:size=1000x1000',
    join(CORPUS_PAGES, name),
    '-scale',
    '1000x',
    '-strip',
    'ppm:-',
  ]);
  const slantAt = async (turn) => {
    const turned = run(
      'convert',
      ['-', '-background', lid, '-rotate', String(turn), '-units', 'PixelsPerInch', '-density', '120', 'jpg:-'],
      small,
    );
    return -((await clean(turned)).edits.straighten ?? 0);
  };
  expect(Math.abs((await slantAt(degrees)) - (await slantAt(0)) - degrees)).toBeLessThan(0.2);
});
