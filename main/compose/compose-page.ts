import type { Resolution, Size } from '../../codec/raster/raster.ts';
import { turnRaster, turnSize } from '../../codec/raster/turn.ts';
import type { PageRecipe } from '../engine/engine.ts';
import type { Frame } from '../export/layout.ts';
import type { OpenSource, SourcePage } from '../import/source.ts';
import { drawMarks, type Marked } from './draw-marks.ts';
import { isRedaction } from './edit-facts.ts';
import type { Mark } from './edits.ts';
import { loadTypesetter } from './fonts.ts';
import { isTwoTone, plateOf, rasterOf, reframed, toneOf, twoToneIfExact, type Plate } from './plate.ts';
import { reshape, type ShapedPage } from './reshape.ts';
import { carried, inchesOf } from './seen.ts';
import { shapeOf, toSeen } from './shape.ts';
import { coverMarks, headerMarks } from './stationery.ts';
import { brightened, thresholded } from './tone.ts';

export interface Target {
  /** Of the page's own pixels, once turned. */
  readonly size: Size;
  readonly dpi: Resolution;
  readonly turns: number;
  readonly frame?: Frame;
  /** The page will be sent in black and white, so a threshold applies. */
  readonly inBlack?: boolean;
  /** It is only to be looked at, so its marks may have smooth edges. */
  readonly smooth?: boolean;
}

async function marksWithCover(facts: SourcePage, { compose = {}, place }: PageRecipe): Promise<Mark[]> {
  const { cover, marks = [] } = compose;
  const proportions = { width: facts.width / (facts.dpi?.x ?? 1), height: facts.height / (facts.dpi?.y ?? 1) };
  return cover ? [...coverMarks(await loadTypesetter(), cover, place, proportions), ...marks] : marks;
}

async function framed(page: Plate, frame: Frame, { documentCompose, place }: PageRecipe): Promise<Marked> {
  const size = { width: frame.width, height: frame.top + page.height + frame.bottom };
  const plate = reframed(page, size, (frame.width - page.width) >> 1, frame.top);
  if (!documentCompose?.header) return { plate, notes: [] };
  const inches = { width: size.width / page.dpi.x, height: size.height / page.dpi.y };
  return drawMarks(plate, headerMarks(await loadTypesetter(), documentCompose.header, place, inches));
}

/** The page with all its edits: redacted first, then reshaped, cleaned, brightened, turned, marked and framed. */
export async function composePage(
  source: OpenSource,
  recipe: PageRecipe,
  { size, dpi, turns, frame, inBlack = false, smooth }: Target,
): Promise<Marked & ShapedPage> {
  const facts = source.pages[recipe.index];
  const { marks = [], brightness = 0, threshold, whiten, despeckle } = recipe.compose ?? {};
  const shape = shapeOf(facts, recipe.compose);
  const boxes = marks.filter(isRedaction).map(({ corners }) => corners);
  const shaped = await reshape(source, recipe.index, shape, turnSize(size, turns), boxes);

  let plate = facts.colour === 'bw' ? twoToneIfExact(shaped.plate) : shaped.plate;
  if (whiten ?? despeckle) {
    const { polished } = await import('../clean/polish.ts');
    const { width, height } = inchesOf(facts, shape);
    plate = polished(plate, { x: plate.width / width, y: plate.height / height }, { whiten, despeckle });
  }
  plate = brightened(plate, brightness);
  if (inBlack && threshold !== undefined && !isTwoTone(plate)) plate = plateOf(thresholded(plate, threshold));
  if (smooth) plate = toneOf(plate);
  if (turns % 4 !== 0) plate = plateOf(turnRaster(rasterOf(plate), turns));

  const seen = carried(await marksWithCover(facts, recipe), toSeen(shape, turns));
  const marked = await drawMarks({ ...plate, dpi }, seen, recipe.assets, inBlack);
  const whole = frame && (await framed(marked.plate, frame, recipe));
  const notes = [...marked.notes, ...(whole?.notes ?? [])];
  return { plate: (whole ?? marked).plate, notes, repairedLines: shaped.repairedLines };
}
