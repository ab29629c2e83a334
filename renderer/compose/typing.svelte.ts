import type { Lettering, Mark, PageView, Point, Quad } from '../../main/ipc/contract.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { INKS } from './inks.ts';
import { POINTS_AN_INCH, type Marks } from './marks.svelte.ts';
import { boundsOf, moved, quadOf } from './quads.ts';

type Text = Lettering & { kind: 'text' };

export interface TextStyle extends Pick<Text, 'font' | 'colour'> {
  readonly bold: boolean;
  readonly points: number;
}

interface Entry {
  readonly page: PageView;
  readonly corners: Quad;
  /** Absent for new text. */
  readonly mark?: Mark;
}

export const LINE_HEIGHT = 1.3;

/** Text being typed on the page, and the style of that or of the selected text. */
export class Typing {
  readonly #studio: Studio;
  readonly #marks: Marks;
  style: TextStyle = $state.raw({ font: 'sans', bold: false, points: 12, colour: INKS.Black });
  entry: Entry | undefined = $state.raw();
  text = $state('');

  constructor(studio: Studio, marks: Marks) {
    this.#studio = studio;
    this.#marks = marks;
  }

  /** The point is the middle of the first line's left end. */
  begin(page: PageView, [x, y]: Point): void {
    const height = (this.style.points * LINE_HEIGHT) / POINTS_AN_INCH / page.seen.height;
    this.#marks.selectedId = undefined;
    this.text = '';
    this.entry = { page, corners: quadOf({ x, y: y - height / 2, width: 0.1, height }) };
  }

  reopen(page: PageView, mark: Mark): void {
    if (mark.art.kind !== 'text') return;
    this.text = mark.art.text;
    this.entry = { page, corners: mark.corners, mark };
  }

  /** Shows the style of this mark in the controls, and keeps it for the next text. */
  async adopt(page: PageView, { art, corners }: Mark): Promise<void> {
    if (art.kind !== 'text') return;
    const points = Math.round((await this.#marks.pointSize(page, corners, art)) * 10) / 10;
    this.style = { font: art.font, bold: art.bold ?? false, colour: art.colour, points };
  }

  restyle(page: PageView, changes: Partial<TextStyle>): void {
    this.style = { ...this.style, ...changes };
    const mark = this.#marks.selected;
    if (!this.entry && mark?.art.kind === 'text') this.#put({ page, corners: mark.corners, mark }, mark.art.text);
  }

  /** Selecting the text gives it the focus, which is unwanted where the person has gone on to something else. */
  finish(select = false): void {
    const { entry, text } = this;
    if (!entry) return;
    if (text.trim() === '' && entry.mark) this.#marks.remove(entry.page, entry.mark.id);
    if (text.trim() !== '') this.#put(entry, text.trimEnd(), select);
    this.entry = undefined;
  }

  /** Text has to be measured before it is an edit. */
  #put(entry: Entry, text: string, select = false): void {
    const { notices, pages } = this.#studio;
    notices.watch(pages.expect(this.#write(entry, text, select)));
  }

  async #write({ page, corners, mark }: Entry, text: string, select: boolean): Promise<void> {
    const { font, bold, colour, points } = this.style;
    const art: Text = { kind: 'text', text, font, ...(bold && { bold }), colour };
    const fitted = await this.#marks.fitted(page, corners, art, points);
    const { x, width } = boundsOf(fitted);
    // Text that would run off the right edge is brought back.
    const placed = moved(fitted, [Math.min(0, 1 - x - width), 0], true);
    if (mark) this.#marks.put(page, { ...mark, art, corners: placed });
    const id = mark?.id ?? this.#marks.add(page, art, placed);
    if (select && !this.entry) this.#marks.selectedId = id;
    const { warning } = await this.#marks.sprites.of(art);
    if (warning !== undefined)
      this.#studio.notices.add({ kind: 'warning', title: 'Some characters cannot be printed', lines: [warning] });
  }
}
