import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openJbig2 } from '../../../codec/jbig2/decode.ts';
import { readFileSegments } from '../../../codec/jbig2/read/segments.ts';
import { checkJbig2 } from '../../../codec/jbig2/t89/check.ts';
import { writeSegments } from '../../../codec/jbig2/write/file.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../support/pictures.ts';
import { CORPUS, corpusFile, failureOf, firstPage } from './streams.ts';

const expected = (path: string) => fingerprint(parseNetpbm(corpusFile(path)));
const serenityNames = () => readdirSync(join(CORPUS, 'serenity')).filter((name) => name.startsWith('bitmap'));

test("every one of SerenityOS's streams decodes to its picture", (context) => {
  needs(context, CORPUS);
  const picture = expected('serenity/expected/bitmap.pbm');
  const names = serenityNames();
  expect(names.length).toBeGreaterThan(100);
  for (const name of names) expect(fingerprint(firstPage(corpusFile(`serenity/${name}`)).bitmap), name).toBe(picture);
});

test('the checker faults them only for flags that they do leave wrong', (context) => {
  needs(context, CORPUS);
  for (const name of serenityNames()) {
    const clauses = new Set(checkJbig2(corpusFile(`serenity/${name}`)).map(({ clause }) => clause));
    // Those with refinement regions do not say so in the page flags; one picks a table for aggregates that it lacks.
    const refines = /-refine(-|\.)/.test(name);
    const others = name.includes('symhuffcustom') ? ['T.88 7.4.2.1.1', 'T.88 7.3.1'] : [];
    expect([...clauses], name).toEqual(refines ? ['T.88 7.4.8.5'] : others);
  }
});

test('their segment headers are written again byte for byte', (context) => {
  needs(context, CORPUS);
  // One stream uses the long page field for a small number, which the writer never does.
  for (const name of serenityNames().filter((other) => !other.includes('p32'))) {
    const file = corpusFile(`serenity/${name}`);
    const { segments, organisation, statedPageCount } = readFileSegments(file);
    const again = writeSegments(segments, organisation, { unknownPageCount: statedPageCount === undefined });
    expect(file.equals(again), name).toBe(true);
  }
});

test.for([
  ['serenity/annex-h.jbig2', [3, 1, 2]],
  ['itu/codeStreamTest1_TT1.jb2', [2, 3]],
  ['itu/codeStreamTest1_TT3.jb2', [1]],
  ['itu/codeStreamTest1_TT4.jb2', [1]],
  ['itu/codeStreamTest1_TT7.jb2', [1]],
  ['itu/F01_200_TT9.jb2', [1]],
  ['itu/F01_200_TT10.jb2', [1]],
] as const)('%s, pages %j', ([path, numbers], context) => {
  needs(context, CORPUS);
  const { pages } = openJbig2(corpusFile(path));
  for (const number of numbers) {
    const picture = path.replace('/', '/expected/').replace(/\.\w+$/, `-page${number}.pbm`);
    expect(fingerprint(pages[number - 1].decode().bitmap)).toBe(expected(picture));
  }
});

test.for([
  ['codeStreamTest1_TT1', 'segment 3 (text region)', "its run code lengths are a place out from Annex H's"],
  ['codeStreamTest1_TT2', 'segment 1 (symbol dictionary)', 'BMSIZE has 8 bits where Table B.1 gives it 4'],
  ['codeStreamTest1_TT5', 'segment 2 (symbol dictionary)', 'RA1 lies on the pixel being decoded'],
  ['codeStreamTest2_TT6', 'segment 2 (text region)', 'it has strips of 4 but no CURT'],
  ['codeStreamTest3_TT8', 'segment 2 (text region)', 'it has strips of 4 but no CURT'],
])('%s is refused at %s: %s', ([name, segment], context) => {
  needs(context, CORPUS);
  expect(failureOf(() => firstPage(corpusFile(`itu/${name}.jb2`)))?.message).toContain(segment);
});

test("the ITU's colour sample, once mended, has the colours of its picture", (context) => {
  needs(context, CORPUS, 'pngtopnm');
  const { segments } = readFileSegments(new Uint8Array(corpusFile('itu/codeStreamTest3_TT8.jb2')));
  const [page, dictionary, text, , end] = segments;
  // Strips of 1 have no CURT, but put the text a row down. The generic region, which inks the background, is dropped.
  text.data[18] &= ~0x0c;
  text.data[7] = page.data[7] = 9;
  const { colours } = firstPage(writeSegments([page, dictionary, text, end], 'sequential'));
  const picture = parseNetpbm(run('pngtopnm', [join(CORPUS, 'itu/expected/codeStreamTest3_TT8-page1.png')]));
  expect(colours && toRgb(colours).data.subarray(38 * 3)).toEqual(picture.data);
});
