import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { PDFDocument, rgb } from 'pdf-lib';
import { expect, test } from 'vitest';
import { sheetsOf } from '../../../renderer/compose/interleave.ts';
import { parseNetpbm, randomBitmap, sha256, toPbm } from '../../support/pictures.ts';
import { pageBytes, pageNamesOf, startStudio } from '../document/support.ts';
import { BLACK, block, BLUE, find, mark, pngOf, RED, WHITE } from './support.ts';

const REDACTION = mark({ kind: 'redaction' }, 0.2, 0.2, 0.6, 0.6);
const COVER = { to: 'Claims', from: '', subject: '', date: '', note: '' };

async function studioWith(files) {
  const studio = await startStudio();
  const { pages } = await studio.add(files);
  const edit = (request) => studio.call('edit', { edit: request });
  return { ...studio, edit, ids: pages.map(({ id }) => id) };
}

const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name)));

const near = (numbers) => numbers.map((number) => expect.closeTo(number, 5));

test.each([
  ['135642', true, '123456'],
  ['135246', false, '123456'],
  ['13542', true, '12345'],
])('the stack %s pairs up', (scanned, reversed, order) => {
  expect(
    sheetsOf([...scanned], reversed)
      .map(({ front, back = '' }) => front + back)
      .join(''),
  ).toBe(order);
});

test('pages are interleaved in their own places, duplicated and joined by a blank, each as one step', async () => {
  const { call, edit, ids } = await studioWith(
    Object.fromEntries([...'xacdb'].map((name, at) => [name, pageBytes(at)])),
  );
  const paired = await edit({ kind: 'interleave', pages: [1, 4, 2, 3].map((at) => ids[at]), upsideDown: ids.slice(3) });
  expect(paired.pages.map(({ file, turns }) => file.name + turns).join()).toBe('x0,a0,b2,c0,d2');
  const copied = await edit({ kind: 'duplicate', pages: ids.slice(0, 2) });
  expect(pageNamesOf(copied).join('')).toBe('xaxabcd');
  expect(new Set(copied.pages.map(({ id }) => id)).size).toBe(7);
  expect(pageNamesOf((await call('insertPage', { beside: ids[0] })).document)[1]).toBe('Blank page');
  for (let step = 0; step < 2; step++) await edit({ kind: 'undo' });
  expect(pageNamesOf(await edit({ kind: 'undo' })).join('')).toBe('xacdb');
});

test('a mark is seen where it was put, and follows the page through turning and cropping', async () => {
  const { edit, ids } = await studioWith({ page: pngOf(400, 200, () => WHITE) });
  await edit({ kind: 'rotate', pages: ids, turns: 1 });
  const marked = await edit({ kind: 'mark', page: ids[0], mark: mark(block('#000000'), 0.6, 0.1, 0.2, 0.2) });
  expect(marked.pages[0].seen.marks[0].corners[0]).toEqual(near([0.6, 0.1]));
  const crop = { x: 0.5, y: 0, width: 0.5, height: 0.5 };
  const { seen } = (await edit({ kind: 'crop', pages: ids, crop })).pages[0];
  expect([seen.width, seen.height, ...Object.values(seen.crop)]).toEqual(near([0.5, 1, 0.5, 0, 0.5, 0.5]));
  expect(seen.marks[0].corners[0]).toEqual(near([0.2, 0.2]));
  expect((await edit({ kind: 'rotate', pages: ids, turns: 1 })).pages[0].seen.marks[0].corners[0]).toEqual(
    near([0.8, 0.2]),
  );

  await edit({ kind: 'crop', pages: ids, crop: { x: 0, y: 0, width: 1, height: 1 } });
  expect((await edit({ kind: 'unmark', page: ids[0], id: seen.marks[0].id })).pages[0].compose).toBeUndefined();
});

test('corners are seen where they were put on a turned page, and crossed ones are refused', async () => {
  const { edit, ids } = await studioWith({ page: pngOf(400, 200, () => WHITE) });
  await edit({ kind: 'rotate', pages: ids, turns: -1 });
  const [a, b, c, d] = [
    [0.1, 0.2],
    [0.9, 0.1],
    [1, 0.9],
    [0, 0.8],
  ];
  const { seen } = (await edit({ kind: 'corners', page: ids[0], corners: [a, b, c, d] })).pages[0];
  expect(seen.corners).toEqual([a, b, c, d].map(near));
  await expect(edit({ kind: 'corners', page: ids[0], corners: [a, c, b, d] })).rejects.toThrow('do not go round');
});

