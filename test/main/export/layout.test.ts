import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../../main/export/layout.ts';
import { layoutRules, planExport } from '../../../main/export/plan.ts';

function lay(width, height, dpi, settings = {}, more = {}, turns = 0) {
  const resolution = typeof dpi === 'number' ? { x: dpi, y: dpi } : dpi;
  const page = {
    width,
    height,
    dpi: resolution,
    coding: 'png',
    colour: 'full',
    bytes: 0,
    scalable: false,
    ...more,
  } as const;
  return layOut(page, turns, layoutRules(planExport({ container: 'tiff', ...settings }), page.colour));
}
const summary = ({ content, sheet, dpi, turnsToFit }) =>
  `${content.width}x${content.height} on ${sheet.width}x${sheet.height} at ${dpi.x}x${dpi.y}${turnsToFit ? ' turned' : ''}`;
const STANDARD = { x: 204, y: 98 };
const FINE = { x: 204, y: 196 };
const COLOUR = { coding: 't43' };

test.each([
  ['A4 keeps its true size', lay(2480, 3508, 300), '1686x2292 on 1728x2292 at 204x196'],
  ['Letter fills the line', lay(2550, 3300, 300), '1728x2149 on 1728x2156 at 204x196'],
  ['Legal keeps its length', lay(2550, 4200, 300, COLOUR), '1700x2800 on 1728x2800 at 200x200'],
  ['B4 has its own width', lay(2953, 4169, 300, COLOUR), '1969x2779 on 2048x2780 at 200x200'],
  ['A3 at 400 dpi', lay(3508, 4961, 300, { ...COLOUR, dpi: { x: 400, y: 400 } }), '4677x6614 on 4864x6614 at 400x400'],
  ['A3 for a gateway', lay(3508, 4961, 300, { paper: 'narrow' }), '1687x2292 on 1728x2292 at 204x196'],
  ['landscape is turned', lay(3300, 2550, 300, COLOUR), '1700x2200 on 1728x2200 at 200x200 turned'],
  ['a cheque is not', lay(1800, 840, 300, COLOUR), '1200x560 on 1728x2200 at 200x200'],
  ['a till roll keeps its size', lay(900, 6000, 300, COLOUR), '600x4000 on 1728x4000 at 200x200'],
  ['a camera’s 72 dpi is not believed', lay(3024, 4032, 72, COLOUR), '1650x2200 on 1728x2200 at 200x200'],
  ['a fax is not resampled', lay(1728, 1103, STANDARD), '1728x1103 on 1728x1103 at 204x98'],
  ['nor a long one', lay(1728, 9000, FINE, { paper: 'a4' }), '1728x9000 on 1728x9000 at 204x196'],
  ['nor one at 203 dpi', lay(1728, 2106, { x: 203, y: 196 }), '1728x2106 on 1728x2106 at 204x196'],
  ['nor one at 200', lay(1728, 2376, 200), '1728x2376 on 1728x2376 at 200x200'],
  ['unless asked', lay(1728, 1103, STANDARD, { dpi: FINE }), '1728x2206 on 1728x2206 at 204x196'],
  ['or the coding needs it', lay(1728, 1103, STANDARD, COLOUR), '1728x2206 on 1728x2206 at 200x200'],
  ['a fax width with no resolution', lay(1728, 500, undefined), '1728x500 on 1728x500 at 204x196'],
  ['with the resolution given', lay(1728, 500, undefined, { inputDpi: STANDARD }), '1728x500 on 1728x500 at 204x98'],
  ['a 300 dpi fax width', lay(2592, 3508, undefined, {}, { colour: 'bw' }), '2592x3508 on 2592x3508 at 300x300'],
  ['a wide fax for a gateway', lay(2432, 3307, 200, { paper: 'narrow' }), '1687x2203 on 1728x2292 at 204x196'],
  ['keep', lay(333, 222, 150, { paper: 'keep' }), '333x222 on 333x222 at 150x150'],
  ['keep, as wide as A4', lay(827, 222, undefined, { paper: 'keep' }), '827x222 on 827x222 at 100x100'],
  ['keep, made square', lay(500, 98, STANDARD, { ...COLOUR, paper: 'keep' }), '500x204 on 500x204 at 204x204'],
  ['a person’s half turn', lay(1728, 1103, STANDARD, {}, {}, 2), '1728x1103 on 1728x1103 at 204x98'],
])('%s', (_, layout, expected) => expect(summary(layout)).toBe(expected));

test('shrinking is reported', () => {
  expect(lay(3508, 4961, 300, { paper: 'a4' }).notes).toEqual([
    { kind: 'shrunk', text: 'The page is reduced to 71 % to fit A4.' },
  ]);
  expect(lay(2480, 3508, 300).notes).toEqual([]);
});

test('any page lands whole and in proportion on a fax width', () => {
  const pixels = fc.integer({ min: 50, max: 9000 });
  const dpi = fc.constantFrom(undefined, 72, 150, 200, 300, 600, STANDARD);
  const paper = fc.constantFrom('nearest', 'narrow', 'a4', 'legal', 'a3', 'a5');
  fc.assert(
    fc.property(pixels, pixels, dpi, paper, fc.nat(3), (width, height, stated, paper, turns) => {
      const { content, sheet, dpi, turnsToFit } = lay(width, height, stated, { paper }, {}, turns);
      expect([1728, 2048, 2432]).toContain(sheet.width);
      expect(content.width).toBeLessThanOrEqual(sheet.width);
      expect(content.height).toBeLessThanOrEqual(sheet.height);
      const before = (width / height) * (stated === STANDARD ? 98 / 204 : 1);
      const after = (content.width / dpi.x / (content.height / dpi.y)) ** ((turns + turnsToFit) % 2 ? -1 : 1);
      expect(Math.abs(after / before - 1)).toBeLessThan(0.045 + 1 / Math.min(content.width, content.height));
    }),
    { numRuns: 1000 },
  );
});
