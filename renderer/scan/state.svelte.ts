import type { PageView, ScanCommandId, ScanProfile, ScanProfiles } from '../../main/ipc/contract.ts';
import type { DocumentView, ScanRun, ScanTrouble } from '../../main/ipc/contract.ts';
import { countOf, withFullStop } from '../../main/words.ts';
import type { Action } from '../state/actions.ts';
import type { Studio } from '../state/studio.svelte.ts';

/** The paper that one press of Scan is about, through every run that it takes. Pages are ids. */
export interface Stack {
  readonly profile: ScanProfile;
  /** By hand: the fronts are done, and the backs are going through. */
  readonly turnedOver: boolean;
  readonly fronts: readonly string[];
  readonly backs: readonly string[];
  readonly notes: readonly string[];
}

export type Question =
  /** `halfSheet`: a front came without its back. */
  | { readonly kind: 'trouble'; readonly stack: Stack; readonly trouble: ScanTrouble; readonly halfSheet: boolean }
  | { readonly kind: 'turn' | 'pair'; readonly stack: Stack };

const stackOf = (profile: ScanProfile): Stack => ({ profile, turnedOver: false, fronts: [], backs: [], notes: [] });

const joined = (earlier: readonly string[], later: readonly string[]): string[] => [
  ...earlier,
  ...later.filter((note) => !earlier.includes(note)),
];

function withRun(stack: Stack, { pages, notes }: ScanRun): Stack {
  const ids = (backs: boolean): string[] =>
    pages.filter(({ back }) => (back || stack.turnedOver) === backs).map(({ id }) => id);
  return {
    ...stack,
    fronts: [...stack.fronts, ...ids(false)],
    backs: [...stack.backs, ...ids(true)],
    notes: joined(stack.notes, notes),
  };
}

/** Scanning from the press of Scan to the last question. Main runs the device; this leads the person. */
export class Scanning {
  readonly #studio: Studio;
  readonly #ready: Promise<void>;
  /** Held back while another dialog is open, or text is being typed on a page. */
  #waiting: Question | 'blanks' | undefined = $state.raw();
  #stopFollowing = new AbortController();
  /** Gives the last run's notes, once its pages are cleaned. */
  #followed: Promise<readonly string[]> = Promise.resolve([]);
  #lastBacks: readonly string[] = $state.raw([]);
  /** The last used comes first. */
  profiles: readonly ScanProfile[] = $state.raw([]);
  settingsOpen = $state(false);
  /** Until its last page is cleaned. */
  run: ScanRun | undefined = $state.raw();
  /** What came before this run. */
  stack: Stack | undefined = $state.raw();
  question: Question | undefined = $state.raw();
  readonly actions: Readonly<Record<ScanCommandId, Action>>;

