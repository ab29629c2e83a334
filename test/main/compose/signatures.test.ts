import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawingSchema } from '../../../main/compose/edits.ts';
import { openSignatures } from '../../../main/store/signatures.ts';
import { seededRandom } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { bench, BLUE, find, mark, pixelAt, pngOf, WHITE } from './support.ts';

const VERSION_1 =
  '{"version":1,"signatures":[{"id":"a","drawing":{"kind":"strokes","paths":[[0,0,10000,10000]],"weight":0.02,"colour":"#1d3fb5"},"aspect":3}]}';
const { id, ...SIGNATURE } = JSON.parse(VERSION_1).signatures[0];

function storeWith(text) {
  const home = scratchFolder();
  writeFileSync(join(home, 'signatures.json'), text);
  return { home, store: openSignatures(home) };
}

test('signatures of version 1 are read, added to and forgotten', async () => {
  const { home, store } = storeWith(`\ufeff${VERSION_1}`);
  await Promise.all([store.keep({ ...SIGNATURE, aspect: 4 }), store.keep({ ...SIGNATURE, aspect: 5 })]);
  expect((await openSignatures(home).list()).signatures.map(({ aspect }) => aspect)).toEqual([5, 4, 3]);
  expect((await store.forget(id)).signatures.map(({ aspect }) => aspect)).toEqual([5, 4]);
});

test('a newer file is left untouched, and a damaged one is set aside', async () => {
  const newer = storeWith('{"version":2}');
  expect((await newer.store.list()).warning).toContain('newer Huefax');
  await expect(newer.store.keep(SIGNATURE)).rejects.toThrow('newer Huefax');
  expect(readFileSync(join(newer.home, 'signatures.json'), 'utf8')).toBe('{"version":2}');

  const damaged = storeWith(VERSION_1.slice(0, 60));
  expect((await damaged.store.keep(SIGNATURE)).signatures).toHaveLength(1);
  expect(readdirSync(damaged.home)).toEqual(['signatures.json', expect.stringContaining('.damaged-')]);
});

test('a lifted signature has the shape and colour of the ink, without the paper', async () => {
  const { engine, page, pixels } = bench();
  const random = seededRandom(3);
  const isRing = (x, y) => Math.abs(Math.hypot((x - 200) / 2, y - 150) - 40) < 3;
  const scan = page(pngOf(400, 300, (x, y) => (isRing(x, y) ? BLUE : Array(3).fill(225 - x / 10 - random() * 12))));
  const { drawing, aspect } = await engine.run('liftSignature', {
    page: scan,
    box: { x: 0.2, y: 0.25, width: 0.6, height: 0.5 },
  });
  expect(drawingSchema.parse(drawing).paths).toHaveLength(2);
  expect(aspect).toBeCloseTo(2, 1);
  const signed = { ...page(pngOf(172, 86, () => WHITE)), compose: { marks: [mark(drawing, 0, 0, 1, 1)] } };
  const picture = await pixels(signed, { paper: 'keep' });
  expect(find(picture, BLUE, 100).count / (Math.PI * 2 * (43 ** 2 - 37 ** 2))).toBeCloseTo(1, 0.7);
  expect(pixelAt(picture, 86, 43)).toEqual(WHITE);
  await expect(
    engine.run('liftSignature', { page: scan, box: { x: 0, y: 0, width: 0.2, height: 0.2 } }),
  ).rejects.toThrow('no ink');
});
