import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { labToSrgb, srgbToLab } from '../../../codec/colour/lab.ts';
import { colourName, distinctNames } from '../../../codec/colour/palette/names.ts';
import { encodePng } from '../../../codec/formats/png.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { resolveInks } from '../../../main/colour/inks.ts';
import { withShades } from '../../../main/colour/shades.ts';
import { adobeTableOf, gimpPaletteOf, parsePalette } from '../../../main/export/palette-file.ts';
import { sha256 } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { BAND, BLACK, BLUE, GREEN, hexOf, OTHER_WORDS, pixelsIn, RED, reddish, shareNear } from './form.ts';
import { STAMP, writeForm, YELLOW } from './form.ts';
import { openFiles, SMALL, T43 } from './session.ts';

const WHITE = [255, 255, 255];
const MMR = { container: 'tiff', coding: 'mmr', ...SMALL };
const openForm = async () => openFiles(await writeForm(scratchFolder()));
const inBox = ({ raster }, box) => pixelsIn(toRgb(raster), box);

/** A noisy picture, so that it is analysed as a scan is. */
function writeScan(colourAt: (x: number, y: number) => number[]) {
  const [width, height] = [400, 300];
  let seed = 1;
  const data = new Uint8ClampedArray(width * height * 3).map((_, at) => {
    seed = (seed * 48271) % 2147483647;
    const pixel = Math.floor(at / 3);
    return colourAt(pixel % width, Math.floor(pixel / width))[at % 3] - (seed % 7);
  });
  const path = join(scratchFolder(), 'scan.png');
  writeFileSync(path, encodePng({ kind: 'rgb', width, height, dpi: { x: 200, y: 200 }, data: Uint8Array.from(data) }));
  return path;
}

describe('a red stamp made blue', () => {
  test.each([
    ['pdf', 'auto'],
    ['pdf', 'tags'],
    ['pdf', 'mrc'],
    ['pdf', 'jpeg'],
    ['tiff', 't43'],
    ['jbig2', 'tags'],
    ['png', undefined],
  ])('is blue in %s, %s', async (container, coding) => {
    const form = await openForm();
    const settings = { container, coding, ...SMALL };
    form.edit({ kind: 'recolour-inks', inks: (await form.swatch('Red')).keys, colour: hexOf(BLUE) });
    const after = await form.write(settings);
    expect(shareNear(inBox(after, STAMP), BLUE, 45)).toBeGreaterThan(0.15);
    expect(reddish(inBox(after, STAMP))).toBe(0);
    expect(shareNear(inBox(after, OTHER_WORDS), BLACK, 60)).toBeGreaterThan(0.1);
    expect(after.report.choice?.reason ?? '').not.toMatch(/nothing is within/);
  });

  test('is listed under its new name, and restoring it leaves the document as it was', async () => {
    const form = await openForm();
    const untouched = form.document();
    const { keys, id, share } = await form.swatch('Red');
    form.edit({ kind: 'recolour-inks', inks: keys, colour: hexOf(BLUE) });
    expect(await form.swatch('Blue')).toMatchObject({ id, share, hex: hexOf(BLUE), was: { name: 'Red' } });
    form.edit({ kind: 'restore-inks', inks: keys });
    expect(form.document()).toEqual(untouched);
  });
});

test('inks are merged, removed and dropped to paper', async () => {
  const form = await openForm();
  const [red, black, yellow] = await Promise.all(['Red', 'Black', /yellow/i].map((name) => form.swatch(name)));
  form.edit({ kind: 'merge-inks', inks: red.keys, into: black.keys[0].colour });
  form.edit({ kind: 'recolour-inks', inks: black.keys, colour: hexOf(GREEN) });
  form.edit({ kind: 'drop-inks', inks: yellow.keys });
  const merged = await form.write(T43);
  expect(new Set(merged.raster.palette.map(String)).size).toBe(2);
  expect(shareNear(inBox(merged, STAMP), GREEN, 8)).toBeGreaterThan(0.15);
  expect(shareNear(inBox(merged, BAND), WHITE, 4)).toBe(1);
  expect((await form.swatch('Green')).share).toBeCloseTo(red.share + black.share);

  form.edit({ kind: 'reset-palette' });
  form.edit({ kind: 'remove-inks', inks: black.keys });
  expect(shareNear(inBox(await form.write(T43), OTHER_WORDS), RED, 20)).toBeGreaterThan(0.1);
  form.edit({ kind: 'reset-palette' });
  form.edit({ kind: 'drop-inks', inks: red.keys });
  expect(shareNear(inBox(await form.write({ container: 'pdf', coding: 'tags', ...SMALL }), STAMP), WHITE)).toBe(1);
});

