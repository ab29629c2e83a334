import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import { recipeOf } from '../document/document.ts';
import type { Engine } from '../engine/engine.ts';
import { CATALOGUE } from '../export/catalogue.ts';
import type { CallContext, RequestOf, ResultOf } from '../ipc/contract.ts';
import { stemOf, type Host } from './host.ts';
import type { OpenDocument } from './open-document.ts';

interface Parts {
  readonly engine: Engine;
  readonly host: Host;
  readonly document: OpenDocument;
  readonly workFolder: string;
}

/** Codes into the work folder and hands the result to the host, so the engine never reads a person's name as a pattern. */
export async function exportPages(
  { engine, host, document, workFolder }: Parts,
  { pages: ids, settings }: RequestOf<'export'>,
  { signal, onProgress }: CallContext,
): Promise<ResultOf<'export'>> {
  const snapshot = document.present;
  const chosen = new Set(ids);
  const pages = snapshot.pages.filter((page) => chosen.has(page.id));
  if (pages.length !== chosen.size) throw new HuefaxError('usage', 'some of those pages are no longer in the document');
  const container = CATALOGUE.containers.find(({ id }) => id === settings.container);
  if (!container) throw new HuefaxError('usage', `there is no file type "${settings.container}"`);

  const recipes = pages.map((page) => recipeOf(snapshot, page, pages));
  const { extension } = container;
  const fileCount = container.multipage ? 1 : pages.length;
  const { name } = document.work.file;
  // Unlike an original's own name, so that accepting it does not replace the original.
  const stem = `${stemOf(name ?? recipes[0].source.name)} fax`;
  const destination = await host.chooseDestination({ stem, extension, kind: container.label, fileCount });
  if (!destination) return undefined;

  onProgress({ step: 'coding', done: 0, total: pages.length });
  const folder = await mkdtemp(join(workFolder, 'export-'));
  try {
    const target = join(folder, `${fileCount > 1 ? 'page-%d' : 'pages'}${extension}`);
    const { files } = await engine.export(recipes, settings, target, { signal, onProgress });
    if (signal.aborted) throw new HuefaxError('cancelled', 'the export was cancelled');
    const delivery = await destination.deliver(files.map((file) => file.path));
    if (!delivery) return undefined;
    document.markExported(snapshot, pages);
    return { delivery, document: document.view() };
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
