import type { Quality } from '../../formats/options.ts';
import { analysePage, type MarkedRegion, type PageAnalysis } from '../../page/analyse.ts';
import { differenceFrom } from '../../page/blocks.ts';
import { cellOfPixel } from '../../page/grid.ts';
import { errorAt } from '../../page/planes.ts';
import { FAINT_RULE, GROUND, PICTURE } from '../../page/roles.ts';
import type { IndexedRaster, RgbRaster, ToneRaster } from '../../raster/raster.ts';
import { toRgb } from '../../raster/to-srgb.ts';
import { indicesFrom } from '../../simd/planes.ts';
import type { Lab } from '../lab.ts';
import { keepContrast } from './contrast.ts';
import { exactColours, isFlatArt } from './exact.ts';
import { checkColourCount, countEntries, renumber, tidyRaster } from './indexed.ts';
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

type KeptColours = (colour: Lab) => boolean;

interface FlatPage {
  readonly indices: Uint16Array;
  readonly palette: readonly Lab[];
  /** The entries of the inks. */
  readonly inks: readonly number[];
  /** Set for each pixel of a picture or a graded fill. Its index is yet to be chosen. */
  readonly toned: Uint8Array;
  readonly tonedShare: number;
}

function tonedPixels({ fills, roles, grounds }: PageAnalysis): Uint8Array {
  const toned = new Uint8Array(roles.length);
  const isGraded = Int32Array.from([false, ...fills.map((fill) => fill.evenness === 'graded')], Number);
  if (isGraded.includes(1)) renumber(grounds, isGraded, toned);
  const unbare = indicesFrom(roles);
  for (let at = 0; at < unbare.length; at++) toned[unbare[at]] = roles[unbare[at]] === PICTURE ? 1 : 0;
  return toned;
}

/** Gives the paper, each fill and each ink an entry. `most` is told how many pixels are left for continuous tone. */
function paintFlat(page: PageAnalysis, most: (tonedShare: number) => number, isKept?: KeptColours): FlatPage {
  const { sheet, fills, roles, grounds } = page;
  const inks = keepContrast(page, findInks(page));
  const colours = [sheet.paper, ...fills.map((fill) => fill.colour), ...inks.colours];
  const firstInk = 1 + fills.length;
  const none = colours.length;
  const toned = tonedPixels(page);
  const indices = grounds.slice();
  const [marked, pictured] = [indicesFrom(roles, FAINT_RULE), indicesFrom(toned)];
  marked.forEach((i) => (indices[i] = firstInk + inks.labels[i]));
  pictured.forEach((i) => (indices[i] = none));
  const counts = countEntries(indices, none + 1);
  const swatches = colours.map((colour, i): Swatch => ({
    colour,
    pixels: counts[i],
    kept: isKept?.(colour),
    kind: i === 0 ? 'paper' : i < firstInk ? 'fill' : 'ink',
  }));
  const tonedShare = counts[none] / roles.length;
  const { palette, entries } = mergeSwatches(swatches, sheet.tolerance * 1.3, most(tonedShare));
  renumber(indices, Int32Array.from([...entries, 0]), indices);
  return {
    indices,
    palette,
    toned,
    tonedShare,
    inks: [...new Set(entries.slice(firstInk))].filter((entry) => entry > 0),
  };
}

function addNeededTones(page: PageAnalysis, flat: FlatPage, goal: Goal): readonly Lab[] {
  const { indices, palette, toned, tonedShare } = flat;
  // A punched hole needs fewer tones than a portrait, and a scan's noise needs none.
  const most = Math.ceil(goal.pictures.most * Math.min(1, 0.1 + Math.sqrt(tonedShare) * 3));
  const error = goal.pictures.error * (page.hasPaper ? Math.max(1, page.sheet.tolerance / 2.5) : 1);
  return addTones(page.sheet.planes, toned, indices, palette, { ...goal.pictures, most, error });
}

