import type { CodingTrial, ColourCommandId, ColourEdit, ExportSettings } from '../../main/ipc/contract.ts';
import type { Action } from '../state/actions.ts';
import { Slot } from '../state/slot.svelte.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { Palette } from './palette.svelte.ts';
import { Tags } from './tags.svelte.ts';

type WithoutPage<Edit> = Edit extends unknown ? Omit<Edit, 'page'> : never;
/** An edit of the page on show. */
export type PageEdit = WithoutPage<ColourEdit>;

/** A point that the person is about to choose on the page. */
export interface Picking {
  readonly prompt: string;
  /** `x` and `y` are fractions of the sheet, and `hex` is the original's colour there. */
  take(picked: { x: number; y: number; hex: string }): void;
}

/** The palette, the tags and the codings of the page on show. */
export class Colour {
  readonly studio: Studio;
  readonly palette: Palette;
  readonly tags: Tags;
  readonly actions: Readonly<Record<ColourCommandId, Action>>;
  readonly inDialog = false;
  /** Stands for the page on show with all its edits but those of colour, through which old answers stay up. */
  readonly subject: string;
  readonly asked: { recipe: string; settings: ExportSettings } | undefined;
  picking: Picking | undefined = $state.raw();
  /** How much of the page the original covers in the Fax and Black & white views. */
  split = $state(0.5);
  showsChanges = $state(false);
  comparing = $state(false);
  trials: Slot<CodingTrial[]> | undefined = $state.raw();

  constructor(studio: Studio) {
    this.studio = studio;
    const { pages, settings } = studio;
    this.subject = $derived.by(() => {
      const page = pages.current;
      return JSON.stringify([page?.id, page?.original, page?.turns, page?.compose, pages.document.compose]);
    });
    this.asked = $derived(pages.current && { recipe: pages.current.recipe, settings: settings.choices.settings });
    this.palette = new Palette(this);
    this.tags = new Tags(this);
    const hasPage = (): boolean => pages.current !== undefined;
    this.actions = {
      editPalette: { enabled: hasPage, run: () => this.palette.takeFocus() },
      compareCodings: {
        enabled: hasPage,
        run: () => {
          studio.panel = 'coding';
          this.comparing = true;
        },
      },
      resetPalette: {
        enabled: () => Object.keys(this.palette.edits).length > 0,
        run: () => this.edit({ kind: 'reset-palette' }),
      },
      resetTags: {
        enabled: () => pages.current?.colour?.retags !== undefined,
        run: () => this.edit({ kind: 'reset-tags' }),
      },
    };
  }

  /** Call it once, while a component starts. */
  follow(): void {
    const { studio } = this;
    this.palette.follow();
    this.tags.follow();
    this.trials = new Slot(() => {
      const request = this.comparing && studio.panel === 'coding' ? this.asked : undefined;
      return request && this.about((signal) => studio.client.call('compareCodings', request, { signal }));
    });
    $effect(() => {
      if (studio.panel !== 'palette' || (studio.view !== 'fax' && studio.view !== 'bw')) this.picking = undefined;
    });
  }

  /** A request on the page as it now is, under the present settings. */
  about<Rest extends unknown[], Result>(
    ask: (signal: AbortSignal, ...rest: Rest) => Promise<Result>,
  ): { subject: string; key: string; fetch: typeof ask } {
    const { settings, thumbnails } = this.studio;
    const fetch: typeof ask = (...args) => thumbnails.standIn().then(() => ask(...args));
    return { subject: this.subject, key: `${this.asked?.recipe ?? ''} ${settings.key}`, fetch };
  }

  edit(edit: PageEdit): void {
    const page = this.studio.pages.current?.id;
    if (page !== undefined) this.studio.edit(() => ({ ...edit, page }));
  }
}
