// What a parser lets through must not trip the steps after it: these go on to a finished picture or file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { recipeOf } from '../../../main/document/document.ts';
import { openZip } from '../../../main/document/file/archive.ts';
import { assemble, openOriginal } from '../../../main/document/file/assemble.ts';
import { removeFiles, unpackDocument } from '../../../main/document/file/unpack.ts';
import { createEngine } from '../../../main/engine/create.ts';
import type { Engine } from '../../../main/engine/engine.ts';
import { mutatedJson, pick } from '../../support/mutate.ts';
import type { Target } from '../case.ts';
import { FAX_FILES, isSmall } from './fax-files.ts';
import { documents, IMPORTS } from './imports.ts';

/** A new one for each case, since an engine keeps the files that it has opened. */
async function withEngine(work: (engine: Engine) => Promise<unknown>) {
  const engine = createEngine({ inProcess: true });
  await work(engine).finally(() => engine.close());
}

const SOURCES = [
  ...['tiff-bilevel', 'tiff-colour', 'tiff-layers', 't43', 't44', 'jpeg', 'jbig2', 'sff'].map(
    (name) => FAX_FILES[name],
  ),
  IMPORTS.jfif,
  IMPORTS.pdf,
];
const SETTINGS = { container: 'tiff', coding: 'mmr', dpi: { x: 50, y: 50 } } as const;

export const WHOLE_WAY: Record<string, Target> = {
  convert: {
    samples: async () => (await Promise.all(SOURCES.map((target) => target.samples()))).flat(),
    read: (data, { folder }) =>
      withEngine(async (engine) => {
        const source = { path: join(folder, 'input'), name: 'input' };
        writeFileSync(source.path, data);
        const [page] = (await engine.describe(source)).pages;
        if (isSmall(page)) await engine.export([{ source, index: 0, turns: 0 }], SETTINGS, join(folder, 'output.tif'));
      }),
    quick: 8,
  },
  'huefax-edits': {
    samples: documents,
    mutate(sample, random) {
      const entries = unzipSync(sample);
      const changed = { ...entries, 'document.json': mutatedJson(entries['document.json'], random) };
      return Buffer.from(zipSync(changed, { level: 0, mtime: new Date(2000, 0, 1) }));
    },
    read: (data, { folder, random }) =>
      withEngine(async (engine) => {
        writeFileSync(join(folder, 'input'), data);
        const unpacked = await unpackDocument(await openZip(join(folder, 'input')), folder);
        try {
          const opened = new Map();
          for (const original of unpacked.originals) opened.set(original.id, await openOriginal(engine, original, {}));
          const { document } = assemble(unpacked, opened);
          if (document.pages.length > 0) await engine.thumbnail(recipeOf(document, pick(random, document.pages)), 100);
        } finally {
          await removeFiles(unpacked.originals.map(({ file }) => file));
        }
      }),
    quick: 3,
  },
};
