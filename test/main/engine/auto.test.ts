import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../../main/engine/create.ts';
import { drawSamplePage } from '../../../main/sample/sample-page.ts';
import { needs, run } from '../../support/outside.ts';
import { parseNetpbm, seededRandom } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

const [WIDTH, HEIGHT] = [1728, 240];
const ppm = (colourAt) =>
  Buffer.concat([
    Buffer.from(`P6\n${WIDTH} ${HEIGHT}\n255\n`),
    Uint8Array.from(
      Array.from({ length: WIDTH * HEIGHT }, (_, i) => colourAt(i % WIDTH, Math.floor(i / WIDTH))).flat(),
    ),
  ]);
const isStroke = (x, y) =>
  x > 100 && x < 1600 && y % 60 > 20 && y % 60 < 45 && (x % 20 < 3 || (y % 60 > 41 && x % 20 < 12));

async function convert(file, settings = {}) {
  const folder = scratchFolder();
  const path = join(folder, 'in');
  writeFileSync(path, file);
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  const pdf = join(folder, 'out.pdf');
  const { pages } = await engine.export(
    [{ source: { path, name: 'in' }, index: 0, turns: 0 }],
    { container: 'pdf', ...settings },
    pdf,
  );
  return { page: pages[0], pdf, engine };
}

function expectSmallest({ bytes, choice }) {
  for (const other of choice.rejected) expect(other.why.startsWith('it is larger')).toBe(other.bytes >= bytes);
}

test('black print on white goes as JBIG2', async () => {
  const random = seededRandom(1);
  const { page } = await convert(ppm((x, y) => Array(3).fill(isStroke(x, y) ? random() * 12 : 255)));
  expect(page).toMatchObject({ coding: 'jbig2', colour: 'bw', choice: { reason: 'the page is black on white' } });
});

test('one small red mark keeps the page in colour', async (context) => {
  needs(context, 'mutool');
  const isMark = (x, y) => x > 1640 && x < 1690 && y > 100 && y < 150 && (x % 12 < 4 || y % 12 < 4);
  const { page, pdf } = await convert(
    ppm((x, y) => (isMark(x, y) ? [210, 20, 30] : Array(3).fill(isStroke(x, y) ? 0 : 255))),
  );
  expect(page.colour).not.toBe('bw');
  expectSmallest(page);
  run('mutool', ['draw', '-r', '200', '-o', `${pdf}.ppm`, pdf]);
  const at = (121 * WIDTH + 1657) * 3;
  expect([...parseNetpbm(readFileSync(`${pdf}.ppm`)).data.subarray(at, at + 3)]).toEqual([210, 20, 30]);
});

test('a photograph is not flattened to black and white or a few inks', async () => {
  const random = seededRandom(2);
  const wave = (x, y, phase) => 128 + 90 * Math.sin(x / 37 + phase) * Math.cos(y / 23 + phase) + random() * 8;
  const { page } = await convert(ppm((x, y) => [0, 1, 2].map((phase) => wave(x, y, phase))));
  expect(page.colour).toBe('full');
  expect(page.coding === 'jpeg' || page.layers.some(({ coding }) => coding === 'jpeg')).toBe(true);
  expectSmallest(page);
});

test('the sample letter goes in layers, at under a fifth of its size as JPEG, and keeps its size when opened again', async () => {
  const { page, pdf, engine } = await convert(await drawSamplePage());
  expect(page.coding).toBe('tags');
  expect(page.bytes).toBeLessThan(page.choice.rejected.find(({ coding }) => coding === 'jpeg').bytes / 5);
  expectSmallest(page);
  const again = await engine.export(
    [{ source: { path: pdf, name: 'pdf' }, index: 0, turns: 0 }],
    { container: 'tiff' },
    `${pdf}.tif`,
  );
  expect(again.pages).toMatchObject([{ width: page.width, height: page.height, notes: [] }]);
});
