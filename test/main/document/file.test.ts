import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { PDFDocument } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { withStoredSettings } from '../../../main/cli/inputs.ts';
import { EMPTY_DOCUMENT } from '../../../main/document/document.ts';
import { writeDocument } from '../../../main/document/file/write.ts';
import { needs, run } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { pageBytes, pageNamesOf, startStudio } from './support.ts';

const PAGES = { 'a.pbm': pageBytes(1), 'b.pbm': pageBytes(2), 'c.pbm': pageBytes(3) };
const ALL = Object.keys(PAGES);

/** Three pages, the second turned. */
async function savedDocument() {
  const studio = await startStudio();
  const { pages } = await studio.add(PAGES);
  await studio.call('edit', { edit: { kind: 'rotate', pages: [pages[1].id], turns: 1 } });
  return { ...studio, bytes: await studio.save() };
}

function rewritten(bytes: Uint8Array, change: (json, entries: Record<string, Uint8Array>) => void) {
  const entries = unzipSync(bytes);
  const json = JSON.parse(strFromU8(entries['document.json']));
  change(json, entries);
  return zipSync({ ...entries, 'document.json': strToU8(JSON.stringify(json)) });
}

const zeroed = (bytes: Buffer, start: number, end: number) => Buffer.from(bytes).fill(0, start, end);
const turnsOf = ({ pages }) => pages.map(({ turns }) => turns);

