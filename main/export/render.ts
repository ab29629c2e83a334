import { sameSize } from '../../codec/raster/pad.ts';
import type { BilevelRaster, Raster, Size } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import { turnRaster, turnSize } from '../../codec/raster/turn.ts';
import type { DecodedPage } from '../../codec/formats/container.ts';
import type { ColourMode } from '../../codec/formats/options.ts';
import { checkDimensions } from '../../codec/limits.ts';
import { bringsColour, hasColourEdits } from '../colour/edit-facts.ts';
import { composePage, type Target } from '../compose/compose-page.ts';
import { colourWithMarks } from '../compose/draw-marks.ts';
import type { Matrix } from '../compose/geometry.ts';
import { rasterOf } from '../compose/plate.ts';
import { shapeOf, toSeen } from '../compose/shape.ts';
import { HEADER_INCHES } from '../compose/stationery.ts';
import { thresholded } from '../compose/tone.ts';
import type { Note, PageRecipe } from '../engine/engine.ts';
import type { OpenSource } from '../import/source.ts';
import { layOut, thumbnailSize, type Layout } from './layout.ts';
import { PAPERS } from './paper.ts';
import { layoutRules, type ExportPlan } from './plan.ts';

/** A page at its final size and way up, with its edits, before it is put on its sheet and its colours are reduced. */
export interface RenderedPage {
  readonly content: Raster;
  /** Resampling turns black and white to greys; this says what it was, with its marks. */
  readonly sourceColour: ColourMode;
  readonly layout: Layout;
  readonly recipe: PageRecipe;
  /** From fractions of the page as it came to fractions of `layout.content`. */
  readonly fromSource: Matrix;
  readonly notes: readonly Note[];
  /** The content under the person's own threshold, where there is one. */
  readonly blackAndWhite?: () => BilevelRaster;
}

export async function decodeAtSize(source: OpenSource, index: number, size: Size): Promise<DecodedPage> {
  const { raster, repairedLines } = await source.decode(index, size);
  return { raster: sameSize(raster, size) ? raster : resampleByArea(toTone(raster), size), repairedLines };
}

/** A page with no edits to its pixels keeps its own form: its layers, its palette, its depth. */
async function draw(source: OpenSource, recipe: PageRecipe, target: Target): Promise<DecodedPage & { notes: Note[] }> {
  const { corners, straighten, crop, whiten, despeckle, brightness, threshold, cover, marks } = recipe.compose ?? {};
  const { size, dpi, turns, frame, inBlack } = target;
  const edits = [corners, straighten, crop, whiten, despeckle, brightness, cover, marks?.length];
  if ([...edits, frame, inBlack && threshold].some(Boolean)) {
    const { plate, notes, repairedLines } = await composePage(source, recipe, target);
    return { raster: rasterOf(plate), repairedLines, notes: [...notes] };
  }
  const { raster, repairedLines } = await decodeAtSize(source, recipe.index, turnSize(size, turns));
  return { raster: { ...turnRaster(raster, turns), dpi }, repairedLines, notes: [] };
}

/** The page with its edits but no paper, in square pixels, `longSide` long. */
export async function renderSmall(source: OpenSource, recipe: PageRecipe, longSide: number): Promise<Raster> {
  const facts = source.pages[recipe.index];
  const { width, height } = shapeOf(facts, recipe.compose);
  const size = turnSize(thumbnailSize({ ...facts, width, height }, longSide), recipe.turns);
  return (await draw(source, recipe, { size, dpi: { x: 1, y: 1 }, turns: recipe.turns, smooth: true })).raster;
}

export async function renderPage(source: OpenSource, recipe: PageRecipe, plan: ExportPlan): Promise<RenderedPage> {
  const page = source.pages[recipe.index];
  const { marks = [], margin = 0, paper, threshold } = recipe.compose ?? {};
  const sourceColour = colourWithMarks(page.colour === 'bw' && bringsColour(recipe) ? 'palette' : page.colour, marks);
  const rules = layoutRules(plan, sourceColour);
  const layout = layOut(
    page,
    recipe.turns,
    { ...rules, paper: PAPERS.find(({ id }) => id === paper) ?? rules.paper },
    {
      shape: shapeOf(page, recipe.compose),
      margin: margin / 25.4,
      header: recipe.documentCompose?.header ? HEADER_INCHES : 0,
    },
  );
  checkDimensions(layout.sheet.width, layout.sheet.height);
  const { content: size, dpi, frame, turnsToFit } = layout;
  // Colour edits need the inks, so with them the threshold comes later.
  const inBlack = plan.colour === 'bw' && (page.colour === 'bw' || !hasColourEdits(recipe));
  const target = { size, dpi, frame, turns: recipe.turns + turnsToFit, inBlack };
  const { raster: content, repairedLines, notes } = await draw(source, recipe, target);
  notes.unshift(...layout.notes);
  if (repairedLines > 0) {
    const lines = repairedLines === 1 ? '1 damaged line was' : `${repairedLines} damaged lines were`;
    const text = `${lines} repaired, or left blank where nothing could be saved.`;
    notes.push({ kind: 'repaired', text });
  }
  const fromSource = toSeen(shapeOf(page, recipe.compose), target.turns);
  const rendered = { fromSource, content, sourceColour, layout, recipe, notes };
  if (threshold === undefined || content.kind === 'bilevel') return rendered;
  return { ...rendered, blackAndWhite: () => thresholded(content, threshold) };
}
