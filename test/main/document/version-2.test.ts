import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parseNetpbm } from '../../support/pictures.ts';
import { BLACK, find, RED, WHITE } from '../compose/support.ts';
import { startStudio } from './support.ts';

/** Never write this file again: every later release must read it as it is. */
const BYTES = readFileSync(join(import.meta.dirname, 'version-2.huefax'));
const STORED = JSON.parse(strFromU8(unzipSync(BYTES)['document.json']));

test('a version 2 document opens with every edit, and they keep their meaning', async () => {
  const { open, exported } = await startStudio();
  const { document, problems } = await open(BYTES);
  expect([STORED.version, problems]).toEqual([2, []]);
  expect(document.pages.map(({ compose }) => compose)).toEqual(STORED.pages.map(({ compose }) => compose));
  expect(document.pages.map(({ compose }) => compose)).toMatchObject([
    { whiten: true, despeckle: true, marks: [{ art: { transparent: true } }] },
    { blank: true },
  ]);

  // Each is a cream sheet of 90 by 120 mm at 100 dpi, slanting on a black lid. The front has a speck below its print.
  const [front, back] = Object.values(unzipSync(await exported({ container: 'ppm' }))).map(parseNetpbm);
  expect(find(back, WHITE, 0).count).toBe(back.width * back.height);
  expect([front.width, front.height]).toEqual([expect.closeTo(349, -1), expect.closeTo(467, -1)]);
  expect(find(front, BLACK, 200).bottom).toBeLessThan(410);
  expect(find(front, RED).count).toBeGreaterThan(100);
});
