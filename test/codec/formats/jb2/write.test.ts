import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readJb2 } from '../../../../codec/formats/jb2/read.ts';
import { jb2Writer } from '../../../../codec/formats/jb2/write.ts';
import { checkJbig2 } from '../../../../codec/jbig2/t89/check.ts';
import { needs, run } from '../../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { BLUE, CREAM, layered, overlay, RED, samplePages, text, textPage, unlikeness } from '../layers/support.ts';

const PAGES = [1, 2, 3, 4].map((seed) => textPage(400, 100, seed));
const SAMPLES = samplePages(401);

test.for([undefined, 1, 4] as const)(
  'batches under profile %s make one file that jbig2dec reads',
  (profile, context) => {
    needs(context, 'jbig2dec');
    const options = { coding: 'jbig2', profile } as const;
    const file = jb2Writer.wrap([
      ...jb2Writer.codeTogether(PAGES.slice(0, 3), options),
      jb2Writer.code(PAGES[3], options),
    ]);
    expect(checkJbig2(file, profile)).toEqual([]);
    const path = join(scratchFolder(), 'pages.jb2');
    writeFileSync(path, file);
    const output = run('jbig2dec', ['-q', '-t', 'pbm', '-o', '-', path]);
    const pages = PAGES.map((_, i) => parseNetpbm(output.subarray((i * output.length) / PAGES.length)));
    expect(pages.map(fingerprint)).toEqual(PAGES.map(fingerprint));
  },
);

test('flat inks, from layers or a palette, go among black-and-white pages with their exact colours', () => {
  const crossed = layered(
    [200, 60],
    [overlay(text(200, 60, 1), RED), overlay(text(200, 60, 2, [3, 3, 200, 60]), BLUE)],
    CREAM,
  );
  const data = Uint8Array.from({ length: 600 }, (_, i) => (i >> 3) % 3);
  const indexed = {
    kind: 'indexed',
    width: 30,
    height: 20,
    dpi: crossed.dpi,
    data,
    palette: [CREAM, RED, BLUE],
  } as const;
  const [first, last] = jb2Writer.codeTogether(PAGES.slice(0, 2), { coding: 'jbig2' });
  const coloured = [SAMPLES.inks, crossed, indexed, SAMPLES.blank];
  const file = jb2Writer.wrap([first, ...jb2Writer.codeTogether(coloured, { coding: 'tags' }), last]);
  const { pages } = readJb2(file);
  expect(pages.map(({ coding }) => coding)).toEqual(['jbig2', 'tags', 'tags', 'tags', 'tags', 'jbig2']);
  const meant = [PAGES[0], ...coloured, PAGES[1]];
  expect(pages.map((page, i) => unlikeness(page.decode().raster, meant[i]).worst)).toEqual(meant.map(() => 0));
  expect(checkJbig2(file)).toEqual([]);
});

test.each([
  ['has a picture', SAMPLES.inksOnPhoto, { coding: 'tags' }],
  ['has a picture', SAMPLES.mrc, { coding: 'tags' }],
  ['can meet no profile', SAMPLES.inks, { coding: 'tags', profile: 2 }],
  ['only black and white', SAMPLES.inks, { coding: 'jbig2' }],
  ['cannot hold the coding "mrc"', SAMPLES.mrc, { coding: 'mrc' }],
] as const)('refused: %s', (words, raster, options) => {
  const refusal = expect.objectContaining({ code: 'usage', message: expect.stringContaining(words) });
  expect(() => jb2Writer.code(raster, options)).toThrow(refusal);
});