test('two pens that were taken for one are split, or told apart by adding a colour', async () => {
  const pens = [
    [40, 50, 170],
    [52, 50, 176],
  ];
  const scan = await openFiles(writeScan((x, y) => (y % 30 < 4 && x % 200 > 20 ? pens[x < 200 ? 0 : 1] : WHITE)));
  const settings = { ...T43, dpi: undefined };
  const inks = async () => (await scan.swatches(settings)).filter(({ kind }) => kind === 'ink');
  const [both, ...others] = await inks();
  expect(others).toEqual([]);
  scan.edit({ kind: 'split-ink', ink: both.keys[0] });
  const halves = (await inks()).sort((one, other) => one.lab[1] - other.lab[1]);
  expect(halves.map(({ share }) => share / both.share)).toEqual([0.5, 0.5].map((half) => expect.closeTo(half, 1)));
  scan.edit({ kind: 'recolour-inks', inks: halves[1].keys, colour: hexOf(GREEN) });
  const { data } = toRgb((await scan.write(settings)).raster);
  const at = (x: number) => [[...data.subarray((31 * 400 + x) * 3, (31 * 400 + x + 1) * 3)]];
  expect([shareNear(at(100), pens[0], 12), shareNear(at(300), GREEN, 12)]).toEqual([1, 1]);

  scan.edit({ kind: 'reset-palette' });
  scan.edit({ kind: 'add-ink', colour: hexOf(pens[1].map((part) => part - 3)) });
  const added = (await inks()).find((swatch) => swatch.added);
  expect(added.share).toBeGreaterThan(both.share / 4);
  scan.edit({ kind: 'remove-inks', inks: added.keys });
  expect(scan.document().pages[0].colour).toBeUndefined();
});

test('the worn part of a stamp follows its ink, but a pen does not follow the lines that it is written on', () => {
  const page = { width: 32, height: 32, dpi: { x: 200, y: 200 } };
  const indices = new Uint16Array(32 * 32).map((_, at) => (at % 16 === 0 ? 2 : at % 4 === 0 ? 1 : 0));
  const outcomeOfRarer = (common: number[], rarer: number[], fate: object) => {
    const found = [WHITE, common, rarer].map((colour, at) => ({
      colour: srgbToLab(colour),
      kind: at === 0 ? 'paper' : 'ink',
      pixels: [768, 192, 64][at],
    }));
    const inks = [{ colour: found[1].colour, reach: 1, fate }];
    return resolveInks(withShades(found, indices, page), { colour: { palette: { inks } } })[2];
  };
  const worn = outcomeOfRarer(RED, [225, 130, 135], { kind: 'recoloured', to: srgbToLab(GREEN) });
  expect(colourName(worn.colour)).toMatch(/green/i);
  expect(worn.colour[0]).toBeGreaterThan(srgbToLab(GREEN)[0] + 10);
  expect(outcomeOfRarer([150, 168, 210], [70, 100, 210], { kind: 'dropped' }).changed).toBe(false);
});

test('a locked ink outlasts a lower number of colours', async () => {
  const form = await openForm();
  const names = async () => (await form.swatches({ ...T43, colours: 3 })).map(({ name }) => name);
  const all = await form.swatches();
  const kept = await names();
  const lost = all.find(({ name }) => !kept.includes(name));
  form.edit({ kind: 'lock-inks', inks: lost.keys, locked: true });
  expect(await names()).toHaveLength(3);
  expect(await names()).toContain(lost.name);
  const { palette } = (await form.write({ ...T43, colours: 3 })).raster;
  expect(shareNear(palette.map(labToSrgb), labToSrgb(lost.lab), 4)).toBeGreaterThan(0);
});

test('each ink goes its own way in black and white', async () => {
  const form = await openForm();
  const [red, yellow] = [await form.swatch('Red'), await form.swatch(/yellow/i)];
  const blackIn = async (box) => shareNear(inBox(await form.write(MMR), box), BLACK);
  const solid = await blackIn(STAMP);
  form.edit({ kind: 'print-inks', inks: red.keys, way: 'dropped' });
  form.edit({ kind: 'print-inks', inks: yellow.keys, way: 'black' });
  expect([await blackIn(STAMP), await blackIn(BAND)]).toEqual([0, 1]);
  form.edit({ kind: 'print-inks', inks: [...red.keys, ...yellow.keys], way: 'pattern' });
  expect((await blackIn(STAMP)) / solid).toBeCloseTo(0.5, 1);
  expect(await blackIn(BAND)).toBeCloseTo(0.25, 1);
  expect(shareNear(inBox(await form.write(T43), BAND), YELLOW, 8)).toBe(1);
});

test("the document's palette gives its colours and edits to every page, and spares an ink that it lacks", async () => {
  const folder = scratchFolder();
  const stamps = [RED, [195, 40, 45], GREEN];
  const form = await openFiles(...(await Promise.all(stamps.map((ink, at) => writeForm(folder, `${at}.pdf`, ink)))));
  form.edit({ kind: 'share-palette', inks: (await form.swatches()).flatMap(({ keys }) => keys) });
  const colours = async (at: number) => (await form.swatches(T43, at)).map(({ hex }) => hex).sort();
  expect(await colours(1)).toEqual(await colours(0));
  form.edit({ kind: 'recolour-inks', inks: (await form.swatch('Red')).keys, colour: hexOf(BLUE) });
  expect(shareNear(inBox(await form.write(T43, 1), STAMP), BLUE, 8)).toBeGreaterThan(0.15);
  expect(shareNear(inBox(await form.write(T43, 2), STAMP), GREEN, 20)).toBeGreaterThan(0.15);
  form.edit({ kind: 'unshare-palette' });
  expect([await colours(0), await colours(1)].map((all) => all.includes(hexOf(BLUE)))).toEqual([true, false]);
});

