import { statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openSource } from '../../../main/import/open.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

const FAX = randomBitmap(1728, 50, 3);
const GREY = { width: 2100, height: 2100, data: new Uint8Array(2100 * 2100).map((_, i) => i % 251) };

/** An ordinary picture, large enough for the file to stay on the disk, and then a fax page. */
async function openLarge(context) {
  needs(context, 'pnmtotiff', 'tiffcp');
  const folder = scratchFolder();
  const [grey, fax, path] = ['grey', 'fax', 'both.tif'].map((name) => join(folder, name));
  writeFileSync(grey, Buffer.concat([Buffer.from('P5\n2100 2100\n255\n'), GREY.data]));
  writeFileSync(grey, run('pnmtotiff', ['-none', grey]));
  writeFileSync(fax, toPbm(FAX));
  writeFileSync(fax, run('pnmtotiff', ['-g4', fax]));
  run('tiffcp', [grey, fax, path]);
  const source = await openSource({ path, name: 'both.tif' });
  onTestFinished(() => source.close());
  return { path, source };
}

test('the pages of a large TIFF come from the disk exactly', async (context) => {
  const { source } = await openLarge(context);
  expect(fingerprint((await source.decode(1)).raster)).toBe(fingerprint(FAX));
  expect(fingerprint((await source.decode(0)).raster)).toBe(fingerprint(GREY));
});

test('a large TIFF that shrinks while it is open gives an error, never a blank page', async (context) => {
  const { path, source } = await openLarge(context);
  truncateSync(path, statSync(path).size >> 1);
  await expect(source.decode(1)).rejects.toMatchObject({ code: 'io', message: expect.stringContaining('changed') });
});
