import { join } from 'node:path';
import { createBitmap } from '../../../codec/raster/bitmap.ts';
import { bilevelRaster, COLOUR_DPI } from '../../../codec/raster/raster.ts';
import type { Cover } from '../../compose/edits.ts';
import type { Engine, PageRecipe } from '../../engine/engine.ts';
import { A4, LETTER } from '../../export/paper.ts';
import { writeFileAtomically } from '../../files/atomic.ts';

/** A white sheet to write covers on: A4 or Letter, whichever is shaped more like the first page. */
export async function blankSheetFor(engine: Engine, first: PageRecipe, folder: string): Promise<PageRecipe> {
  const { width, height, dpi } = (await engine.describe(first.source)).pages[first.index];
  const sides = [width / (dpi?.x ?? 1), height / (dpi?.y ?? 1)];
  const shape = Math.max(...sides) / Math.min(...sides);
  const paper = shape < (A4.height / A4.width + LETTER.height / LETTER.width) / 2 && shape > 1.2 ? LETTER : A4;
  const white = createBitmap(Math.round(paper.width * COLOUR_DPI.x), Math.round(paper.height * COLOUR_DPI.y));
  const { encodePng } = await import('../../../codec/formats/png.ts');
  const path = join(folder, 'blank.png');
  await writeFileAtomically(path, encodePng(bilevelRaster(white, COLOUR_DPI)));
  return { source: { path, name: 'the cover page' }, index: 0, turns: 0, documentCompose: first.documentCompose };
}

export const coverOn = (sheet: PageRecipe, cover: Cover, pageCount: number): PageRecipe => ({
  ...sheet,
  compose: { cover },
  place: { number: 1, count: pageCount + 1 },
});

/** Header lines count the cover too. */
export const behindCover = (pages: readonly PageRecipe[]): PageRecipe[] =>
  pages.map((page, at) => (page.place ? { ...page, place: { number: at + 2, count: pages.length + 1 } } : page));
