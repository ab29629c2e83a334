import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { huefax } from '../../support/cli.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startStudio } from './support.ts';

/** Never write this file again: every later release must read it as it is. */
const VERSION_1 = join(import.meta.dirname, 'version-1.huefax');
const BYTES = readFileSync(VERSION_1);
const STORED = JSON.parse(strFromU8(unzipSync(BYTES)['document.json']));

/** Its original has a line of text in each of the first six, from the top. */
const INKS = {
  red: [200, 20, 20],
  green: [10, 130, 40],
  orange: [240, 140, 0],
  violet: [140, 40, 170],
  teal: [0, 160, 180],
  black: [0, 0, 0],
  blue: [20, 40, 190],
  yellow: [255, 238, 0],
};

/** The inks of each band of marked rows, from the top, or of columns from the left. */
function bandsOf(ppm: Uint8Array, byColumn = false) {
  const { width, height, stride, data } = parseNetpbm(ppm);
  const bands: Record<string, number>[] = [{}];
  for (let line = 0; line < (byColumn ? width : height); line++) {
    let isMarked = false;
    // Columns are taken below the header line.
    for (let along = byColumn ? height >> 3 : 0; along < (byColumn ? height : width); along++) {
      const at = byColumn ? along * stride + line * 3 : line * stride + along * 3;
      isMarked ||= data[at] + data[at + 1] + data[at + 2] < 700;
      const ink = Object.keys(INKS).find((name) => INKS[name].every((part, i) => Math.abs(data[at + i] - part) < 36));
      if (ink) bands.at(-1)[ink] = (bands.at(-1)[ink] ?? 0) + 1;
    }
    if (!isMarked) bands.push({});
  }
  return bands
    .map((counts) => Object.keys(counts).filter((ink) => counts[ink] > 30))
    .filter((inks) => inks.length > 0)
    .map((inks) => inks.sort().join('+'))
    .join(' ');
}

test('a version 1 document opens with every edit', async () => {
  const { document, choices, problems } = await (await startStudio()).open(BYTES);
  const edits = ({ turns, compose, colour }) => ({ turns, compose, colour });
  expect([problems, choices.settings]).toEqual([[], STORED.export]);
  expect([document, ...document.pages].map(edits)).toEqual([STORED, ...STORED.pages].map(edits));
});

test('its edits keep their meaning', async () => {
  const { open, exported } = await startStudio();
  await open(BYTES);
  const settings = { container: 'ppm', colour: 'palette', dpi: { x: 100, y: 100 }, paper: 'keep' };
  const pages = Object.values(unzipSync(await exported(settings)));
  // The first band is the header line, and the document's palette makes teal orange.
  expect([bandsOf(pages[1]), bandsOf(pages[2], true), bandsOf(pages[5])]).toEqual([
    'black black green orange violet orange black+yellow blue+red blue+green red',
    'black orange violet orange green red',
    'black red red orange violet orange blue',
  ]);

  const ownPalettes = { ...STORED, colour: undefined, pages: STORED.pages.slice(3, 5) };
  await open(zipSync({ ...unzipSync(BYTES), 'document.json': Buffer.from(JSON.stringify(ownPalettes)) }));
  const [edited, mapped] = Object.values(unzipSync(await exported(settings))).map((page) => bandsOf(page));
  expect(edited).toMatch(/^black blue green green (?!teal)(\w+ )?black$/);
  expect(mapped).toMatch(/^black red ((black|red|\+)+ )*black$/);
});

test('the command line converts it as the studio does, and inspects it', async () => {
  const { open, exported, home } = await startStudio();
  const { choices } = await open(BYTES);
  const folder = scratchFolder();
  const command = (...args: string[]) => huefax(folder, args, { HUEFAX_HOME: home });
  expect(command('convert', VERSION_1, '-o', 'out.pdf').status).toBe(0);
  expect(readFileSync(join(folder, 'out.pdf')).equals(await exported(choices.settings))).toBe(true);
  expect(command('inspect', VERSION_1, '--json').json()).toMatchObject({ container: 'huefax', pages: { length: 6 } });
});

test('a lost picture is taken off its page, and the other marks stay', async () => {
  const entries = Object.entries(unzipSync(BYTES)).filter(([name]) => !name.endsWith('Logo.png'));
  const { document, problems } = await (await startStudio()).open(zipSync(Object.fromEntries(entries)));
  expect(problems).toEqual(['Logo.png is missing from the document.']);
  expect(document.pages[1].compose.marks).toEqual(STORED.pages[1].compose.marks.slice(0, -1));
});
