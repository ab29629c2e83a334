import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { joinPieces } from '../../../codec/bytes/file-bytes.ts';
import { readBackPdf } from '../../../codec/formats/pdf/read-back.ts';
import { pdfWriter } from '../../../codec/formats/pdf/write.ts';
import { tiffWriter } from '../../../codec/formats/tiff/write.ts';
import { packBitmap } from '../../../codec/raster/bitmap.ts';
import { bilevelRaster, FINE_DPI } from '../../../codec/raster/raster.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { atEachWrite, failingDisk } from '../../support/failing-disk.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm, seededRandom, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

function noise(height: number, seed: number) {
  const random = seededRandom(seed);
  const pixels = Uint8Array.from({ length: 1728 * height }, () => Number(random() < 0.5));
  return packBitmap(pixels, 1728, height);
}

/** As MMR they come to some 2 MB, of which an export holds only the first in memory. */
const PAGES = [1, 2, 3, 4, 5].map((seed) => noise(900, seed));

function setUp() {
  const path = join(scratchFolder(), 'in.pbm');
  writeFileSync(path, Buffer.concat(PAGES.map(toPbm)));
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  const recipes = PAGES.map((_, index) => ({ source: { path, name: 'in' }, index, turns: 0 }));
  const folder = scratchFolder();
  const exportAs = (container: string) =>
    engine.export(recipes, { container, coding: 'mmr', paper: 'keep' }, join(folder, 'out'));
  return { folder, out: join(folder, 'out'), exportAs };
}

test('qpdf finds no fault in a PDF whose pages waited on the disk, and Poppler has every pixel', async (context) => {
  needs(context, 'qpdf', 'pdfimages');
  const { folder, out, exportAs } = setUp();
  const { files } = await exportAs('pdf');
  expect([readdirSync(folder), files[0].bytes]).toEqual([['out'], readFileSync(out).length]);
  expect(files[0].bytes).toBeGreaterThan(1_800_000);
  run('qpdf', ['--check', out]);
  run('pdfimages', [out, join(folder, 'page')]);
  const shown = PAGES.map((_, index) => parseNetpbm(readFileSync(join(folder, `page-00${index}.pbm`))));
  expect(shown.map(fingerprint)).toEqual(PAGES.map(fingerprint));
});

test('libtiff has every pixel of such a TIFF', async (context) => {
  needs(context, 'tifftopnm');
  const { out, exportAs } = setUp();
  await exportAs('tiff');
  expect(Buffer.concat(PAGES.map(toPbm)).equals(run('tifftopnm', [out]))).toBe(true);
});

test('a disk that fills at any point of it is named, and nothing is left behind', async () => {
  const { folder, out, exportAs } = setUp();
  const writes = await atEachWrite(
    failingDisk(folder, 'ENOSPC'),
    () => exportAs('pdf'),
    ({ message }) => {
      expect(message).toContain(`${out}: cannot be written: the disk is full`);
      expect(readdirSync(folder)).toEqual([]);
    },
  );
  // Two files are made; one takes the pages that waited, and the other all five and the end.
  expect(writes).toBeGreaterThan(2 + PAGES.length + 1);
});

const smallPages = (writer) =>
  [1, 2, 3].map((seed) => writer.code(bilevelRaster(noise(8, seed), FINE_DPI), { coding: 'mmr' }));

test.for([
  ['TIFF', tiffWriter],
  ['PDF', pdfWriter],
])('a %s file is given out page by page', ([, writer]) => {
  const pages = smallPages(writer);
  let fetched = 0;
  const list = {
    length: pages.length,
    *[Symbol.iterator]() {
      for (fetched = 1; fetched <= pages.length; fetched++) yield pages[fetched - 1];
    },
  };
  const pieces = Array.from(writer.wrapInPieces(list), (piece) => ({ ...piece, fetched }));
  const holding = pages.map(({ data }) => pieces.find(({ bytes }) => Buffer.from(bytes).includes(data)).fetched);
  expect(holding).toEqual([1, 2, 3]);
  expect(joinPieces(pieces)).toEqual(writer.wrap(pages));
});

test("checking a PDF goes by its table of objects, as a viewer's reading does", () => {
  const text = Buffer.from(pdfWriter.wrap(smallPages(pdfWriter))).toString('latin1');
  const oneByteOn = (offset: string) => String(Number(offset) + 1).padStart(10, '0');
  const shifted = Buffer.from(text.replace(/\d{10}(?= 00000 n)/g, oneByteOn), 'latin1');
  expect(() => readBackPdf(shifted).map((page) => page.decode())).toThrow('not as Huefax wrote it');
  expect(readBackPdf(Buffer.from(text, 'latin1')).map((page) => page.decode().raster.height)).toEqual([8, 8, 8]);
});