function paintAsNeeded(page: PageAnalysis, goal: Goal): [Uint16Array, readonly Lab[]] {
  const flat = paintFlat(page, () => goal.flat);
  const { indices, inks } = flat;
  const withTones = addNeededTones(page, flat, goal);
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

const flatShareOf =
  (colours: number) =>
  (tonedShare: number): number =>
    Math.max(2, Math.ceil(colours * (1 - Math.min(0.75, Math.sqrt(tonedShare)))));

function addTonesWithin(page: PageAnalysis, flat: FlatPage, goal: Goal, colours: number): readonly Lab[] {
  const { indices, palette, toned } = flat;
  const stickiness = colours >= MANY_COLOURS ? 0 : goal.pictures.stickiness;
  return addTones(page.sheet.planes, toned, indices, palette, { most: colours - palette.length, error: 0, stickiness });
}

/** Inks and fills are served first, then pictures, then the edges of strokes. */
function paintWithin(page: PageAnalysis, goal: Goal, colours: number): [Uint16Array, readonly Lab[]] {
  const flat = paintFlat(page, flatShareOf(colours));
  const { indices, inks } = flat;
  if (colours >= MANY_COLOURS) toneMisfits(page, flat);
  const withTones = addTonesWithin(page, flat, goal, colours);
  const shades = Math.min(MOST_SHADES, Math.floor((colours - withTones.length) / inks.length));
  const isShaded = colours < MANY_COLOURS && shades > 0 && page.hasPaper;
  return [indices, isShaded ? addShades(page, indices, withTones, inks, shades) : withTones];
}

/** The page in its own colours, where it has few enough to need no analysis. */
export function ownColours(rgb: RgbRaster, colours?: number): IndexedRaster | undefined {
  const exact = exactColours(rgb, colours ?? TABLE);
  return exact && (colours !== undefined || exact.palette.length <= FEW_COLOURS || isFlatArt(exact))
    ? exact
    : undefined;
}

/** A palette made for documents. The paper is entry 0; a page without paper has its commonest colour there. */
export function paletteRaster(
  raster: ToneRaster,
  { colours, quality = 'standard' }: PaletteOptions = {},
): IndexedRaster {
  if (colours !== undefined) checkColourCount(colours, 2);
  const rgb = toRgb(raster);
  const exact = ownColours(rgb, colours);
  if (exact) return exact;
  const page = analysePage(rgb);
  const goal = GOALS[quality];
  const [indices, palette] = colours === undefined ? paintAsNeeded(page, goal) : paintWithin(page, goal, colours);
  return tidyRaster(raster, indices, palette, page.hasPaper ? 0 : -1);
}

export interface InkOptions extends PaletteOptions {
  readonly regions?: readonly MarkedRegion[];
  /** Which colours to spare when there are too many. */
  readonly isKept?: KeptColours;
}

export interface PageInks {
  readonly indices: Uint16Array;
  /** Some may have no pixels. */
  readonly entries: readonly { readonly colour: Lab; readonly kind: Swatch['kind'] | 'picture' }[];
}

/** What each pixel is drawn in. Unlike in `paletteRaster`, pictures share no entry with inks, and edges have no shades. */
export function pageInks(raster: ToneRaster, { colours, quality = 'standard', regions, isKept }: InkOptions): PageInks {
  const page = analysePage(toRgb(raster), regions);
  const goal = GOALS[quality];
  const flat = paintFlat(page, colours === undefined ? () => goal.flat : flatShareOf(colours), isKept);
  const { indices, palette, inks, toned } = flat;
  const tones =
    colours === undefined
      ? addNeededTones(page, flat, goal)
      : addTonesWithin(page, flat, goal, Math.min(colours, TABLE));
  for (let i = 0; i < indices.length; i++) indices[i] += toned[i] * palette.length;
  const kindOf = (entry: number): Swatch['kind'] =>
    entry === 0 && page.hasPaper ? 'paper' : inks.includes(entry) ? 'ink' : 'fill';
  const entries = [
    ...palette.map((colour, entry) => ({ colour, kind: kindOf(entry) })),
    ...tones.map((colour) => ({ colour, kind: 'picture' as const })),
  ];
  return { indices, entries };
}
