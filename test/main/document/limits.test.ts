import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openZip } from '../../../main/document/file/archive.ts';
import { unpackDocument } from '../../../main/document/file/unpack.ts';
import { deflatedZeros } from '../../support/bombs.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** Each entry is zeros, and says that it unpacks to `claim` megabytes. */
function bomb(names: string[], megabytes: number, claim = megabytes) {
  const zip = Buffer.from(
    zipSync(Object.fromEntries(names.map((name) => [name, deflatedZeros(megabytes)])), { level: 0 }),
  );
  for (const [signature, method, size] of [
    ['PK\x03\x04', 8, 22],
    ['PK\x01\x02', 10, 24],
  ] as const) {
    for (let at = zip.indexOf(signature); at >= 0; at = zip.indexOf(signature, at + 4)) {
      zip.writeUInt16LE(8, at + method);
      zip.writeUInt32LE(claim * 2 ** 20, at + size);
    }
  }
  return zip;
}

const manifestWith = (compose: string) =>
  zipSync({
    'document.json': Buffer.from(`{"format":"huefax","version":1,"sources":[],"pages":[],"compose":${compose}}`),
  });

async function unpack(zip: Uint8Array, folder: string) {
  const path = join(scratchFolder(), 'a.huefax');
  writeFileSync(path, zip);
  return unpackDocument(await openZip(path), folder);
}

const many = (count: number) => Array.from({ length: count }, (_, at) => `originals/${at}-a`);
const LIST = JSON.stringify({
  format: 'huefax',
  version: 1,
  pages: [],
  sources: many(20_001).map((entry) => ({ id: entry, name: 'a', entry })),
});

test.for([
  ['128 MB for its list of pages', () => bomb(['document.json'], 130)],
  ['2 GB for an original', () => bomb(many(1), 2060)],
  ['2 GB plus 20 times its own size', () => bomb(many(3), 1000)],
  ['64 levels', () => manifestWith('['.repeat(70) + ']'.repeat(70))],
  ['5 million', () => manifestWith(`[${'[],'.repeat(5e6)}0]`)],
  ['20000', () => zipSync({ 'document.json': Buffer.from(LIST) })],
] as const)('a document past the limit of %s is refused, and leaves nothing behind', async ([limit, make]) => {
  const folder = scratchFolder();
  const refusal = { code: 'limit', message: expect.stringContaining(`limit of ${limit}`) };
  await expect(unpack(make(), folder)).rejects.toMatchObject(refusal);
  expect(readdirSync(folder)).toEqual([]);
});

test('brackets in text do not count as nesting', async () => {
  const { manifest } = await unpack(manifestWith(JSON.stringify(`"\\${'['.repeat(99)}`)), scratchFolder());
  expect(manifest?.version).toBe(1);
});

test('a part that runs far past its stated size is damaged, and is not unpacked further', async () => {
  const { originals } = await unpack(bomb(many(1), 500, 1), scratchFolder());
  expect(originals[0].condition).toBe('damaged');
  expect(statSync(originals[0].file.path).size).toBeLessThan(2 ** 25);
});
