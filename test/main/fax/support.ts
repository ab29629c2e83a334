import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tiffWriter } from '../../../codec/formats/tiff/write.ts';
import { createBitmap, setPixel } from '../../../codec/raster/bitmap.ts';
import { bilevelRaster, FINE_DPI } from '../../../codec/raster/raster.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { FaxDesk } from '../../../main/fax/desk.ts';
import { isUnderWay } from '../../../main/fax/outbox/job.ts';
import { seededRandom } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** A short page of black bars, different for each seed. */
export function barPage(seed: number, { width = 1728, height = 64, dpi = FINE_DPI } = {}) {
  const random = seededRandom(seed);
  const bitmap = createBitmap(width, height);
  for (let bar = 0; bar < height / 2; bar++) {
    const [left, top] = [Math.floor(random() * (width - 60)), Math.floor(random() * (height - 8))];
    for (let at = 0; at < 60 * 8; at++) setPixel(bitmap, left + (at % 60), top + Math.floor(at / 60));
  }
  return bilevelRaster(bitmap, dpi);
}

/** Writes the pages as a fax TIFF, and gives their recipes. */
export function writePages(folder: string, pages, name = 'pages.tif') {
  const path = join(folder, name);
  writeFileSync(path, tiffWriter.wrap(pages.map((page) => tiffWriter.code(page, { coding: 'mmr' }))));
  return pages.map((_, index) => ({ source: { path, name }, index, turns: 0 }));
}

export function openDesk(parts = {}, home = scratchFolder()) {
  const engine = createEngine({ inProcess: true });
  const desk = new FaxDesk({ home, engine, ...parts });
  onTestFinished(async () => {
    await desk.dispatcher.close();
    await engine.close();
  });
  const queue = (pages, request = {}) =>
    desk.queue({ pages, recipients: [{ number: '555 0100' }], via: 'test', colour: 'auto', look: {}, ...request });
  const finish = () =>
    desk.run(
      () => true,
      (jobs) => !jobs.some(isUnderWay),
    );
  return { desk, home, engine, queue, finish };
}
