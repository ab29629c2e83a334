import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isG3, readG3 } from '../../../codec/formats/g3.ts';
import { isSff, readSff } from '../../../codec/formats/sff.ts';
import { isTiff, readTiff } from '../../../codec/formats/tiff/read.ts';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { needs, run, shared } from '../../support/outside.ts';
import { parseNetpbm, sha256, toPbm } from '../../support/pictures.ts';
import { differingRows } from '../t4/support.ts';

const FOLDER = shared('corpus/fax');
const [BAD_LINE, LINE_ERRORS] = ['mh-204x196-bad-line.tif', 'raw-mh-msb-line-errors.g3'];
const UNKNOWN_WIDTH = 'raw-mmr-byte-aligned-153x55.g4';

function open(name: string) {
  const data = readFileSync(`${FOLDER}/${name}`);
  expect([isTiff, isSff, isG3].filter((recognises) => recognises(data))).toHaveLength(1);
  return (isTiff(data) ? readTiff : isSff(data) ? readSff : readG3)(data);
}

test('each sound file is as its manifest says', (context) => {
  needs(context, FOLDER);
  const rows = readFileSync(`${FOLDER}/MANIFEST.tsv`, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const sound = rows.filter(
    ([name]) => !name.endsWith('.jbg') && ![BAD_LINE, LINE_ERRORS, UNKNOWN_WIDTH].includes(name),
  );
  expect(sound.length).toBeGreaterThanOrEqual(18);
  for (const [name, , , , , expected] of sound) {
    const { pages } = open(name);
    const decoded = pages.map((page) => page.decode());
    const [{ width, height, dpi }] = pages;
    const resolution = dpi ? `${dpi.x}x${dpi.y} dpi` : '(dpi unstated|no header.*)';
    const hash = sha256(toPbm(decoded[0].raster));
    expect(expected, name).toMatch(
      RegExp(`^${pages.length} pages?; ${width}x${height}; ${resolution}; page 1 sha256 ${hash}`),
    );
    expect(
      decoded.filter(({ repairedLines }) => repairedLines > 0),
      name,
    ).toEqual([]);
  }
});

test('the TIFF with a bad line differs from libtiff in that line alone', (context) => {
  needs(context, FOLDER, 'tifftopnm');
  const { raster, repairedLines } = open(BAD_LINE).pages[0].decode();
  expect([raster.height, repairedLines]).toEqual([2328, 1]);
  expect(differingRows(raster, parseNetpbm(run('tifftopnm', [`${FOLDER}/${BAD_LINE}`])))).toEqual([35]);
});

test('the raw page with line errors differs from netpbm only in lines that it counts', (context) => {
  needs(context, FOLDER, 'g3topbm', 'pamcut');
  const { raster, repairedLines } = open(LINE_ERRORS).pages[0].decode();
  const theirs = parseNetpbm(run('pamcut', ['-width=1728'], run('g3topbm', [`${FOLDER}/${LINE_ERRORS}`])));
  expect([raster.width, raster.height]).toEqual([1728, theirs.height]);
  expect(differingRows(raster, theirs).length).toBeLessThanOrEqual(repairedLines);
  expect(repairedLines).toBeLessThan(raster.height / 5);
});

test('raw MMR of unknown width is refused by name, and decodes once the width is given', (context) => {
  needs(context, FOLDER);
  expect(() => open(UNKNOWN_WIDTH)).toThrow('raw MMR of unknown width');
  const { bitmap } = decodeT4(readFileSync(`${FOLDER}/${UNKNOWN_WIDTH}`), {
    coding: 'mmr',
    width: 153,
    rowAlignment: 8,
  });
  expect(readFileSync(`${FOLDER}/MANIFEST.tsv`, 'utf8')).toContain(sha256(toPbm(bitmap)));
});
