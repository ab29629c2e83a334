import type { ShownSymbol, Tag, TagRuns, TagsView } from '../../main/ipc/contract.ts';
import { countOf } from '../../main/words.ts';
import { Slot } from '../state/slot.svelte.ts';
import type { GivenColour } from './palette.svelte.ts';
import { spansOf, type Spans } from './spans.ts';
import type { Colour } from './state.svelte.ts';
import { wordAround, type Box } from './symbols.ts';

interface Shown extends Omit<TagsView, 'survey'>, Omit<NonNullable<TagsView['survey']>, 'map'> {
  readonly map: Spans;
}

interface Selection {
  /** Of the survey whose symbols these are. */
  readonly key: string | undefined;
  readonly symbols: readonly number[];
  readonly cursor?: number;
}

function shownOf({ survey, ...view }: TagsView, last: Shown | undefined): Shown {
  if (survey) return { ...view, ...survey, map: spansOf(survey.map) };
  if (!last) throw new Error('the tags came without their map');
  return { ...last, ...view };
}

function groupBy<Item>(items: readonly Item[], nameOf: (item: Item) => string): Item[][] {
  const groups: Partial<Record<string, Item[]>> = {};
  for (const item of items) (groups[nameOf(item)] ??= []).push(item);
  return Object.values(groups).map((group = []) => group);
}

export class Tags {
  readonly #colour: Colour;
  slot: Slot<Shown> | undefined = $state.raw();
  runs: Slot<TagRuns> | undefined = $state.raw();
  #selection: Selection = $state.raw({ key: undefined, symbols: [] });
  /** The rectangle last drawn, which can be marked as text or picture. */
  area: Box | undefined = $state.raw();
  pointedTag: Tag | undefined = $state.raw();
  #anticipated: { over: Shown | undefined; colours: readonly (readonly [number, string])[] } | undefined = $state.raw();
  readonly shown = $derived(this.slot?.shown?.result);
  readonly symbols: readonly ShownSymbol[] = $derived(this.shown?.symbols ?? []);
  readonly all = $derived(this.shown?.tags ?? []);
  readonly selected = $derived(this.#selection.key === this.shown?.key ? this.#selection.symbols : []);
  /** The symbol that the arrow keys move from. */
  readonly cursor = $derived(this.#selection.key === this.shown?.key ? this.#selection.cursor : undefined);
  /** Symbols just given a colour, to paint until main answers. */
  readonly anticipated = $derived(this.#anticipated?.over === this.shown ? (this.#anticipated?.colours ?? []) : []);
  /** For each symbol; nothing for one that was dropped to paper. */
  readonly tagOf = $derived.by(() => {
    const tags = new Array<Tag | undefined>(this.symbols.length);
    for (const tag of this.all) for (const index of tag.symbols) tags[index] = tag;
    return tags;
  });

  constructor(colour: Colour) {
    this.#colour = colour;
  }

  follow(): void {
    const colour = this.#colour;
    const { studio } = colour;
    const { client } = studio;
    const asked = (): Colour['asked'] => (studio.view === 'tags' ? colour.asked : undefined);
    this.slot = new Slot<Shown>(() => {
      const request = asked();
      if (!request) return undefined;
      const fetch = async (signal: AbortSignal, last: Shown | undefined): Promise<Shown> =>
        shownOf(await client.call('tags', { ...request, have: last?.key }, { signal }), last);
      return { ...colour.about(fetch), quick: true };
    });
    this.runs = new Slot(() => {
      const request = this.shown && asked();
      return request && colour.about((signal) => client.call('tagRuns', request, { signal }));
    });
    $effect(() => {
      if (!this.shown) this.area = undefined;
    });
  }

  select(indices: readonly number[], cursor = this.cursor): void {
    const chosen = new Uint8Array(this.symbols.length);
    for (const index of indices) chosen[index] = Number(this.tagOf[index] !== undefined);
    const symbols = [...chosen.keys()].filter((index) => chosen[index] === 1);
    this.#selection = { key: this.shown?.key, symbols, cursor };
    const under = cursor === undefined ? undefined : this.tagOf[cursor];
    const selection = `${countOf(symbols.length, 'symbol')} selected.`;
    this.#colour.studio.notices.announcement = under
      ? `${under.name} symbol ${(cursor ?? 0) + 1}. ${selection}`
      : selection;
  }

  toggle(index: number): void {
    const { selected } = this;
    this.select(selected.includes(index) ? selected.filter((other) => other !== index) : [...selected, index], index);
  }

  /** The symbols that look like any of these. */
  sameShape(indices: readonly number[]): number[] {
    const shapes = new Uint8Array(this.symbols.length);
    for (const index of indices) shapes[this.symbols[index].shape] = 1;
    return [...this.symbols.keys()].filter((index) => shapes[this.symbols[index].shape] === 1);
  }

  /** One ink of the palette may have several tags, as thin strokes scan paler than thick ones. */
  sameInk(indices: readonly number[]): number[] {
    const inks = this.symbols.map(({ entry }) => entry);
    for (const index of this.shown?.retagged ?? []) inks[index] = -1;
    const isChosen: boolean[] = [];
    for (const index of indices) if (inks[index] >= 0) isChosen[inks[index]] = true;
    const tagged = this.all.filter((tag) => indices.some((index) => this.tagOf[index] === tag));
    return [...tagged.flatMap((tag) => tag.symbols), ...[...inks.keys()].filter((index) => isChosen[inks[index]])];
  }

  wordAt(index: number): number[] {
    const { width, height } = this.shown?.map.inches ?? { width: 1, height: 1 };
    return wordAround(this.symbols, index, width / height);
  }

  /** An ink whose symbols are all selected is named alone, so that the edit also holds for those found later. */
  recolourSelected(colour: GivenColour): void {
    const inkOf = ({ colour: found, tagged }: ShownSymbol): string => `${String(tagged)} ${found.join()}`;
    const totals = Object.fromEntries(groupBy(this.symbols, inkOf).map((group) => [inkOf(group[0]), group.length]));
    const chosen = this.selected.map((index) => this.symbols[index]);
    const symbols = groupBy(chosen, inkOf).map((group) => {
      const [{ colour: found, tagged }] = group;
      const from = [Math.max(0, Math.min(100, found[0])), found[1], found[2]] as const;
      return tagged && group.length === totals[inkOf(group[0])]
        ? { from }
        : { from, places: group.map(({ place }) => place) };
    });
    if (typeof colour === 'string') {
      this.#anticipated = { over: this.shown, colours: this.selected.map((index) => [index, colour]) };
    }
    if (symbols.length > 0) this.#colour.edit({ kind: 'retag', symbols, colour });
  }

  markArea(as: 'text' | 'picture'): void {
    if (!this.area || !this.shown) return;
    const { x, y, width, height } = this.area;
    const { toSource } = this.shown;
    const corner = (across: number, down: number): [number, number] => {
      const [u, v, w] = [0, 3, 6].map((row) => toSource[row] * across + toSource[row + 1] * down + toSource[row + 2]);
      const within = (value: number): number => Math.max(-16, Math.min(16, value));
      return [within(u / w), within(v / w)];
    };
    const [right, bottom] = [x + width, y + height];
    this.#colour.edit({
      kind: 'mark-region',
      place: [corner(x, y), corner(right, y), corner(right, bottom), corner(x, bottom)],
      as,
    });
    this.area = undefined;
  }
}
