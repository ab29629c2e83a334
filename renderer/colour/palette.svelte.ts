import { tick, untrack } from 'svelte';
import type { ColourEdit, PageView, PaletteSurvey, PaletteSwatch, PaletteView } from '../../main/ipc/contract.ts';
import { countOf } from '../../main/words.ts';
import { Slot } from '../state/slot.svelte.ts';
import { partAt, spansOf, type Spans } from './spans.ts';
import type { Colour, PageEdit } from './state.svelte.ts';

interface Shown extends Omit<PaletteView, 'survey'>, Omit<PaletteSurvey, 'map'> {
  readonly map: Spans;
  /** The parts that any edit has changed since the map came: a coded picture that is out of date may differ there. */
  readonly touched: readonly number[];
}

/** A colour that was just given, and the answer that it was given over. */
interface Anticipated {
  readonly over: Shown | undefined;
  readonly parts: readonly number[];
  readonly hex: string;
  /** Main has not yet taken or refused the edit. */
  readonly isOnItsWay: boolean;
}

type Edits = NonNullable<NonNullable<PageView['colour']>['palette']>;
export type GivenColour = Extract<ColourEdit, { kind: 'add-ink' }>['colour'];

/** A little more than main accepts, so that it can say that the file is too large. */
const MOST_FILE_BYTES = 2 ** 20 + 1;

const NOTHING_NEW = 'The page has only one shade there, and it is in the palette already.';

function shownOf({ survey, ...view }: PaletteView, last: Shown | undefined): Shown {
  const isTouched = view.parts.map(({ changed }) => changed);
  if (!survey) for (const part of last?.touched ?? []) isTouched[part] = true;
  const touched = [...isTouched.keys()].filter((part) => isTouched[part]);
  if (survey) return { ...view, ...survey, map: spansOf(survey.map), touched };
  if (!last) throw new Error('the palette came without its map');
  return { ...last, ...view, touched };
}

