import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { openSource } from '../../../main/import/open.ts';
import { bytesInMemory } from '../../../main/import/piecewise.ts';
import { openPdf } from '../../../main/import/pdf/open-pdf.ts';
import { skim } from '../../../main/import/pdf/skim.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { buildPdf, scannedPdf } from './pdf-files.ts';

const LARGE = scannedPdf(20, 600);

async function openFile(data: Uint8Array) {
  const path = join(scratchFolder(), 'scan.pdf');
  writeFileSync(path, data);
  const source = await openSource({ path, name: 'scan.pdf' });
  onTestFinished(() => source.close());
  return { path, source };
}

const skimmed = (data: Uint8Array) => skim(bytesInMemory(data));
const rewritten = (data: Buffer, from: RegExp, to: string) =>
  Buffer.from(data.toString('latin1').replace(from, to), 'latin1');

test('showing a page of a long scan reads little more than that page', async () => {
  const bytes = bytesInMemory(LARGE);
  let read = 0;
  const copyTo = (target, position) => {
    read += target.length;
    bytes.copyTo(target, position);
  };
  const source = await openPdf({ ...bytes, copyTo }, undefined);
  expect((await source.decode(7)).raster.data[1000]).toBe(7);
  source.close();
  expect(read).toBeLessThan(LARGE.length / 8);
});

test('a large file with a mail header before it is read from the disk, and refused where it is cut short', async () => {
  const { source } = await openFile(Buffer.concat([Buffer.from('Content-Type: application/pdf\r\n\r\n'), LARGE]));
  expect((await source.decode(19)).raster.data[1000]).toBe(19);
  await expect(openFile(LARGE.subarray(0, -100_000))).rejects.toMatchObject({ code: 'truncated' });
});

test('a file that shrinks while it is open gives an error, never a blank page', async () => {
  const { path, source } = await openFile(LARGE);
  truncateSync(path, LARGE.length >> 1);
  await expect(source.decode(19)).rejects.toMatchObject({ code: 'io', message: expect.stringContaining('changed') });
});

test.each([
  ['stated', '$&'],
  ['given by reference', '/Length 99 0 R'],
  ['wrong', '/Length 3'],
  ['beyond the file', '/Length 99999999999999999999'],
])('streams are stepped over where their lengths are %s', (_, length) => {
  const decoy = `${'x'.repeat(70_000)} /SMask /UserUnit 2 trailer`;
  const file = (entries: string) =>
    rewritten(
      buildPdf([
        ['', decoy],
        [entries, decoy],
      ]),
      /\/Length \d+/g,
      length,
    );
  expect(skimmed(file('/UserUnit 1.0'))).toMatchObject({ isWhole: true, hasMasks: false, hasUserUnits: false });
  expect(skimmed(file('/Mask 1 0 R /UserUnit 1.5'))).toMatchObject({
    isWhole: true,
    hasMasks: true,
    hasUserUnits: true,
  });
});

test('keys are found wherever they fall among the pieces that are read', () => {
  const packed = deflateSync('1 0 <</UserUnit 3>>');
  for (let padding = 3400; padding < 4200; padding++) {
    const file = buildPdf([`(${'x'.repeat(padding)})`, ['/Type /ObjStm /Mask', packed]]);
    expect(skimmed(file), `after ${padding}`).toMatchObject({ isWhole: true, hasMasks: true, hasUserUnits: true });
  }
});

test('a stream that never ends does not hide the trailer', () => {
  expect(skimmed(rewritten(buildPdf([['', 'abc']]), /endstream/, '')).isWhole).toBe(true);
});
