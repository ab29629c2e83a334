import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import { EMPTY_DOCUMENT } from '../document/document.ts';
import { openZip, type Archive } from '../document/file/archive.ts';
import { assemble, openOriginal, type LoadedDocument, type Opened } from '../document/file/assemble.ts';
import { DOCUMENT_EXTENSION, isDocumentFile } from '../document/file/signature.ts';
import { removeFiles, unpackDocument, type Unpacked } from '../document/file/unpack.ts';
import { writeDocument } from '../document/file/write.ts';
import { asHuefaxError, naming } from '../engine/failure.ts';
import { choicesFor } from '../export/catalogue.ts';
import type { CallContext, Handlers, Opening, Replaced } from '../ipc/contract.ts';
import type { DOCUMENT_CHANNELS } from '../ipc/documents.ts';
import type { Autosave, DocumentFile, LeftWork } from '../store/autosave.ts';
import { noteRecent, recentPaths } from '../store/recent-files.ts';
import { stemOf } from './host.ts';
import type { HandlerParts } from './parts.ts';

/** A document part of the way in, which may have to wait for passwords. */
interface Pending {
  readonly name: string;
  readonly unpacked: Unpacked;
  readonly opened: Map<string, Opened>;
  readonly finish: (loaded: LoadedDocument) => Promise<Replaced>;
}

const idOf = (path: string): string => createHash('sha256').update(path).digest('base64url');

/** What is left of a damaged document must not be saved over it unasked. */
const salvaged = (name: string): DocumentFile => ({ name: `${stemOf(name)} (recovered)${DOCUMENT_EXTENSION}` });