export class Palette {
  readonly #colour: Colour;
  slot: Slot<Shown> | undefined = $state.raw();
  #selectedId: string | undefined = $state();
  #pointedId: string | undefined = $state();
  #anticipated: Anticipated | undefined = $state.raw();
  /** A split or an added colour whose new swatch has yet to come. */
  #awaited: { readonly known: readonly string[]; readonly subject: string } | undefined = $state.raw();
  list: HTMLElement | undefined = $state.raw();
  readonly shown = $derived(this.slot?.shown?.result);
  readonly swatches = $derived(this.shown?.swatches ?? []);
  readonly selected = $derived(this.swatches.find(({ id }) => id === this.#selectedId));
  readonly pointed = $derived(this.swatches.find(({ id }) => id === this.#pointedId));
  /** The swatches that still have pixels of their own. */
  readonly present = $derived(this.swatches.filter(({ gone }) => !gone));
  /** Parts just given a colour, to paint until main answers. */
  readonly anticipated = $derived.by((): (readonly [number, string])[] => {
    const given = this.#anticipated;
    const holds = given && given.over === this.shown && (given.isOnItsWay || this.slot?.pending === true);
    return holds ? given.parts.map((part) => [part, given.hex]) : [];
  });
  readonly isShared: boolean;
  readonly edits: Edits;

  constructor(colour: Colour) {
    this.#colour = colour;
    const { pages } = colour.studio;
    this.isShared = $derived(pages.document.colour?.palette !== undefined);
    this.edits = $derived(pages.document.colour?.palette ?? pages.current?.colour?.palette ?? {});
  }

  follow(): void {
    const colour = this.#colour;
    const { studio } = colour;
    this.slot = new Slot<Shown>(() => {
      const request = studio.panel === 'palette' ? colour.asked : undefined;
      if (!request) return undefined;
      const blackAndWhite = studio.view === 'bw';
      const about = colour.about(async (signal: AbortSignal, last: Shown | undefined) =>
        shownOf(await studio.client.call('palette', { ...request, blackAndWhite, have: last?.key }, { signal }), last),
      );
      return { ...about, key: `${about.key} ${String(blackAndWhite)}`, quick: true };
    });
    $effect(() => {
      const awaited = this.#awaited;
      if (!awaited || this.slot?.pending) return;
      this.#awaited = undefined;
      if (awaited.subject !== colour.subject || !this.shown) return;
      const made = this.swatches.find(({ id }) => !awaited.known.includes(id));
      if (made) this.#selectedId = made.id;
      else
        untrack(() =>
          studio.notices.add({ kind: 'warning', title: 'No new colour came of that', lines: [NOTHING_NEW] }),
        );
    });
  }

  /** Brings up a view that shows what is being done. */
  #reveal(): void {
    const { studio } = this.#colour;
    if (studio.view === 'original' || studio.view === 'layers') studio.view = 'fax';
  }

  select(swatch: PaletteSwatch | undefined): void {
    this.#selectedId = swatch?.id;
    this.#reveal();
  }

  point(swatch: PaletteSwatch | undefined): void {
    this.#pointedId = swatch?.id;
  }

  takeFocus(): void {
    this.#colour.studio.panel = 'palette';
    void tick().then(() => this.list?.querySelector<HTMLElement>('[tabindex="0"]')?.focus());
  }

  edit(edit: PageEdit): void {
    this.#reveal();
    // The original's half of the page would hide the change.
    this.#colour.split = 0;
    this.#pointedId = undefined;
    this.#colour.edit(edit);
  }

  /** Makes a new swatch, and selects it when it comes. */
  async cut(edit: Extract<PageEdit, { kind: 'split-ink' | 'add-ink' }>): Promise<void> {
    const awaited = { known: this.swatches.map(({ id }) => id), subject: this.#colour.subject };
    this.edit(edit);
    await this.#colour.studio.pages.settled();
    this.#awaited = awaited;
  }

  recolour({ keys, parts }: PaletteSwatch, colour: GivenColour): void {
    this.edit({ kind: 'recolour-inks', inks: [...keys], colour });
    if (typeof colour !== 'string') return;
    const given = { over: this.shown, parts, hex: colour, isOnItsWay: true };
    this.#anticipated = given;
    void this.#colour.studio.pages.settled().then(() => {
      if (this.#anticipated === given) this.#anticipated = { ...given, isOnItsWay: false };
    });
  }

  share(on: boolean): void {
    const inks = this.swatches.filter(({ kind }) => kind !== 'picture').flatMap(({ keys }) => keys);
    this.#colour.edit(on ? { kind: 'share-palette', inks } : { kind: 'unshare-palette' });
  }

  pick(prompt: string, take: (hex: string, swatch: PaletteSwatch | undefined) => void): void {
    const colour = this.#colour;
    if (colour.studio.view !== 'bw') colour.studio.view = 'fax';
    colour.picking = {
      prompt,
      take: ({ x, y, hex }) => {
        const part = this.shown && partAt(this.shown.map, x, y);
        take(
          hex,
          this.present.find(({ parts }) => part !== undefined && parts.includes(part)),
        );
      },
    };
  }

  load(file: File): Promise<void> {
    return this.#colour.studio.pages.expect(this.#load(file));
  }

  async #load(file: File): Promise<void> {
    const { client, notices } = this.#colour.studio;
    const data = new Uint8Array(await file.slice(0, MOST_FILE_BYTES).arrayBuffer());
    const table = await client.call('readPalette', { name: file.name, data });
    this.edit({ kind: 'use-palette', table });
    notices.add({ kind: 'success', title: `Loaded ${countOf(table.length, 'colour')}`, lines: [file.name] });
  }

  async save(format: 'gpl' | 'act'): Promise<void> {
    const { asked, studio } = this.#colour;
    if (!asked) return;
    const colours = this.present
      .filter(({ hex }, at, all) => all.findIndex((other) => other.hex === hex) === at)
      .map(({ lab, name }) => ({ lab: [Math.max(0, Math.min(100, lab[0])), lab[1], lab[2]] as const, name }));
    const delivery = await studio.client.call('savePalette', { recipe: asked.recipe, format, colours });
    if (!delivery) return;
    const href = delivery.download;
    if (href !== undefined) Object.assign(document.createElement('a'), { href, download: '' }).click();
    studio.notices.add({ kind: 'success', title: `Saved ${countOf(colours.length, 'colour')}`, lines: delivery.names });
  }
}
