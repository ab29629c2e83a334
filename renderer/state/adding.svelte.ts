import type { Progress, RefusedFile } from '../../main/ipc/contract.ts';
import { countOf, withFullStop } from '../../main/words.ts';
import { messageOf, wasCancelled, type Client } from '../client/client.ts';
import { upload } from '../client/upload.ts';
import type { Documents } from './documents.svelte.ts';
import type { Notices } from './notices.svelte.ts';
import type { Pages } from './pages.svelte.ts';

/** Gives the handles of the files to add, and notes in `problems` those that could not be had. */
type Gather = (signal: AbortSignal, problems: string[]) => Promise<string[]>;

/** Brings files in, a batch at a time, and holds those that wait for a password. */
export class Adding {
  readonly #client: Client;
  readonly #pages: Pages;
  readonly #notices: Notices;
  readonly #documents: Documents;
  #queue: Promise<unknown> = Promise.resolve();
  #controller = new AbortController();
  progress: Progress | undefined = $state.raw();
  locked: readonly RefusedFile[] = $state.raw([]);

  constructor(client: Client, pages: Pages, notices: Notices, documents: Documents) {
    this.#documents = documents;
    this.#client = client;
    this.#pages = pages;
    this.#notices = notices;
  }

  async fromMain(channel: 'pickFiles' | 'pickDocument' | 'takeWaitingFiles'): Promise<void> {
    const files = await this.#client.call(channel, {});
    if (files.length > 0) this.#enqueue(() => Promise.resolve(files));
  }

  recent(id: string): void {
    this.#enqueue(async () => [await this.#client.call('takeRecent', { id })]);
  }

  sample(): void {
    this.#enqueue(async () => [await this.#client.call('drawSample', {})]);
  }

  files(files: readonly File[], before?: string): void {
    if (files.length === 0) return;
    this.#enqueue(async (signal, problems) => {
      const handles: string[] = [];
      for (const [done, file] of files.entries()) {
        if (signal.aborted) break;
        this.progress = { step: 'opening', done, total: files.length };
        try {
          handles.push(await upload(this.#client, file, signal));
        } catch (error) {
          if (!wasCancelled(error)) problems.push(messageOf(error));
        }
      }
      return handles;
    }, before);
  }

  /** Gives false where the password is wrong, and the file goes on waiting. Without one, it is skipped. */
  async unlock(locked: RefusedFile, password?: string): Promise<boolean> {
    if (password === undefined) {
      this.locked = this.locked.filter((other) => other !== locked);
      await this.#client.call('discardFiles', { files: [locked.file] });
      return true;
    }
    const { document, refused } = await this.#client.call('addFiles', {
      files: [locked.file],
      password,
      before: locked.before,
    });
    if (refused.at(0)?.code === 'password') return false;
    this.locked = this.locked.filter((other) => other !== locked);
    this.#pages.show(document);
    this.#report(refused.map(({ message }) => message));
    return true;
  }

  /** Also drops the batches that wait their turn. */
  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  #enqueue(gather: Gather, before?: string): void {
    const { signal } = this.#controller;
    const done = this.#queue.then(() => this.#add(gather, before, signal)).finally(() => (this.progress = undefined));
    this.#notices.watch(done);
    this.#queue = done.catch(() => undefined);
  }

  async #add(gather: Gather, before: string | undefined, signal: AbortSignal): Promise<void> {
    const problems: string[] = [];
    this.progress = { step: 'opening', done: 0, total: 1 };
    const all = await gather(signal, problems);
    if (signal.aborted) return this.#client.call('discardFiles', { files: all });
    const onProgress = (progress: Progress): void => void (this.progress = progress);
    const files = await this.#documents.openAmong(all, { signal, onProgress });
    if (files.length === 0) {
      this.#report(problems);
      return;
    }
    // An Undo that still waited its turn would take these pages out again.
    await this.#pages.settled();
    const { document, pages, refused } = await this.#client.call('addFiles', { files, before }, { signal, onProgress });
    this.#pages.show(document);
    this.#notices.announcement = `${countOf(pages.length, 'page')} added`;
    this.locked = [...this.locked, ...refused.filter(({ code }) => code === 'password')];
    this.#report([...problems, ...refused.filter(({ code }) => code !== 'password').map(({ message }) => message)]);
  }

  #report(problems: readonly string[]): void {
    if (problems.length === 0) return;
    const comfort = this.#pages.all.length > 0 ? ['Your other pages are safe.'] : [];
    this.#notices.add({
      kind: 'error',
      title: `${problems.length === 1 ? 'A file' : countOf(problems.length, 'file')} could not be added`,
      lines: [...problems.map(withFullStop), ...comfort],
    });
  }
}