test('a loaded palette is all that the page then has, and dithering mixes it in pictures', async () => {
  const ramp = (x: number, y: number) => [x * 0.6, x * 0.6, x * 0.6].map((grey) => grey + 10 * Math.sin(y / 3));
  const scan = await openFiles(writeScan(ramp));
  scan.edit({ kind: 'mark-region', place: [0, 1, 1, 0].map((x, corner) => [x, corner >> 1]), as: 'picture' });
  scan.edit({ kind: 'use-palette', table: [BLACK, WHITE].map(srgbToLab) });
  const changes = async () => {
    const { data, palette } = (await scan.write({ ...T43, dpi: undefined })).raster;
    expect(palette.map((colour) => Math.round(colour[0])).sort()).toEqual([0, 100]);
    return data.filter((index, at) => index !== data[at - 1]).length / data.length;
  };
  expect(await changes()).toBeLessThan(0.05);
  scan.edit({ kind: 'dither', on: true });
  expect(await changes()).toBeGreaterThan(0.3);
});

test('a T.43 file shows its own palette, and an edit changes one entry and no index', async () => {
  const first = await (await openForm()).write({ container: 't43', colours: 7, ...SMALL });
  const fax = await openFiles(first.path);
  const settings = { container: 't43', paper: 'keep' };
  const swatches = await fax.swatches(settings);
  const used = [...new Set(first.raster.data)].map((index) => String(first.raster.palette[index]));
  expect(swatches.map(({ lab }) => String(lab)).sort()).toEqual([...new Set(used)].sort());
  expect(readFileSync((await fax.write(settings)).path)).toEqual(readFileSync(first.path));

  const red = swatches.find(({ name }) => name === 'Red');
  fax.edit({ kind: 'recolour-inks', inks: red.keys, colour: hexOf(BLUE) });
  const { raster } = await fax.write(settings);
  expect(sha256(raster.data)).toBe(sha256(first.raster.data));
  const changed = raster.palette.filter((colour, at) => String(colour) !== String(first.raster.palette[at]));
  expect(changed).toHaveLength(red.parts.length);
  expect(shareNear(changed.map(labToSrgb), BLUE, 6)).toBe(1);
});

test('a removed fill never takes the tone of a photograph', () => {
  const entries = [
    { colour: [100, 0, 0], kind: 'paper', pixels: 900 },
    { colour: [92, -5, 70], kind: 'fill', pixels: 50 },
    { colour: [85, 5, 60], kind: 'picture', pixels: 50 },
  ];
  const inks = [{ colour: entries[1].colour, reach: 5, fate: { kind: 'removed' } }];
  expect(resolveInks(entries, { colour: { palette: { inks } } })[1].heir).toBe(0);
});

test('a colour outside the fax gamut is flagged with what the far end gets', async () => {
  const form = await openForm();
  expect((await form.swatch('Red')).onFax).toBeUndefined();
  form.edit({ kind: 'recolour-inks', inks: (await form.swatch('Red')).keys, colour: '#0000ff' });
  const onFax = [1, 3, 5].map(async (at) => parseInt((await form.swatch('Blue')).onFax.slice(at, at + 2), 16));
  expect(shareNear(inBox(await form.write(T43), STAMP), await Promise.all(onFax), 6)).toBeGreaterThan(0.15);
});

test('near colours get names that tell them apart', () => {
  const blues = [BLUE, [50, 70, 150], [40, 80, 225], [52, 72, 152], RED].map(srgbToLab);
  expect(distinctNames(blues)).toEqual(['Blue', 'Blue, duller', 'Blue, lighter', 'Blue, duller 2', 'Red']);
});

test('palettes are written as GIMP and Photoshop write them', () => {
  const gpl = gimpPaletteOf('Form\n1', [
    { rgb: BLUE, name: 'Blue' },
    { rgb: WHITE, name: 'Paper' },
  ]);
  expect(Buffer.from(gpl).toString()).toBe(
    'GIMP Palette\nName: Form 1\nColumns: 0\n#\n 20  60 200\tBlue\n255 255 255\tPaper\n',
  );
  const act = adobeTableOf([BLUE, BLACK, BLACK]);
  expect([act.length, ...act.subarray(0, 3), ...act.subarray(768)]).toEqual([772, ...BLUE, 0, 3, 255, 255]);
  expect([gpl, act].map(parsePalette)).toEqual([
    [BLUE, WHITE],
    [BLUE, BLACK, BLACK],
  ]);
  expect(() => adobeTableOf(Array(257).fill(BLUE))).toThrow(/at most 256/);
});