describe('saving and opening', () => {
  test('another studio gets the same pages, settings and export, and saves the same bytes', async () => {
    const first = await savedDocument();
    const settings = { container: 'tiff', coding: 'mmr', paper: 'keep' };
    expect((await first.call('choose', { settings })).document.unsaved).toBe(true);
    const bytes = await first.save();
    const second = await startStudio();
    const { document, choices, problems } = await second.open(bytes, 'named anything');
    expect([pageNamesOf(document), turnsOf(document), problems]).toEqual([ALL, [0, 1, 0], []]);
    expect([choices.settings, document.unsaved, document.undo]).toEqual([settings, false, undefined]);
    expect(Buffer.compare(await second.exported(settings), await first.exported(settings))).toBe(0);
    expect((await second.save()).equals(bytes)).toBe(true);
  });

  test('Python reads the ZIP, and finds the originals byte for byte', async (context) => {
    needs(context, 'python3');
    const path = join(scratchFolder(), 'saved.huefax');
    writeFileSync(path, (await savedDocument()).bytes);
    const script = `import sys, zipfile
z = zipfile.ZipFile(sys.argv[1]); assert z.testzip() is None
sys.stdout.buffer.write(z.read('originals/2-b.pbm'))`;
    expect(Buffer.compare(run('python3', ['-c', script, path]), PAGES['b.pbm'])).toBe(0);
  });

  test('an original that nothing uses is left out, and New removes the private copies', async () => {
    const { call, save, work } = await savedDocument();
    const { pages } = (await call('start')).document;
    await call('edit', { edit: { kind: 'remove', pages: [pages[1].id] } });
    const bytes = await save();
    const originals = ['originals/1-a.pbm', 'originals/2-c.pbm'];
    expect(Object.keys(unzipSync(bytes))).toEqual(['mimetype', 'document.json', ...originals, 'backup.json']);
    expect(strFromU8(unzipSync(bytes)['document.json'])).not.toMatch(/b\.pbm|"path"/);
    await call('newDocument');
    expect(readdirSync(work).filter((name) => name.endsWith('.pbm'))).toEqual([]);
  });

  test('a password is not stored, is asked for again, and may be skipped', async (context) => {
    needs(context, 'qpdf');
    const [pdf, plain] = [await PDFDocument.create(), join(scratchFolder(), 'plain.pdf')];
    pdf.addPage([100, 100]);
    writeFileSync(plain, await pdf.save());
    const { add, save, open, call } = await startStudio();
    const locked = run('qpdf', ['--encrypt', 'sesame', 'owner', '256', '--', plain, '-']);
    await add({ 'locked.pdf': locked, 'a.pbm': PAGES['a.pbm'] }, 'sesame');
    const bytes = await save();
    expect(Buffer.concat(Object.values(unzipSync(bytes))).includes('sesame')).toBe(false);
    expect(await open(bytes)).toEqual({ locked: 'locked.pdf', wrongPassword: false });
    expect(await call('unlockOriginal', { password: 'no' })).toEqual({ locked: 'locked.pdf', wrongPassword: true });
    expect((await call('unlockOriginal', { password: 'sesame' })).document.pages).toHaveLength(2);
    await open(bytes);
    const { document, problems } = await call('unlockOriginal');
    expect([pageNamesOf(document), problems]).toEqual([
      ['a.pbm'],
      ['locked.pdf stayed locked.', 'Page 1 is left out.'],
    ]);
  });

  test('a save that fails leaves the old file, and nothing beside it', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'old.huefax'), 'precious');
    const sources = { gone: { file: { name: 'gone', path: join(folder, 'gone') } } };
    const document = { ...EMPTY_DOCUMENT, sources, pages: [{ id: 'p', source: 'gone', index: 0, turns: 0 }] };
    await expect(writeDocument(join(folder, 'old.huefax'), document, {})).rejects.toMatchObject({ code: 'io' });
    expect([readdirSync(folder), readFileSync(join(folder, 'old.huefax'), 'utf8')]).toEqual([
      ['old.huefax'],
      'precious',
    ]);
  });

  test('a newer version is refused by name, and the open document stays', async () => {
    const { bytes, open, call } = await savedDocument();
    await expect(open(rewritten(bytes, (json) => Object.assign(json, { version: 3, pages: 'novel' })))).rejects.toThrow(
      /^Order\.huefax: it is a version 3 document from a newer Huefax/,
    );
    expect(pageNamesOf((await call('start')).document)).toEqual(ALL);
  });

  test('names stay text, going in and coming out', async () => {
    const { add, save, open, work } = await startStudio();
    const name = '../../Prüfung 署名: "1".pbm';
    await add({ [name]: PAGES['a.pbm'] });
    const bytes = await save();
    expect(Object.keys(unzipSync(bytes))[2]).toBe('originals/1-.._.._Prüfung 署名_ _1_.pbm');
    expect(pageNamesOf((await open(bytes)).document)).toEqual([name]);

    const outside = join(scratchFolder(), 'outside.pbm');
    writeFileSync(outside, PAGES['b.pbm']);
    await expect(open(rewritten(bytes, (json) => (json.sources[0].entry = outside)))).rejects.toThrow('is missing');
    const climbing = zipSync({ '../originals/1-out.pbm': PAGES['a.pbm'] });
    expect(pageNamesOf((await open(climbing)).document)).toEqual(['out.pbm']);
    expect(existsSync(join(work, '../originals'))).toBe(false);
  });

  test('unzipped, edited in Notepad and zipped again inside a folder, it is the same document', async () => {
    const { bytes, open } = await savedDocument();
    const entries = unzipSync(bytes);
    const text = JSON.stringify(JSON.parse(strFromU8(entries['document.json'])), undefined, 2).replaceAll('\n', '\r\n');
    entries['document.json'] = Buffer.from(`\ufeff${text}`, 'utf16le');
    const inFolder = Object.entries(entries).map(([name, data]) => [`Order/${name}`, data]);
    const again = zipSync({ '__MACOSX/Order/document.json': strToU8('x'), ...Object.fromEntries(inFolder.reverse()) });
    const { document, problems } = await open(again);
    expect([pageNamesOf(document), turnsOf(document), problems]).toEqual([ALL, [0, 1, 0], []]);
  });
});

