import { expect, test } from 'vitest';
import { CONTAINERS } from '../../../codec/formats/containers.ts';
import { blackAndWhiteTwin, choicesFor } from '../../../main/export/catalogue.ts';
import { parsePalette } from '../../../main/export/palette-file.ts';
import { planExport } from '../../../main/export/plan.ts';
import { PRESETS } from '../../../main/export/presets.ts';
import { targetPaths } from '../../../main/export/targets.ts';

test.each([
  [{ container: 'tiff' }, 'mmr', 'bw'],
  [{ container: 'tiff', colour: 'palette' }, 't43', 'palette'],
  [{ container: 'tiff', colours: 4 }, 't43', 'palette'],
  [{ container: 'g3' }, 'mh', 'bw'],
  [{ container: 'pdf' }, 'auto', undefined],
  [{ container: 'png' }, 'none', undefined],
  [{ container: 'pgm' }, 'none', 'grey'],
] as const)('%j is %s in %s', (settings, coding, colour) => {
  expect(planExport(settings)).toMatchObject({ coding, colour });
});

test.each([
  [{ container: 'g3', coding: 'mmr' }, 'use mh or mr'],
  [{ container: 'g3', colour: 'palette' }, 'cannot hold palette colour'],
  [{ container: 'tiff', coding: 'mmr', colours: 4 }, 'cannot hold palette colour'],
  [{ container: 't43', dpi: { x: 204, y: 98 } }, 'square pixels'],
  [{ container: 't43', depths: [4] }, 'depths go with'],
  [{ container: 'pdf', coding: 'indexed', colours: 300 }, 'at most 256'],
  [{ container: 'tiff', paper: 'a9' }, 'no paper "a9"'],
])('%j is refused', (settings, message) => expect(() => planExport(settings)).toThrow(message));

test('every choice that a form offers is kept when it is made', () => {
  const starts = [...PRESETS.map(({ settings }) => settings), ...CONTAINERS.map(({ id }) => ({ container: id }))];
  for (const start of starts) {
    for (const { key, choices } of choicesFor(start).fields) {
      for (const { value } of choices) {
        const { settings } = choicesFor({ ...start, [key]: value });
        expect(settings[key], JSON.stringify([start, key, value])).toEqual(value);
        expect(planExport(blackAndWhiteTwin(settings)).colour).toBe('bw');
      }
    }
  }
});

test('a change drops only what no longer fits', () => {
  const { settings } = choicesFor({ container: 'g3', coding: 't43', colours: 4, paper: 'a4' });
  expect(settings).toEqual({ container: 'g3', paper: 'a4' });
});

test('page numbers go into the name, never into a folder or a word', () => {
  const [pdf, png] = ['pdf', 'png'].map((container) => planExport({ container }).container);
  expect(targetPaths('50%d/p%03d.png', 2, png)).toEqual(['50%d/p001.png', '50%d/p002.png']);
  expect(targetPaths('$&-%d.pdf', 1, pdf)).toEqual(['$&-1.pdf']);
  expect(targetPaths('100%done.pdf', 2, pdf)).toEqual(['100%done.pdf']);
  expect(() => targetPaths('p.png', 2, png)).toThrow('put %d in the name');
});

const GIMP = 'GIMP Palette\nName: Inks\nColumns: 0\n#\n255 255 255\tPaper: white\n  0   0 128\n';
const INKS = [
  [255, 255, 255],
  [0, 0, 128],
];

test.each([
  ['GIMP', Buffer.from(GIMP)],
  ['GIMP from Windows', Buffer.from(`\ufeff${GIMP.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Adobe with a count', Uint8Array.from([...INKS.flat(), ...Array(762).fill(9), 0, 2, 255, 255])],
  ['Adobe without', Uint8Array.from([...INKS[0], ...Array(255).fill(INKS[1]).flat()])],
])('a palette from %s', (_, file) => expect(parsePalette(file)).toEqual(INKS));

test('text of the length of an Adobe table is not taken for one, and a vast file is refused', () => {
  expect(() => parsePalette(Buffer.from('JASC-PAL\r\n0100\r\n'.padEnd(768, '1 2 3\r\n')))).toThrow('neither');
  expect(() => parsePalette(Buffer.from(GIMP.padEnd(2 ** 20 + 1, '\n')))).toThrow('limit of 1 MB');
});

test('a bad palette line is named', () => {
  expect(() => parsePalette(Buffer.from('GIMP Palette\n1 2 3\n1 2 300\n'))).toThrow('line 3');
  expect(() => parsePalette(Buffer.from('hello'))).toThrow('neither');
});
