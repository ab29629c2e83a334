// Each run is so long that a reader whose work grew with its square would never end.
import { expect, test } from 'vitest';
import { readAddressFile } from '../../main/fax/address-book/read.ts';
import { readUserUnits } from '../../main/import/pdf/user-unit.ts';
import { parseOptions } from '../../native/scanner/sane/options.ts';

test("SANE's options are read past a run of dots or of flags", () => {
  const options = parseOptions(
    [
      `    --height 0${'.'.repeat(1e6)}5mm (in [0]`,
      `    --gamma 0..9 [1]${' [advanced]'.repeat(1e5)}`,
      '    --width 0..215.9mm (in steps of 0.5) [200]',
    ].join('\n'),
  );
  expect([...options.values()].map(({ range }) => range)).toEqual([
    undefined,
    { least: 0, most: 9, step: 0 },
    { least: 0, most: 215.9, step: 0.5 },
  ]);
});

const pdfWith = (junk: string) =>
  Buffer.from(
    '%PDF-1.7\n1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj\n2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj\n' +
      `${junk}\n3 0 obj <</Type /Page /Parent 2 0 R /UserUnit 2>> endobj\ntrailer <</Root 1 0 R>>\n%%EOF`,
  );

test("a PDF's unit is read past a little junk, and given up in a run of it", async () => {
  expect(await readUserUnits(pdfWith('some junk'))).toEqual([2]);
  for (const run of [' ', '%', '4']) expect(await readUserUnits(pdfWith(`x${run.repeat(3e5)}\nx`))).toEqual([]);
});

test('rows of a table keep their numbers after a run of empty ones', () => {
  const { stackTraceLimit } = Error;
  const { items } = readAddressFile(Buffer.from(`Name,Fax${'\n'.repeat(20_000)}Orders,202-555-0101\n`), {});
  expect([items.map(({ place }) => place), Error.stackTraceLimit]).toEqual([['row 20001'], stackTraceLimit]);
});
