import type { ContactView, Delivery, FaxBox, FaxBoxes, FaxCommandId, FaxNews } from '../../main/ipc/contract.ts';
import type { RoutesView } from '../../main/ipc/contract.ts';
import { sentence } from '../../main/words.ts';
import { messageOf } from '../client/client.ts';
import { download } from '../client/download.ts';
import type { Action } from '../state/actions.ts';
import type { Notice } from '../state/notices.svelte.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { formatBytes } from '../text/format.ts';
import { Draft } from './draft.svelte.ts';

export type FaxDialog = 'send' | 'boxes' | 'routes' | 'contacts';
/** What the Routes dialog opens at. */
export type RoutesPlace = 'sender' | 'new' | { readonly name: string };

/** Main loads the fax code at the first call, which should not hold up the window's first picture. */
const FIRST_CALL_MS = 400;
const AFTER_FAILURE_MS = 5000;
const SHOWN_AT_ONCE = 100;
const NOTHING: FaxBoxes = {
  jobs: [],
  faxes: [],
  older: { outbox: 0, inbox: 0 },
  problems: { outbox: [], inbox: [] },
  answering: [],
  news: [],
};

/** Sending and receiving. Main does the work, and goes on whatever becomes of this page. */
export class Faxing {
  readonly #studio: Studio;
  #newest = SHOWN_AT_ONCE;
  #following: AbortController | undefined;
  /** Of the last news that was told. */
  #serial: number | undefined;
  #told: readonly { readonly id: string; readonly notice: Notice }[] = [];
  /** The last is on show, and closing it goes back to the one before. */
  #dialogs: readonly FaxDialog[] = $state.raw([]);
  boxes: FaxBoxes = $state.raw(NOTHING);
  /** Why the boxes may be out of date. */
  outOfTouch: string | undefined = $state();
  /** A message can be dismissed unread, or pushed out by others. */
  hasUnreadFailure = $state(false);
  box: FaxBox = $state('outbox');
  picked: Record<FaxBox, string | undefined> = $state({ outbox: undefined, inbox: undefined });
  routes: RoutesView | undefined = $state.raw();
  routesPlace: RoutesPlace = 'new';
  contacts: readonly ContactView[] = $state.raw([]);
  draft: Draft | undefined = $state.raw();
  readonly actions: Readonly<Record<FaxCommandId, Action>>;

  constructor(studio: Studio) {
    this.#studio = studio;
    const { notices, pages } = studio;
    const always = (run: () => void): Action => ({ enabled: () => true, run });
    this.actions = {
      send: {
        // Half a stack must not go.
        enabled: () => pages.all.length > 0 && !studio.scanning.run && !studio.adding.progress,
        run: () => notices.watch(this.#beginSending()),
      },
      outbox: always(() => this.showBox('outbox')),
      inbox: always(() => this.showBox('inbox')),
      addressBook: always(() => notices.watch(this.showContacts())),
      routes: always(() => notices.watch(this.showRoutes())),
    };
    setTimeout(() => void this.#follow(), FIRST_CALL_MS);
  }

  get dialog(): FaxDialog | undefined {
    return this.#dialogs.at(-1);
  }

  get inDialog(): boolean {
    return this.dialog !== undefined;
  }

  /** Whether the Send dialog is on show, or waits behind another. */
  get isSending(): boolean {
    return this.#dialogs.includes('send');
  }

  close(): void {
    this.#dialogs = this.#dialogs.slice(0, -1);
  }

  showBox(box: FaxBox, id?: string): void {
    this.box = box;
    this.picked = { outbox: undefined, inbox: undefined, [box]: id };
    // They would lie unread behind the dialog that tells the same.
    for (const { notice } of this.#told) this.#studio.notices.dismiss(notice);
    this.#told = [];
    this.#open('boxes');
  }

  showOlder(): void {
    this.#newest += SHOWN_AT_ONCE;
    void this.#follow();
  }

  async showRoutes(place?: RoutesPlace): Promise<void> {
    const { routes } = (this.routes = await this.#studio.client.call('faxRoutes', {}));
    this.routesPlace = place ?? (routes[0].settings.kind === 'test' ? 'new' : routes[0]);
    this.#open('routes');
  }

  async showContacts(): Promise<void> {
    this.contacts = await this.#studio.client.call('contacts', {});
    this.#open('contacts');
  }

  /** Gives what to say of a saved file. */
  delivered(delivery: Delivery | undefined): string | undefined {
    if (delivery?.download !== undefined) download(delivery.download);
    return delivery && `Saved ${delivery.names[0]} (${formatBytes(delivery.bytes)}).`;
  }

  #open(dialog: FaxDialog): void {
    if (this.inDialog || !this.#studio.inDialog) this.#dialogs = [...this.#dialogs.filter((d) => d !== dialog), dialog];
  }

  async #beginSending(): Promise<void> {
    const { client, pages } = this.#studio;
    const [routes, contacts] = await Promise.all([
      client.call('faxRoutes', {}),
      // A damaged address book is no reason not to send; opening it tells what is wrong.
      client.call('contacts', {}).catch(() => []),
      this.#studio.settled(),
    ]);
    [this.routes, this.contacts] = [routes, contacts];
    // Whoever left the dialog to mend a page finds it as it was. Other pages never get those recipients.
    const resumed = this.draft?.isAbout(pages.order) ? this.draft : undefined;
    this.draft = resumed ?? new Draft(this.#studio);
    this.#open('send');
  }

  async #follow(): Promise<void> {
    this.#following?.abort();
    const { signal } = (this.#following = new AbortController());
    const isStopped = (): boolean => signal.aborted;
    for (let after = -1; !isStopped();) {
      try {
        const polled = await this.#studio.client.call('watchFaxes', { after, newest: this.#newest }, { signal });
        if (isStopped()) return;
        if (polled.revision !== after) this.#show(polled.value);
        [after, this.outOfTouch] = [polled.revision, undefined];
      } catch (error) {
        if (isStopped()) return;
        this.outOfTouch = sentence(messageOf(error));
        await new Promise((resolve) => setTimeout(resolve, AFTER_FAILURE_MS));
      }
    }
  }

  #show(boxes: FaxBoxes): void {
    this.boxes = boxes;
    const last = boxes.news.at(-1)?.serial ?? 0;
    const since = this.#serial ?? last;
    this.#serial = last;
    for (const news of boxes.news) if (news.serial > since) this.#tell(news);
  }

  #tell({ box, id, title, tone, lines }: FaxNews): void {
    const { notices } = this.#studio;
    if (this.dialog === 'boxes' && this.box === box) return;
    if (tone === 'error') this.hasUnreadFailure = true;
    const notice: Notice = {
      kind: tone,
      title,
      lines,
      action: { label: `Open the ${box}`, run: () => this.showBox(box, id) },
    };
    for (const old of this.#told) if (old.id === id) notices.dismiss(old.notice);
    this.#told = [...this.#told.filter((old) => notices.shown.includes(old.notice)), { id, notice }];
    notices.add(notice);
  }
}
