import type { ColourWish, PageView, RequestOf, RouteView } from '../../main/ipc/contract.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { localTimeText } from './words.ts';

export interface Recipient {
  number: string;
  name: string;
  /** The number that the address book gave with this name. */
  bookNumber?: string;
}

const HOUR_MS = 3_600_000;

/** All that a person decides in the Send dialog. */
export class Draft {
  readonly #studio: Studio;
  readonly #firstPages: readonly string[];
  #from: string | undefined = $state();
  routeName: string | undefined = $state();
  recipients: Recipient[] = $state([{ number: '', name: '' }]);
  wish: ColourWish = $state('auto');
  onlySelected = $state(false);
  withCover = $state(false);
  subject = $state('');
  note = $state('');
  later = $state(false);
  /** As a datetime-local field holds it. */
  timeText = $state(localTimeText(Date.now() + HOUR_MS));

  constructor(studio: Studio) {
    this.#studio = studio;
    this.#firstPages = studio.pages.order;
  }

  isAbout(pages: readonly string[]): boolean {
    return pages.some((id) => this.#firstPages.includes(id));
  }

  get routes(): readonly RouteView[] {
    return this.#studio.faxing.routes?.routes ?? [];
  }

  get route(): RouteView {
    const named = (wanted?: string): RouteView | undefined => this.routes.find(({ name }) => name === wanted);
    return named(this.routeName) ?? named(this.#studio.faxing.routes?.usual) ?? this.routes[0];
  }

  get wishes(): ColourWish[] {
    const { settings } = this.route;
    if (settings.kind === 'modem' || settings.kind === 'test') return ['auto', 'bw', 'only'];
    return settings.kind === 'mail' && settings.attachment === 'pdf' ? ['auto', 'bw'] : ['bw'];
  }

  /** The wish, as far as the route can meet it. */
  get colour(): ColourWish {
    return this.wishes.includes(this.wish) ? this.wish : this.wishes[0];
  }

  get from(): string {
    return this.#from ?? this.#studio.faxing.routes?.sender.name ?? '';
  }

  set from(name: string) {
    this.#from = name;
  }

  get pages(): readonly PageView[] {
    const { all, selection } = this.#studio.pages;
    return this.onlySelected ? all.filter(({ id }) => selection.ids.has(id)) : all;
  }

  get ownCover(): PageView | undefined {
    return this.pages.find(({ compose }) => compose?.cover);
  }

  get cover(): RequestOf<'sendFax'>['cover'] {
    return this.withCover && !this.ownCover ? { from: this.from, subject: this.subject, note: this.note } : undefined;
  }

  /** Nothing where the field is not filled in. */
  get time(): number | undefined {
    return (this.later && Date.parse(this.timeText)) || undefined;
  }

  /** A row that was left empty is passed over. */
  get given(): Recipient[] {
    return this.recipients.filter(({ number, name }) => number.trim() !== '' || name.trim() !== '');
  }

  get order(): RequestOf<'sendFax'> {
    return {
      route: this.route.name,
      pages: this.pages.map(({ id }) => id),
      recipients: this.given.map(({ number, name }) => ({ number, name })),
      colour: this.colour,
      cover: this.cover,
      time: this.time,
    };
  }
}
