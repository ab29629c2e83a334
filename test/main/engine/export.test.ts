import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CONTAINERS } from '../../../codec/formats/containers.ts';
import { tiffWriter } from '../../../codec/formats/tiff/write.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { coloursOf } from '../../../main/export/plan.ts';
import { JBIGKIT_DATA, needs, run } from '../../support/outside.ts';
import { ccittPage, fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

const INKS = [
  [255, 255, 255],
  [0, 0, 0],
  [200, 30, 30],
  [30, 60, 170],
  [255, 240, 90],
];

/** Bands of flat ink on white. */
function inkedPage(width, height) {
  const data = Uint8Array.from({ length: width * height * 3 }, (_, i) => {
    const [x, y] = [Math.floor(i / 3) % width, Math.floor(i / 3 / width)];
    return INKS[x % 40 < 9 && y % 30 < 22 ? 1 + (Math.floor(y / 30) % 4) : 0][i % 3];
  });
  return { width, height, data, file: Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), data]) };
}

function setUp(file) {
  const folder = scratchFolder();
  const path = join(folder, 'in');
  writeFileSync(path, file);
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  return { folder, engine, page: { source: { path, name: 'in' }, index: 0, turns: 0 } };
}

const COMBINATIONS = CONTAINERS.flatMap((container) =>
  container.codings.flatMap((coding) => coloursOf(container, coding).map((colour) => [container.id, coding, colour])),
);

test.each(COMBINATIONS)('%s as %s in %s is written, and opens again', async (container, coding, colour) => {
  const { folder, engine, page } = setUp(inkedPage(1728, 130).file);
  const path = join(folder, 'out');
  const report = await engine.export([page], { container, coding, colour }, path);
  expect(report.pages).toMatchObject([{ width: 1728, height: 130, colour, notes: [] }]);
  expect(report.files).toEqual([{ path, bytes: readFileSync(path).length }]);
  expect((await engine.describe({ path, name: 'out' })).pages).toMatchObject([{ width: 1728, height: 130 }]);
});

test('MuPDF shows the eight CCITT pages of our PDF pixel for pixel, and qpdf finds no fault', async (context) => {
  needs(context, 'mutool', 'qpdf', 'jbgtopbm', JBIGKIT_DATA);
  const originals = [1, 2, 3, 4, 5, 6, 7, 8].map(ccittPage);
  const { folder, engine, page } = setUp(Buffer.concat(originals.map(toPbm)));
  const pdf = join(folder, 'out.pdf');
  await engine.export(
    originals.map((_, index) => ({ ...page, index })),
    { container: 'pdf', coding: 'mmr' },
    pdf,
  );
  run('qpdf', ['--check', pdf]);
  run('mutool', ['draw', '-f', '-w', '1728', '-h', '2376', '-o', join(folder, '%d.pbm'), pdf]);
  const shown = originals.map((_, index) => parseNetpbm(readFileSync(join(folder, `${index + 1}.pbm`))));
  expect(shown.map(fingerprint)).toEqual(originals.map(fingerprint));
});

test.for([1, 2, 3, 4])('MuPDF and Poppler decode a random bitmap in our PDF (seed %i)', async (seed, context) => {
  needs(context, 'mutool', 'pdfimages');
  const bitmap = randomBitmap(300 + seed * 37, 90, seed);
  const { folder, engine, page } = setUp(toPbm(bitmap));
  const pdf = join(folder, 'out.pdf');
  await engine.export([page], { container: 'pdf', coding: 'mmr', paper: 'keep' }, pdf);
  run('mutool', ['draw', '-f', '-w', `${bitmap.width}`, '-h', '90', '-o', join(folder, 'mupdf.pbm'), pdf]);
  run('pdfimages', [pdf, join(folder, 'poppler')]);
  for (const name of ['mupdf.pbm', 'poppler-000.pbm']) {
    expect(fingerprint(parseNetpbm(readFileSync(join(folder, name))))).toBe(fingerprint(bitmap));
  }
});

test('MuPDF shows the exact inks of a palette PDF', async (context) => {
  needs(context, 'mutool');
  const picture = inkedPage(333, 130);
  const { folder, engine, page } = setUp(picture.file);
  const pdf = join(folder, 'out.pdf');
  await engine.export([page], { container: 'pdf', coding: 'indexed', paper: 'keep' }, pdf);
  run('mutool', ['draw', '-f', '-w', '333', '-h', '130', '-o', join(folder, 'shown.ppm'), pdf]);
  expect(fingerprint(parseNetpbm(readFileSync(join(folder, 'shown.ppm'))))).toBe(fingerprint(picture));
});

test('a file that decodes to other pixels replaces nothing', async () => {
  const { folder, engine, page } = setUp(toPbm(randomBitmap(1728, 20, 1)));
  const code = tiffWriter.code.bind(tiffWriter);
  const spy = vi.spyOn(tiffWriter, 'code').mockImplementation((raster, options) => {
    const data = raster.data.slice();
    data[500] ^= 1;
    return code({ ...raster, data }, options);
  });
  onTestFinished(() => spy.mockRestore());
  const target = join(folder, 'out.tif');
  writeFileSync(target, 'precious');
  await expect(engine.export([page], { container: 'tiff' }, target)).rejects.toMatchObject({ code: 'verification' });
  expect(readFileSync(target, 'utf8')).toBe('precious');
  expect(readdirSync(folder).sort()).toEqual(['in', 'out.tif']);
});

test('cancelling half way leaves no file', async () => {
  const { folder, engine, page } = setUp(toPbm(randomBitmap(1728, 20, 1)));
  const cancel = new AbortController();
  const options = { signal: cancel.signal, onProgress: ({ done }) => done === 2 && cancel.abort() };
  const job = engine.export(Array(4).fill(page), { container: 'g3' }, join(folder, '%d.g3'), options);
  await expect(job).rejects.toMatchObject({ code: 'cancelled' });
  expect(readdirSync(folder)).toEqual(['in']);
});

test('a preview has the bytes of the export, names its inks, and shows a landscape page upright', async () => {
  const { folder, engine, page } = setUp(inkedPage(2200, 1700).file);
  const settings = { container: 't43', inputDpi: { x: 200, y: 200 } };
  const preview = await engine.preview(page, settings);
  const { files } = await engine.export([page], settings, join(folder, 'out.t43'));
  expect(preview).toMatchObject({ width: 1728, height: 2200, bytes: files[0].bytes, notes: [{ kind: 'turned' }] });
  expect(preview.picture).toMatchObject({ width: 2200, height: 1728 });
  expect(await engine.original(page, settings)).toMatchObject({ width: 2200, height: 1728 });
  expect(preview.palette.map(({ name }) => name.toLowerCase().split(' ').at(-1)).sort()).toEqual([
    'black',
    'blue',
    'paper',
    'red',
    'yellow',
  ]);
  expect(preview.palette.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
});
