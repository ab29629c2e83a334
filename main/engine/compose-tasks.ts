import { composePage } from '../compose/compose-page.ts';
import type { Box } from '../compose/edits.ts';
import { liftSignature, type Signature } from '../compose/lift.ts';
import { plateOf, rasterOf, reframed, toneOf } from '../compose/plate.ts';
import { renderSmall } from '../export/render.ts';
import type { PageRecipe } from './engine.ts';
import type { TasksOf, TaskTools } from './task-tools.ts';

export interface ComposeTaskTypes {
  /** The box is on the page as seen. */
  liftSignature: [input: { page: PageRecipe; box: Box }, output: Signature];
  /** A PNG to stand in for the page's source, with the recipe's marks made part of it. */
  flatten: [input: PageRecipe, output: Uint8Array];
  /** Whether a picture's corners are white, as those of a logo or a signature are. */
  isOnWhite: [input: PageRecipe, output: boolean];
}

/** A4 at 300 dpi. */
const LIFT_PAGE_SIDE = 3508;
const LIFT_BOX_SIDE = 1200;
/** Drawn pages are measured at 200 dpi, and kept at 300. */
const DRAWN_DETAIL = 1.5;
/** What the layout takes for "not stated". */
const NO_DPI = { x: 72, y: 72 };

export const composeTasks = ({ withPage }: TaskTools): TasksOf<ComposeTaskTypes> => ({
  liftSignature: ({ page, box }) =>
    withPage(page, async (source) => {
      const longSide = Math.min(LIFT_PAGE_SIDE, LIFT_BOX_SIDE / Math.max(box.width, box.height));
      const whole = plateOf(await renderSmall(source, page, longSide));
      const size = { width: Math.ceil(box.width * whole.width), height: Math.ceil(box.height * whole.height) };
      const [left, top] = [Math.floor(box.x * whole.width), Math.floor(box.y * whole.height)];
      return liftSignature(toneOf(reframed(whole, size, -left, -top)));
    }),
  flatten: (page) =>
    withPage(page, async (source) => {
      const { width, height, dpi = NO_DPI, scalable } = source.pages[page.index];
      const detail = scalable ? DRAWN_DETAIL : 1;
      const size = { width: Math.round(width * detail), height: Math.round(height * detail) };
      const target = { size, dpi: { x: dpi.x * detail, y: dpi.y * detail }, turns: 0 };
      const { encodePng } = await import('../../codec/formats/png.ts');
      return encodePng(rasterOf((await composePage(source, page, target)).plate), 1);
    }),
  isOnWhite: (page) =>
    withPage(page, async (source) => {
      const { width, height, data } = toneOf(plateOf(await renderSmall(source, page, 64)));
      const channels = data.length / (width * height);
      const corners = [0, width - 1, (height - 1) * width, height * width - 1];
      return corners.every((pixel) => data.subarray(pixel * channels, (pixel + 1) * channels).every((v) => v > 244));
    }),
});