describe('damage', () => {
  const directoryAt = (bytes: Buffer) => bytes.indexOf('PK\x01\x02');
  const at = (bytes: Buffer, name: keyof typeof PAGES) => bytes.indexOf(PAGES[name]);

  test.for([
    ['the directory is lost', (bytes) => bytes.subarray(0, directoryAt(bytes)), ALL, [0, 1, 0], /^$/],
    ['the start is lost', (bytes) => zeroed(bytes, 0, 200), ALL, [0, 1, 0], /^The list .* spare copy was used\.$/],
    [
      'it is cut within an original',
      (bytes) => bytes.subarray(0, at(bytes, 'c.pbm') + 20),
      ['a.pbm', 'b.pbm'],
      [0, 1],
      /^c\.pbm.* Page 3 is left out\.$/,
    ],
    [
      'it is cut before two originals',
      (bytes) => bytes.subarray(0, bytes.indexOf('originals/2') - 30),
      ['a.pbm'],
      [0],
      /^b\.pbm is missing.* c\.pbm is missing.* Pages 2 to 3 are left out\.$/,
    ],
    [
      'some pixels of an original are wrong',
      (bytes) => zeroed(bytes, at(bytes, 'b.pbm') + 50, at(bytes, 'b.pbm') + 90),
      ALL,
      [0, 1, 0],
      /^b\.pbm is damaged: check its pages\.$/,
    ],
    [
      'the directory and both lists are lost',
      (bytes) => zeroed(bytes, 0, 200).subarray(0, bytes.indexOf('backup.json')),
      ALL,
      [0, 0, 0],
      /^The list of pages and edits is lost.* nothing is redacted\.$/,
    ],
    [
      'some entries make no sense',
      (bytes) =>
        rewritten(bytes, ({ pages }) => {
          pages[0].index = 'first';
          pages[1].compose = { marks: 7 };
          pages[2].id = pages[1].id;
        }),
      ['b.pbm', 'c.pbm'],
      [1, 0],
      /^Page 1 is lost.* Page 2 has lost its edits, so nothing is redacted\.$/,
    ],
  ] as const)('where %s, the rest comes back', async ([, damage, names, turns, said]) => {
    const { bytes, open } = await savedDocument();
    const { document, problems } = await open(damage(bytes));
    expect([pageNamesOf(document), turnsOf(document)]).toEqual([names, turns]);
    expect(new Set(document.pages.map(({ id }) => id)).size).toBe(names.length);
    expect(problems.join(' ')).toMatch(said);
    expect(document.name).toBe(problems.length > 0 ? 'Order (recovered).huefax' : 'Order.huefax');
  });

  test('an original that holds a ZIP is not taken apart when the directory is lost', async () => {
    const { add, save, open } = await startStudio();
    const pdf = await PDFDocument.create();
    pdf.addPage([100, 100]);
    const inner = (await savedDocument()).bytes;
    await add({ 'holder.pdf': Buffer.concat([await pdf.save({ useObjectStreams: false }), inner]), ...PAGES });
    const bytes = await save();
    const { document, problems } = await open(bytes.subarray(0, bytes.lastIndexOf('PK\x03\x04')));
    expect([pageNamesOf(document), problems]).toEqual([['holder.pdf', ...ALL], []]);
  });

  test('whatever is overwritten or cut, the document is whole, or says that it is not', async () => {
    const { bytes, open } = await savedDocument();
    const place = fc.nat(bytes.length - 1);
    await fc.assert(
      fc.asyncProperty(place, fc.uint8Array({ maxLength: 40 }), fc.option(place), async (start, noise, cut) => {
        const damaged = Buffer.from(bytes);
        Buffer.from(noise).copy(damaged, start);
        const outcome = await open(damaged.subarray(0, cut ?? undefined)).catch((error) => error);
        if (outcome instanceof Error) expect(outcome.code).toBe('corrupt');
        else if (outcome.problems.length === 0) expect(turnsOf(outcome.document)).toEqual([0, 1, 0]);
      }),
    );
  });
});

test.for([
  [{ container: 'tiff' }, false, { container: 'tiff', coding: 'mh', paper: 'a4' }],
  [{ container: 'tiff', coding: 't43' }, false, { container: 'tiff', coding: 't43', paper: 'a4' }],
  [
    { container: 'tiff', colour: 'palette', paper: 'letter' },
    false,
    { container: 'tiff', colour: 'palette', paper: 'letter' },
  ],
  [{ container: 'png' }, false, { container: 'png', colour: 'bw', paper: 'a4' }],
  [{ container: 'pdf', coding: 'auto' }, true, { container: 'pdf', coding: 'auto' }],
] as const)('the options %j win over stored settings', ([given, byPreset, expected]) => {
  expect(withStoredSettings(given, { container: 'tiff', coding: 'mh', paper: 'a4' }, byPreset)).toEqual(expected);
});
