import type { LeftWorkView, Opening, Replaced } from '../../main/ipc/contract.ts';
import { countOf, withFullStop } from '../../main/words.ts';
import { messageOf, wasCancelled, type CallOptions } from '../client/client.ts';
import { download } from '../client/download.ts';
import { formatBytes } from '../text/format.ts';
import type { Studio } from './studio.svelte.ts';

export type UnsavedAnswer = 'save' | 'discard' | 'cancel';

/** An original of the document being opened. */
interface LockedOriginal {
  readonly name: string;
  /** Gives false where the password is wrong. Without one, the original is left out. */
  readonly unlock: (password?: string) => Promise<boolean>;
}

/** New, Open, Save and recovery, with the questions that they ask. */
export class Documents {
  readonly #studio: Studio;
  /** Set while "Save the changes?" waits for its answer. */
  answerUnsaved: ((answer: UnsavedAnswer) => void) | undefined = $state.raw();
  locked: LockedOriginal | undefined = $state.raw();
  leftWork: readonly LeftWorkView[] = $state.raw([]);
  saving = $state(false);
  /** True from the start too, until it is known whether there is work to offer back. */
  opening = $state(true);

  constructor(studio: Studio) {
    this.#studio = studio;
    studio.notices.watch(this.#findLeftWork().finally(() => (this.opening = false)));
  }

  get inDialog(): boolean {
    return this.opening || this.answerUnsaved !== undefined || this.leftWork.length > 0;
  }

  /** Gives whether it was saved. */
  async save(ask: boolean): Promise<boolean> {
    const { client, pages, notices } = this.#studio;
    this.saving = true;
    try {
      await this.#studio.settled();
      const saved = await client.call('saveDocument', { ask });
      if (!saved) return false;
      const { names, bytes, download: href } = saved.delivery;
      pages.show(saved.document);
      if (href !== undefined) download(href);
      notices.add({ kind: 'success', title: 'Saved', lines: [`${names[0]} · ${formatBytes(bytes)}`] });
      return true;
    } catch (error) {
      const lines = [withFullStop(messageOf(error)), 'Your work is still here. Try Save as, in another folder.'];
      notices.add({ kind: 'error', title: 'The document was not saved', lines });
      return false;
    } finally {
      this.saving = false;
    }
  }

  async startNew(): Promise<void> {
    if (await this.#mayReplace()) this.#show(await this.#studio.client.call('newDocument', {}));
  }

  /** Opens the first of the files that is a document, and gives those that are not documents. */
  async openAmong(files: readonly string[], options: CallOptions): Promise<string[]> {
    const { client, notices } = this.#studio;
    const found = await client.call('findDocuments', { files: [...files] });
    if (found.length === 0) return [...files];
    const [{ file }, ...others] = found;
    const agreed = await this.#mayReplace();
    await client.call('discardFiles', { files: agreed ? others.map((other) => other.file) : [...files] });
    if (!agreed) return [];
    await this.#open(() => client.call('openDocument', { file }, options));
    if (others.length > 0) {
      const lines = others.map(({ name }) => `${name} was not opened.`);
      notices.add({ kind: 'warning', title: 'One document is open at a time', lines });
    }
    return files.filter((handle) => !found.some((document) => document.file === handle));
  }

  /** Whatever else was left is offered again at the next start. */
  async recover({ id }: LeftWorkView): Promise<void> {
    this.leftWork = [];
    if (await this.#mayReplace()) await this.#open(() => this.#studio.client.call('recoverWork', { id }));
  }

  async discard(work: LeftWorkView): Promise<void> {
    await this.#studio.client.call('discardWork', { id: work.id });
    this.leftWork = this.leftWork.filter((other) => other !== work);
  }

  async #findLeftWork(): Promise<void> {
    const { work, foundNewer } = await this.#studio.client.call('leftWork', {});
    this.leftWork = work;
    if (!foundNewer) return;
    const lines = ['It is left as it is. Start the newer Huefax to recover it.'];
    this.#studio.notices.add({ kind: 'warning', title: 'A newer Huefax left unsaved work', lines });
  }

  async #mayReplace(): Promise<boolean> {
    await this.#studio.settled();
    if (!this.#studio.pages.document.unsaved) return true;
    const answer = await new Promise<UnsavedAnswer>((resolve) => (this.answerUnsaved = resolve));
    this.answerUnsaved = undefined;
    return answer === 'save' ? this.save(false) : answer === 'discard';
  }

  async #open(begin: () => Promise<Opening>): Promise<void> {
    this.opening = true;
    try {
      let step = await begin();
      while ('locked' in step) step = await this.#askPassword(step.locked);
      this.#show(step);
    } catch (error) {
      const lines = [withFullStop(messageOf(error))];
      if (!wasCancelled(error))
        this.#studio.notices.add({ kind: 'error', title: 'The document was not opened', lines });
    } finally {
      this.locked = undefined;
      this.opening = false;
    }
  }

  #askPassword(name: string): Promise<Opening> {
    return new Promise((resolve, reject) => {
      const unlock = async (password?: string): Promise<boolean> => {
        const step = await this.#studio.client.call('unlockOriginal', { password }).catch(reject);
        if (step && 'locked' in step && step.wrongPassword) return false;
        if (step) resolve(step);
        return true;
      };
      this.locked = { name, unlock };
    });
  }

  #show({ document, choices, problems }: Replaced): void {
    const { pages, settings, notices, viewport } = this.#studio;
    settings.choices = choices;
    pages.show(document);
    pages.goTo(0);
    viewport.fit();
    notices.announcement = `${document.name ?? 'Untitled document'}, ${countOf(document.pages.length, 'page')}`;
    if (problems.length === 0) return;
    const lines = [...problems, 'What could be read is here. The stored copy has not been changed.'];
    notices.add({ kind: 'warning', title: 'The document did not open whole', lines });
  }
}