export function documentHandlers(
  { engine, host, intake, document, preferences, workFolder }: HandlerParts,
  autosave: Autosave,
): Pick<Handlers, keyof typeof DOCUMENT_CHANNELS> {
  let pending: Pending | undefined;
  let claiming: Promise<void> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  /** Replacing a document removes the files that saving it reads. */
  function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = queue.then(work);
    queue = result.catch(() => undefined);
    return result;
  }

  function remember(path: string | undefined): void {
    if (path === undefined) return;
    noteRecent(preferences, path);
    host.showRecent(path);
  }

  async function replace(loaded: LoadedDocument, file: DocumentFile, isSaved: boolean): Promise<Replaced> {
    const choices = choicesFor(loaded.settings ?? document.settings);
    await document.replace({ document: loaded.document, settings: choices.settings, file }, isSaved);
    return { document: document.view(), choices, problems: loaded.problems };
  }

  async function dropPending(): Promise<void> {
    const files = pending?.unpacked.originals.map(({ file }) => file) ?? [];
    pending = undefined;
    await removeFiles(files);
  }

  /** `password` is for the first original that is not yet open. */
  async function goOn(current: Pending, { signal, onProgress }: CallContext, password?: string): Promise<Opening> {
    const { name, unpacked, opened, finish } = current;
    const waiting = unpacked.originals.filter(({ id }) => !opened.has(id));
    try {
      for (const [at, original] of waiting.entries()) {
        onProgress({ step: 'opening', done: opened.size, total: unpacked.originals.length });
        const tried = at === 0 ? password : undefined;
        try {
          opened.set(original.id, await openOriginal(engine, original, { password: tried, signal }));
        } catch (error) {
          if (asHuefaxError(error).code !== 'password') throw error;
          return { locked: original.file.name, wrongPassword: tried !== undefined };
        }
      }
      const loaded = await naming(name, () => Promise.resolve(assemble(unpacked, opened)));
      pending = undefined;
      return await finish(loaded);
    } catch (error) {
      await dropPending();
      throw error;
    }
  }

  function begin(
    name: string,
    archive: () => Archive | Promise<Archive>,
    finish: Pending['finish'],
    context: CallContext,
  ): Promise<Opening> {
    return inTurn(async () => {
      await dropPending();
      const unpacked = await naming(name, async () => unpackDocument(await archive(), workFolder, context.signal));
      pending = { name, unpacked, opened: new Map(), finish };
      return goOn(pending, context);
    });
  }

  function leftWork(id: string): LeftWork {
    const work = autosave.left.find((candidate) => candidate.id === id);
    if (!work) throw new HuefaxError('usage', 'that work is no longer on offer');
    return work;
  }

  return {
    pickDocument: async () => (await host.pickFiles('document')).map((path) => intake.offer(path)),
    recentFiles: () =>
      recentPaths(preferences).map((path) => ({
        id: idOf(path),
        name: basename(path),
        folder: basename(dirname(path)),
      })),
    takeRecent({ id }) {
      const path = recentPaths(preferences).find((candidate) => idOf(candidate) === id);
      if (path === undefined) throw new HuefaxError('usage', 'that file is no longer among the recent ones');
      return intake.offer(path);
    },
    async findDocuments({ files }) {
      const found: { file: string; name: string }[] = [];
      for (const file of files) {
        const { name, path, origin } = intake.locate(file);
        if (await isDocumentFile(origin ?? path, name)) found.push({ file, name });
      }
      return found;
    },
    openDocument({ file }, context) {
      const { name, path, origin } = intake.locate(file);
      const finish = (loaded: LoadedDocument): Promise<Replaced> => {
        remember(origin);
        const isWhole = loaded.problems.length === 0;
        return replace(loaded, isWhole ? { name, path: origin } : salvaged(name), isWhole);
      };
      return begin(name, () => openZip(origin ?? path), finish, context).finally(() => intake.discard(file));
    },
    unlockOriginal: ({ password }, context) =>
      inTurn(() => {
        const current = pending;
        const locked = current?.unpacked.originals.find(({ id }) => !current.opened.has(id));
        if (!current || !locked) throw new HuefaxError('usage', 'no document is waiting for a password');
        if (password === undefined) current.opened.set(locked.id, { problem: `${locked.file.name} stayed locked.` });
        return goOn(current, context, password);
      }),
    newDocument: () =>
      inTurn(() => replace({ document: EMPTY_DOCUMENT, settings: preferences.get().export, problems: [] }, {}, true)),
    saveDocument: ({ ask }) =>
      inTurn(async () => {
        const { document: snapshot, settings, file } = document.work;
        if (snapshot.pages.length === 0) throw new HuefaxError('usage', 'there are no pages to save');
        const stem = stemOf(file.name ?? snapshot.sources[snapshot.pages[0].source].file.name);
        const saved = await host.saveDocument({
          name: stem + DOCUMENT_EXTENSION,
          path: file.path,
          ask,
          scratchPath: join(workFolder, `download${DOCUMENT_EXTENSION}`),
          write: (path) => writeDocument(path, snapshot, settings),
        });
        if (!saved) return undefined;
        const { delivery, path } = saved;
        document.markSaved({ document: snapshot, settings, file: { name: delivery.names[0], path } });
        remember(path);
        return { delivery, document: document.view() };
      }),
    async leftWork() {
      await (claiming ??= autosave.claimLeftWork());
      const work = autosave.left.map(({ id, title, pageCount, time }) => ({ id, title, pageCount, time }));
      return { work, foundNewer: autosave.foundNewer };
    },
    recoverWork({ id }, context) {
      const work = leftWork(id);
      const finish = async (loaded: LoadedDocument): Promise<Replaced> => {
        const isWhole = loaded.problems.length === 0;
        const replaced = await replace(loaded, isWhole ? work.file : salvaged(work.title), false);
        // The old copy goes only once the new one holds all of it.
        if (isWhole && replaced.document.autosaveProblem === undefined) autosave.discard(work);
        else autosave.passOver(work);
        return replaced;
      };
      return begin(work.title, () => autosave.archiveOf(work), finish, context);
    },
    discardWork({ id }) {
      autosave.discard(leftWork(id));
    },
  };
}
