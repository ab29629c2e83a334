import { expect, test } from 'vitest';
import { packBitmap } from '../../../codec/raster/bitmap.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { turnRaster } from '../../../codec/raster/turn.ts';
import { topmostOverlays } from '../../../main/colour/ink-map.ts';
import { sha256 } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { BLACK, BLUE, FIRST_WORD, FORM, GREEN, hexOf, OTHER_WORDS, pixelsIn, RED, shareNear } from './form.ts';
import { STAMP, writeForm } from './form.ts';
import { openFiles, SMALL, T43 } from './session.ts';

const TAGS = { container: 'tiff', coding: 'tags', ...SMALL };
const openForm = async () => openFiles(await writeForm(scratchFolder()));
const inBox = ({ raster }, box, dpi?) => pixelsIn(toRgb(raster), box, dpi);

const within = (symbols, { left, top, right, bottom }) =>
  symbols.filter(({ box }) => {
    const [x, y] = [(box.x + box.width / 2) * FORM.width, (box.y + box.height / 2) * FORM.height];
    return x > left && x < right && y > top && y < bottom;
  });

async function retagFirstWord(form, settings = TAGS) {
  const word = within((await form.tags(settings)).symbols, FIRST_WORD);
  expect(word.length).toBeGreaterThanOrEqual(4);
  const symbols = word.map(({ colour, place }) => ({ from: colour, places: [place] }));
  form.edit({ kind: 'retag', symbols, colour: hexOf(GREEN) });
}

function expectGreenWord(written, dpi?) {
  expect(shareNear(inBox(written, FIRST_WORD, dpi), GREEN, 45)).toBeGreaterThan(0.12);
  expect(shareNear(inBox(written, FIRST_WORD, dpi), BLACK, 60)).toBe(0);
  expect(shareNear(inBox(written, OTHER_WORDS, dpi), GREEN, 45)).toBe(0);
}

function maskOf(raster) {
  if (raster.kind === 'layered') return sha256(packBitmap(topmostOverlays(raster), raster.width, raster.height).data);
  return sha256(raster.data.map((index) => Number(index === raster.data[0])));
}

test.each([
  ['pdf', 'mrc'],
  ['pdf', 'jpeg'],
  ['tiff', 't43'],
])('one word is retagged in %s, %s', async (container, coding) => {
  const form = await openForm();
  await retagFirstWord(form);
  expectGreenWord(await form.write({ container, coding, ...SMALL }));
});

test('a retag keeps its word at another resolution, and when the page is turned', async () => {
  const form = await openForm();
  await retagFirstWord(form);
  expectGreenWord(await form.write({ ...TAGS, dpi: { x: 300, y: 300 } }), 300);
  form.turn(1);
  expectGreenWord({ raster: turnRaster((await form.write(T43)).raster, -1) });
});

test('stored edits of version 1 keep their meaning, though the inks and symbols are not quite as they name them', async () => {
  const form = await openForm();
  form.load(
    JSON.parse(`{
      "palette": { "inks": [{ "colour": [48, 62, 40], "reach": 24, "fate": { "kind": "recoloured", "to": [32, 31, -75] } }] },
      "retags": [{ "from": [4, 0, 1], "to": [47, -44, 29], "places": [[[0.06, 0.08], [0.28, 0.08], [0.28, 0.2], [0.06, 0.2]]] }]
    }`),
  );
  const written = await form.write(T43);
  expectGreenWord(written);
  expect(shareNear(inBox(written, STAMP), BLUE, 12)).toBeGreaterThan(0.15);
});

test("a tag's colour is changed for all its symbols", async () => {
  const form = await openForm();
  const red = (await form.tags(TAGS)).tags.find(({ name }) => name === 'Red');
  form.edit({ kind: 'retag', symbols: [{ from: red.lab }], colour: hexOf(BLUE) });
  expect((await form.tags(TAGS)).tags.find(({ name }) => name === 'Blue').symbols).toEqual(red.symbols);
  const stamp = inBox(await form.write(TAGS), STAMP);
  expect([shareNear(stamp, BLUE, 8) > 0.15, shareNear(stamp, RED, 60)]).toEqual([true, 0]);
});

test.each(['tiff', 'jbig2'])('a tagged %s file shows its own tags, and keeps its mask', async (container) => {
  const settings = { container, coding: 'tags', paper: 'keep' };
  const first = await (await openForm()).write({ ...settings, ...SMALL });
  const file = await openFiles(first.path);
  const { origin, tags } = await file.tags(settings);
  expect(origin).toBe(container === 'tiff' ? 'layers' : 'file');
  expect(tags.map(({ name }) => name)).toEqual(expect.arrayContaining(['Black', 'Red']));
  await retagFirstWord(file, settings);
  const second = await file.write(settings);
  expectGreenWord(second);
  expect(maskOf(second.raster)).toBe(maskOf(first.raster));
});

test('letters of one shape are grouped', async () => {
  const words = within((await (await openForm()).tags(TAGS)).symbols, OTHER_WORDS).sort((a, b) => a.box.x - b.box.x);
  const letters = [...'duetothelender'];
  expect(words.map(({ shape }) => words.findIndex((other) => other.shape === shape))).toEqual(
    letters.map((letter) => letters.indexOf(letter)),
  );
});

test('a region marked as a picture leaves the mask, and comes back when marked as text', async () => {
  const form = await openForm();
  const [left, right] = [STAMP.left, STAMP.right].map((x) => x / FORM.width);
  const [top, bottom] = [STAMP.top, STAMP.bottom].map((y) => y / FORM.height);
  const place = [left, right, right, left].map((x, corner) => [x, corner < 2 ? top : bottom]);
  const masked = async () => {
    const { raster } = await form.write(TAGS);
    return shareNear(inBox({ raster: { ...raster, background: { colour: [100, 0, 0], pictures: [] } } }, STAMP), RED);
  };
  form.edit({ kind: 'mark-region', place, as: 'picture' });
  expect(await masked()).toBe(0);
  expect((await form.swatches()).find(({ name }) => name.startsWith('Red')).kind).toBe('picture');
  form.edit({ kind: 'mark-region', place, as: 'text' });
  expect(await masked()).toBeGreaterThan(0.15);
});

test('the layers, runs and comparison are those of the files that are written', async () => {
  const form = await openForm();
  await retagFirstWord(form);
  const task = (name, settings) => form.engine.run(name, { page: form.recipe(), settings });
  const { report } = await form.write(TAGS);
  expect(await task('layers', TAGS)).toMatchObject({ asExported: true, layers: report.layers });
  expect(await task('layers', T43)).toMatchObject({ asExported: false, coding: 'tags' });
  expect((await task('layers', { container: 't44', ...SMALL })).stripes.starts.length).toBeGreaterThanOrEqual(2);

  const { bytes, runs } = await task('tagRuns', TAGS);
  expect(bytes).toBe(report.layers.find(({ coding }) => coding === 't45').bytes);
  expect(runs.map(({ name }) => name)).toContain('Green');

  const trials = await task('compareCodings', { container: 'pdf', ...SMALL });
  const [mmr, indexed] = ['mmr', 'indexed'].map((coding) => trials.find((trial) => trial.coding === coding));
  expect((await form.write(indexed.settings)).report.bytes).toBe(indexed.bytes);
  expect(mmr.meanError).toBeGreaterThan(2 * indexed.meanError);
});
