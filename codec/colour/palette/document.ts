import type { Quality } from '../../formats/options.ts';
import { analysePage, type PageAnalysis } from '../../page/analyse.ts';
import { differenceFrom } from '../../page/blocks.ts';
import { cellOfPixel } from '../../page/grid.ts';
import { asRgb, errorAt } from '../../page/planes.ts';
import { GROUND, PICTURE } from '../../page/roles.ts';
import type { IndexedRaster, ToneRaster } from '../../raster/raster.ts';
import type { Lab } from '../lab.ts';
import { keepContrast } from './contrast.ts';
import { exactColours, isFlatArt } from './exact.ts';
import { checkColourCount, countEntries, tidyRaster } from './indexed.ts';
import { findInks } from './inks.ts';
import { addShades } from './shades.ts';
import { mergeSwatches, type Swatch } from './swatches.ts';
import { addTones, type ToneGoal } from './tones.ts';

export interface PaletteOptions {
  /** The most entries, 2 to 65536, used as far as the page has colours. The default is what the page needs. */
  readonly colours?: number;
  /** The default is `standard`. */
  readonly quality?: Quality;
}

interface Goal {
  /** For the paper, the fills and the inks together. */
  readonly flat: number;
  /** Between the paper and each ink, to smooth the edges of strokes. */
  readonly shades: number;
  readonly pictures: ToneGoal;
}

const GOALS: Record<Quality, Goal> = {
  draft: { flat: 16, shades: 0, pictures: { most: 16, error: 5, stickiness: 80 } },
  standard: { flat: 48, shades: 0, pictures: { most: 48, error: 2, stickiness: 24 } },
  high: { flat: 64, shades: 2, pictures: { most: 128, error: 1.2, stickiness: 6 } },
};

/** Without a count, a picture keeps its exact colours if it has this few, or up to a table's worth if it is flat art. */
const FEW_COLOURS = 8;
const TABLE = 256;
/** From this many colours asked for, every pixel that its flat colour does not match gets a tone of its own. */
const MANY_COLOURS = 64;
const MOST_SHADES = 4;

interface FlatPage {
  readonly indices: Uint16Array;
  readonly palette: readonly Lab[];
  /** The entries of the inks. */
  readonly inks: readonly number[];
  /** Set for each pixel of a picture or a graded fill. Its index is yet to be chosen. */
  readonly toned: Uint8Array;
  readonly tonedShare: number;
}

/** Gives the paper, each fill and each ink an entry. `most` is told how many pixels are left for continuous tone. */
function paintFlat(page: PageAnalysis, most: (tonedShare: number) => number): FlatPage {
  const { sheet, fills, roles, grounds } = page;
  const inks = keepContrast(page, findInks(page));
  const colours = [sheet.paper, ...fills.map((fill) => fill.colour), ...inks.colours];
  const firstInk = 1 + fills.length;
  const isGraded = Uint8Array.from([false, ...fills.map((fill) => fill.evenness === 'graded')], Number);
  const toned = new Uint8Array(roles.length);
  const indices = new Uint16Array(roles.length);
  const none = colours.length;
  for (let i = 0; i < roles.length; i++) {
    const role = roles[i];
    if (role === PICTURE || (role === GROUND && isGraded[grounds[i]] === 1)) toned[i] = 1;
    indices[i] = toned[i] === 1 ? none : role === GROUND ? grounds[i] : firstInk + inks.labels[i];
  }
  const counts = countEntries(indices, none + 1);
  const swatches = colours.map((colour, i): Swatch => ({
    colour,
    pixels: counts[i],
    kind: i === 0 ? 'paper' : i < firstInk ? 'fill' : 'ink',
  }));
  const tonedShare = counts[none] / roles.length;
  const { palette, entries } = mergeSwatches(swatches, sheet.tolerance * 1.3, most(tonedShare));
  const table = Uint16Array.from([...entries, 0]);
  for (let i = 0; i < indices.length; i++) indices[i] = table[indices[i]];
  return {
    indices,
    palette,
    toned,
    tonedShare,
    inks: [...new Set(entries.slice(firstInk))].filter((entry) => entry > 0),
  };
}

function paintAsNeeded(page: PageAnalysis, goal: Goal): [Uint16Array, readonly Lab[]] {
  const { indices, palette, inks, toned, tonedShare } = paintFlat(page, () => goal.flat);
  // A punched hole needs fewer tones than a portrait, and a scan's noise needs none.
  const most = Math.ceil(goal.pictures.most * Math.min(1, 0.1 + Math.sqrt(tonedShare) * 3));
  const error = goal.pictures.error * (page.hasPaper ? Math.max(1, page.sheet.tolerance / 2.5) : 1);
  const withTones = addTones(page.sheet.planes, toned, indices, palette, { ...goal.pictures, most, error });
  return [
    indices,
    goal.shades > 0 && page.hasPaper ? addShades(page, indices, withTones, inks, goal.shades) : withTones,
  ];
}

/** Hands each pixel that its flat colour does not match over to continuous tone, but not the noise of a bare ground. */
function toneMisfits({ sheet, roles }: PageAnalysis, { indices, palette, toned }: FlatPage): void {
  const { planes, blocks, tolerance } = sheet;
  for (let i = 0; i < toned.length; i++) {
    if (toned[i] === 1) continue;
    const colour = palette[indices[i]];
    const isGround = roles[i] === GROUND;
    if (errorAt(planes, i, colour) <= (isGround ? tolerance * tolerance : 1)) continue;
    if (!isGround || differenceFrom(blocks, cellOfPixel(blocks, i), colour[0], colour[1], colour[2]) > tolerance)
      toned[i] = 1;
  }
}

/** Inks and fills are served first, then pictures, then the edges of strokes. */
function paintWithin(page: PageAnalysis, goal: Goal, colours: number): [Uint16Array, readonly Lab[]] {
  const { planes } = page.sheet;
  const flat = paintFlat(page, (tonedShare) =>
    Math.max(2, Math.ceil(colours * (1 - Math.min(0.75, Math.sqrt(tonedShare))))),
  );
  const { indices, palette, inks, toned } = flat;
  if (colours >= MANY_COLOURS) toneMisfits(page, flat);
  const stickiness = colours >= MANY_COLOURS ? 0 : goal.pictures.stickiness;
  const withTones = addTones(planes, toned, indices, palette, { most: colours - palette.length, error: 0, stickiness });
  const shades = Math.min(MOST_SHADES, Math.floor((colours - withTones.length) / inks.length));
  const isShaded = colours < MANY_COLOURS && shades > 0 && page.hasPaper;
  return [indices, isShaded ? addShades(page, indices, withTones, inks, shades) : withTones];
}

/** A palette made for documents. The paper is entry 0; a page without paper has its commonest colour there. */
export function paletteRaster(
  raster: ToneRaster,
  { colours, quality = 'standard' }: PaletteOptions = {},
): IndexedRaster {
  if (colours !== undefined) checkColourCount(colours, 2);
  const rgb = asRgb(raster);
  const exact = exactColours(rgb, colours ?? TABLE);
  if (exact && (colours !== undefined || exact.palette.length <= FEW_COLOURS || isFlatArt(exact))) return exact;
  const page = analysePage(rgb);
  const goal = GOALS[quality];
  const [indices, palette] = colours === undefined ? paintAsNeeded(page, goal) : paintWithin(page, goal, colours);
  return tidyRaster(raster, indices, palette, page.hasPaper ? 0 : -1);
}