test('a cover page is drawn again when the count of pages changes', async () => {
  const { call, edit, ids } = await studioWith({ a: pageBytes(1), b: pageBytes(2) });
  const drawn = async ({ pages }) => sha256((await call('thumbnail', { recipe: pages[0].recipe, longSide: 600 })).png);
  const three = await drawn((await call('insertPage', { beside: ids[1], cover: COVER })).document);
  expect(await drawn(await edit({ kind: 'remove', pages: [ids[0]] }))).not.toBe(three);
  expect(await drawn(await edit({ kind: 'duplicate', pages: [ids[1]] }))).toBe(three);
});

test('a saved document carries its picture and marks, and exports the same file', async () => {
  const { call, edit, ids, upload, save, exported } = await studioWith({ page: pngOf(400, 300, () => WHITE) });
  await call('placePicture', {
    page: ids[0],
    file: await upload(
      'logo.png',
      pngOf(100, 100, () => RED),
    ),
  });
  await edit({ kind: 'mark', page: ids[0], mark: { ...mark(block('#1d3fb5'), 0, 0, 0.1, 0.1), signature: true } });
  const settings = { container: 'ppm', paper: 'keep' };
  const before = await exported(settings);
  expect([find(parseNetpbm(before), RED).count, find(parseNetpbm(before), BLUE).count]).toEqual([100 * 100, 40 * 30]);
  const other = await startStudio();
  await other.open(await save());
  expect(sha256(await other.exported(settings))).toBe(sha256(before));
});

test('a permanent redaction leaves the original nowhere: not in its other pages, its copies or the history', async () => {
  const pdf = await PDFDocument.create();
  for (const color of [rgb(212 / 255, 32 / 255, 42 / 255), rgb(29 / 255, 63 / 255, 181 / 255)])
    pdf.addPage([72, 72]).drawRectangle({ x: 20, y: 20, width: 30, height: 30, color });
  const original = Buffer.from(await pdf.save());
  const studio = await studioWith({ 'form.pdf': original, 'again.pdf': original, other: pageBytes(1) });
  const { call, edit, ids, home, save } = studio;
  await edit({ kind: 'duplicate', pages: [ids[0]] });
  const secret = { kind: 'text', text: 'typed secret', font: 'sans', colour: '#000000' };
  for (const placed of [mark(secret, 0.3, 0.3, 0.4, 0.1), mark(block('#000000'), 0, 0, 0.1, 0.1), REDACTION])
    await edit({ kind: 'mark', page: ids[0], mark: placed });
  const traces = (files) => files.filter((file) => file.includes(original) || file.includes(secret.text)).length;
  const saved = async () => Object.values(unzipSync(await save())).map((entry) => Buffer.from(entry));
  expect(traces(filesUnder(home))).toBeGreaterThan(0);

  const after = await call('makeRedactionsPermanent');
  expect([after.undo, after.redo, after.unsaved]).toEqual([undefined, undefined, true]);
  expect(after.pages[0].compose.marks.map(({ art }) => art.kind)).toEqual(['outline']);
  expect(pageNamesOf(after)).toEqual([
    ...['form (page 1, redacted).png', 'form (page 1, redacted).png', 'form (page 2).png'],
    ...['again (page 1, redacted).png', 'again (page 2).png', 'other'],
  ]);
  expect([traces(filesUnder(home)), traces(await saved())]).toEqual([0, 0]);

  await edit({ kind: 'remove', pages: after.pages.slice(3).map(({ id }) => id) });
  const sheets = unzipSync(await studio.exported({ container: 'ppm', paper: 'keep' }));
  const inks = Object.values(sheets).map((sheet) =>
    [RED, BLUE, BLACK].map((ink) => find(parseNetpbm(sheet), ink).count > 0),
  );
  expect(inks.map((found) => found.map(Number).join(''))).toEqual(['001', '001', '010']);
});

test('a fax exports the same after its redaction is made permanent', async () => {
  const { call, edit, ids, exported } = await studioWith({ fax: toPbm(randomBitmap(1728, 200, 5)) });
  await edit({ kind: 'mark', page: ids[0], mark: REDACTION });
  const settings = { container: 'tiff', coding: 'mmr' };
  const before = await exported(settings);
  await call('makeRedactionsPermanent');
  expect(sha256(await exported(settings))).toBe(sha256(before));
});
