import type { Box, ComposeCommandId, Cover, Drawing } from '../../main/ipc/contract.ts';
import type { PageView, Quad, Signature } from '../../main/ipc/contract.ts';
import { Cleaning } from '../clean/cleaning.svelte.ts';
import { upload } from '../client/upload.ts';
import type { Action } from '../state/actions.ts';
import type { Shape } from '../state/page-shape.ts';
import type { Studio } from '../state/studio.svelte.ts';
import { HIGHLIGHTS, INKS } from './inks.ts';
import { Marks } from './marks.svelte.ts';
import { quadOf, WHOLE } from './quads.ts';
import { Typing } from './typing.svelte.ts';

/** `place` puts down a signature or a stamp, and `lift` takes a signature from the page. */
export type Tool = 'select' | 'crop' | 'corners' | 'text' | 'highlight' | 'pen' | 'redact' | 'place' | 'lift';
export type DialogName = 'sign' | 'stamp' | 'cover' | 'header' | 'interleave' | 'permanent';

/** What is about to be put on the page. Its size is in inches. */
export interface Held extends Shape {
  readonly art: Drawing;
  readonly signature?: true;
}

const SIGNATURE_INCHES = { width: 2, height: 0.75 };
const LIKELY_SIGNATURE: Box = { x: 0.3, y: 0.7, width: 0.4, height: 0.1 };

export class Compose {
  readonly #studio: Studio;
  readonly actions: Readonly<Record<ComposeCommandId, Action>>;
  readonly marks: Marks;
  readonly typing: Typing;
  readonly cleaning: Cleaning;
  tool: Tool = $state('select');
  /** Rises whenever a tool is taken up, even the same one again, so that the page can take the focus. */
  takings = $state(0);
  dialog: DialogName | undefined = $state();
  held: Held | undefined = $state.raw();
  /** What is being cropped or lifted. */
  region: Box = $state.raw(WHOLE);
  straighten = $state(0);
  corners: Quad = $state.raw(quadOf(WHOLE));
  penColour = $state(INKS.Blue);
  highlightColour = $state(HIGHLIGHTS.Yellow);
  picturePicker: HTMLInputElement | undefined = $state.raw();

  constructor(studio: Studio) {
    this.#studio = studio;
    this.marks = new Marks(studio);
    this.typing = new Typing(studio, this.marks);
    this.cleaning = new Cleaning(studio);
    const { pages, notices } = studio;
    const withPages = (run: () => void, least = 1): Action => ({ enabled: () => pages.all.length >= least, run });
    const tool = (name: Tool): Action => withPages(() => this.take(name));
    const dialog = (name: DialogName, least = 1): Action => withPages(() => (this.dialog = name), least);
    this.actions = {
      duplicate: withPages(() => studio.edit((ids) => ({ kind: 'duplicate', pages: ids }))),
      insertBlank: withPages(() => notices.watch(this.insertPage()), 0),
      interleave: dialog('interleave', 2),
      cleanUp: withPages(() => {
        this.putDown();
        this.cleaning.start();
      }),
      removeBlank: { enabled: () => this.cleaning.blankPages.length > 0, run: () => (this.cleaning.asking = true) },
      coverPage: dialog('cover', 0),
      headerLine: dialog('header'),
      makePermanent: { enabled: () => this.redactedPages.length > 0, run: () => (this.dialog = 'permanent') },
      toolSelect: tool('select'),
      toolCrop: tool('crop'),
      toolCorners: tool('corners'),
      toolText: tool('text'),
      toolSign: dialog('sign'),
      toolHighlight: tool('highlight'),
      toolPen: tool('pen'),
      toolStamp: dialog('stamp'),
      toolPicture: withPages(() => (studio.desktop ? notices.watch(this.#pickPicture()) : this.picturePicker?.click())),
      toolRedact: tool('redact'),
    };
  }

  get inDialog(): boolean {
    return this.dialog !== undefined || this.cleaning.inDialog;
  }

  get redactedPages(): PageView[] {
    return this.#studio.pages.all.filter((page) => page.compose?.marks?.some(({ art }) => art.kind === 'redaction'));
  }

  take(tool: Tool): void {
    this.putDown();
    this.#studio.view = 'original';
    this.marks.selectedId = undefined;
    this.tool = tool;
    this.takings++;
    this.startFrom(this.#studio.pages.current);
  }

  /** The crop and the corners start as the page has them. */
  startFrom(page: PageView | undefined): void {
    if (!page) return;
    this.region = this.tool === 'lift' ? LIKELY_SIGNATURE : page.seen.crop;
    this.straighten = page.compose?.straighten ?? 0;
    this.corners = page.seen.corners;
  }

  putDown(): void {
    this.typing.finish();
    this.tool = 'select';
    this.held = undefined;
    this.dialog = undefined;
  }

  hold(held: Held): void {
    this.take('place');
    this.held = held;
  }

  holdSignature({ drawing, aspect }: Signature): void {
    const width = Math.min(SIGNATURE_INCHES.width, SIGNATURE_INCHES.height * aspect);
    this.hold({ art: drawing, width, height: width / aspect, signature: true });
  }

  /** A signature that cannot be kept can still be used. */
  keepAndHold(signature: Signature): void {
    this.#studio.notices.watch(this.#studio.client.call('keepSignature', { signature }));
    this.holdSignature(signature);
  }

  /** Finishes cropping, correcting or lifting. */
  apply({ id, recipe }: PageView): void {
    const studio = this.#studio;
    const { tool, region, straighten, corners } = this;
    if (tool === 'lift') {
      const lifting = studio.client.call('liftSignature', { recipe, box: region });
      studio.notices.watch(lifting.then((signature) => this.keepAndHold(signature)));
      return;
    }
    if (tool === 'crop') studio.edit((pages) => ({ kind: 'crop', pages, crop: region, straighten }));
    if (tool === 'corners') studio.edit(() => ({ kind: 'corners', page: id, corners }));
    this.take('select');
  }

  async insertPage(cover?: Cover): Promise<void> {
    const { client, pages } = this.#studio;
    await pages.inTurn(async () => {
      const { document } = await client.call('insertPage', { beside: pages.selected.at(-1), cover });
      pages.show(document);
    });
  }

  /** The browser's way: a page may open a file chooser only from a click or key of its own, not from a native menu. */
  async uploadPicture(picture: File): Promise<void> {
    await this.#placePicture(await upload(this.#studio.client, picture, new AbortController().signal));
  }

  async #pickPicture(): Promise<void> {
    for (const file of await this.#studio.client.call('pickFiles', {})) await this.#placePicture(file);
  }

  async #placePicture(file: string): Promise<void> {
    const { client, pages } = this.#studio;
    const page = pages.current?.id ?? '';
    const id = await pages.inTurn(async () => {
      const placed = await client.call('placePicture', { page, file });
      pages.show(placed.document);
      return placed.id;
    });
    this.putDown();
    this.#studio.view = 'original';
    this.marks.selectedId = id;
  }
}