  constructor(studio: Studio) {
    this.#studio = studio;
    const { client, notices } = studio;
    const idle = (): boolean => !this.run && !this.#waiting;
    this.actions = {
      scan: { enabled: idle, run: () => notices.watch(this.#scanAsLast()) },
      scanSettings: { enabled: idle, run: () => notices.watch(this.#ready.then(() => (this.settingsOpen = true))) },
      stopScan: { enabled: () => this.run !== undefined, run: () => notices.watch(client.call('cancelScan', {})) },
      turnBacks: { enabled: () => this.present(this.#lastBacks).length > 0, run: () => this.#turnBacks() },
    };
    this.#ready = client.call('scanProfiles', {}).then(({ profiles }) => void (this.profiles = profiles));
    notices.watch(this.#ready.then(() => this.#rejoin()));
  }

  get inDialog(): boolean {
    return this.settingsOpen || this.question !== undefined;
  }

  /** Run in an effect. */
  askWhenFree(): void {
    if (!this.#waiting || this.#studio.inDialog || this.#studio.compose.typing.entry) return;
    const waiting = this.#waiting;
    this.#waiting = undefined;
    if (waiting === 'blanks') this.#studio.run('removeBlank');
    else this.question = waiting;
  }

  /** Those of the pages that are still in the document, in its order. */
  present(ids: readonly string[]): PageView[] {
    return this.#studio.pages.all.filter(({ id }) => ids.includes(id));
  }

  /** Where they cannot be stored, they still hold until the window closes. */
  keep({ profiles, problem }: ScanProfiles, fallback = this.profiles): void {
    this.profiles = problem === undefined ? profiles : fallback;
    if (problem === undefined) return;
    this.#studio.notices.add({ kind: 'warning', title: 'Scan settings are not saved', lines: [withFullStop(problem)] });
  }

  start(profile: ScanProfile): void {
    if (this.run) return;
    this.settingsOpen = false;
    this.#remember(profile);
    this.goOn(stackOf(profile), false);
  }

  goOn(stack: Stack, resumed = true): void {
    const { profile, turnedOver } = stack;
    const begun = this.#studio.client.call('beginScan', { profile, turnedOver, resumed });
    this.#studio.notices.watch((this.#followed = this.#follow(stack, begun)));
  }

  /** The paper that was to go through has done so, or the person says that it has. */
  afterFeeding(stack: Stack): void {
    if (stack.profile.source !== 'manual' || stack.fronts.length === 0) this.finish(stack);
    else this.#ask({ kind: stack.backs.length > 0 ? 'pair' : 'turn', stack });
  }

  async pair(stack: Stack, order: string[], turnBacks: boolean): Promise<void> {
    const upsideDown = turnBacks ? [...stack.backs] : [];
    if (turnBacks !== stack.profile.turnBacks) this.#remember({ ...stack.profile, turnBacks });
    this.question = undefined;
    await this.#studio.pages.edit(() => ({ kind: 'interleave', pages: order, upsideDown }));
    this.finish(stack);
  }

  finish(stack: Stack): void {
    this.question = undefined;
    // A failure to follow has been told of already.
    void this.#followed.then(
      (notes) => this.#sumUp(stack, notes),
      () => undefined,
    );
  }

  /** Blank pages are asked about last, since pairing fronts with backs needs them. */
  #sumUp({ profile, fronts, backs, notes: earlier }: Stack, later: readonly string[]): void {
    const scanned = this.present([...fronts, ...backs]);
    if (scanned.length === 0) return;
    const notes = joined(earlier, later);
    const cropped = scanned.filter(({ compose }) => compose?.crop ?? compose?.corners).length;
    const turn = { label: 'Turn the backs', run: () => this.#studio.run('turnBacks') };
    this.#lastBacks = backs;
    this.#studio.notices.add({
      kind: notes.length > 0 ? 'warning' : 'success',
      title: `${countOf(scanned.length, 'page')} scanned`,
      lines: cropped > 0 ? [...notes, `${cropped} cropped and straightened.`] : notes,
      ...(profile.source === 'duplex' && backs.length > 0 && { action: turn }),
    });
    if (scanned.some(({ compose }) => compose?.blank)) this.#waiting = 'blanks';
  }

  async #scanAsLast(): Promise<void> {
    await this.#ready;
    const last = this.profiles.at(0);
    if (last) this.start(last);
    else this.settingsOpen = true;
  }

  #remember(profile: ScanProfile): void {
    const { client, notices } = this.#studio;
    notices.watch(client.call('useScanProfile', { profile }).then((kept) => this.keep(kept, [profile])));
  }

  #turnBacks(): void {
    this.#studio.edit(() => ({ kind: 'rotate', pages: this.present(this.#lastBacks).map(({ id }) => id), turns: 2 }));
  }

  #ask(question: Question): void {
    [this.question, this.#waiting] = [undefined, question];
  }

  /** A browser's tab may be reloaded in mid-scan. */
  async #rejoin(): Promise<void> {
    const { client, pages } = this.#studio;
    const { value, document } = await client.call('watchScan', { after: -1, document: pages.document.revision });
    if (document) pages.show(document);
    if (value && value.step !== 'ended' && !this.run) await (this.#followed = this.#follow(stackOf(value.profile)));
  }

  async #follow(before: Stack, begun?: Promise<unknown>): Promise<readonly string[]> {
    const { client, pages } = this.#studio;
    this.#stopFollowing.abort();
    const { signal } = (this.#stopFollowing = new AbortController());
    let run: ScanRun = { profile: before.profile, step: 'connecting', pages: [], uncleaned: 0, notes: [] };
    [this.question, this.stack, this.run] = [undefined, before, run];
    try {
      await begun;
      for (let after = -1; run.step !== 'ended' || run.uncleaned > 0;) {
        const polled = await client.call('watchScan', { after, document: pages.document.revision }, { signal });
        if (signal.aborted) break;
        if (polled.document) this.#show(polled.document, before.fronts.length + run.pages.length > 0);
        const wasRunning = run.step !== 'ended';
        [after, run] = [polled.revision, polled.value ?? run];
        this.run = run;
        if (wasRunning && run.step === 'ended') this.#afterRun(withRun(before, run), run);
      }
    } finally {
      if (!signal.aborted) [this.stack, this.run] = [undefined, undefined];
    }
    return run.notes;
  }

  /** Only a stack's first page takes the selection: the person may be at work on a page while the others come. */
  #show(document: DocumentView, keepsSelection: boolean): void {
    const { pages } = this.#studio;
    const { selection } = pages;
    pages.show(document);
    const stillThere = selection.ids.size > 0 && [...selection.ids].every((id) => pages.order.includes(id));
    if (keepsSelection && stillThere) pages.selection = selection;
  }

  #afterRun(stack: Stack, { trouble, pages }: ScanRun): void {
    const halfSheet = stack.profile.source === 'duplex' && pages.at(-1)?.back === false;
    if (!trouble) this.afterFeeding(stack);
    else if (trouble.fault !== 'cancelled' || stack.fronts.length > 0) {
      this.#ask({ kind: 'trouble', stack, trouble, halfSheet });
    }
  }
}
