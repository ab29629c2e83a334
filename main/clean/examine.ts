import { isBlank } from '../../codec/clean/blank.ts';
import { findSheet, type FoundSheet } from '../../codec/clean/find-sheet.ts';
import { findInk, outlineOf, type Ink } from '../../codec/clean/ink.ts';
import { MM_AN_INCH } from '../../codec/clean/measures.ts';
import { countSeen } from '../../codec/clean/scene.ts';
import { measureSkew } from '../../codec/clean/skew.ts';
import { findDirt } from '../../codec/clean/specks.ts';
import { isDrawn, judgePaper } from '../../codec/clean/surface.ts';
import { storedCrop } from '../compose/apply.ts';
import { chain, projectQuad, quadOf, scaling, WHOLE } from '../compose/geometry.ts';
import { hasTrueSize, inchesOf } from '../compose/seen.ts';
import { shapeOf } from '../compose/shape.ts';
import type { PageRecipe } from '../engine/engine.ts';
import type { OpenSource, SourcePage } from '../import/source.ts';
import type { Cleaning, ShapePart } from './cleaning.ts';
import { cornersFor, cropFor, turnFor } from './geometry.ts';
import { changesShape, originalOf, shaped, type Geometry, type Original } from './original.ts';

interface Found {
  readonly geometry: Geometry;
  /** The one that it is cropped to. */
  readonly sheet?: FoundSheet;
  readonly ink: Ink;
}

/** Enough to tell paper from a photograph. */
const GLANCE_DPI = 70;
/** A page that has no grain and fewer specks than this was never on a scanner's glass. */
const LEAST_SPECKS = 3;
/** So many deep marks need no closer look for the page not to be blank. */
const PLAINLY_WRITTEN = { blots: 60, depth: 110 };
const AS_IT_CAME: Geometry = { corners: undefined, straighten: undefined, crop: undefined };

function findGeometry(original: Original, drawn: boolean, parts: Record<ShapePart, boolean>): Found {
  const { facts, picture, hidden, marked } = original;
  const found = findSheet(picture, drawn);
  const ink = findInk(picture, found?.corners, hidden);
  const sheet = parts.crop ? found : undefined;
  const corners = sheet && cornersFor(sheet, picture, !hasTrueSize(facts));
  if (corners) return { geometry: { ...AS_IT_CAME, corners }, sheet, ink };
  const turn = parts.straighten ? turnFor(measureSkew(ink), found) : 0;
  if (turn === 0 && !sheet) return { geometry: AS_IT_CAME, ink };
  const crop = storedCrop(cropFor(picture, turn, sheet, [...outlineOf(ink), ...marked]));
  return { geometry: { ...AS_IT_CAME, straighten: turn || undefined, crop }, sheet, ink };
}

/** Switches one part on. Where no sheet is found, a crop that the person made goes on holding what it held. */
function withPart(original: Original, own: Geometry, part: ShapePart): Found {
  const { facts, picture } = original;
  if (part === 'straighten' && own.corners) {
    const ink = findInk(shaped(original, { corners: own.corners }));
    return { geometry: { ...own, straighten: turnFor(measureSkew(ink), undefined) || undefined }, ink };
  }
  const found = findGeometry(original, isDrawn(picture), {
    crop: part === 'crop' || own.crop !== undefined,
    straighten: part === 'straighten' || own.straighten !== undefined,
  });
  const { straighten } = found.geometry;
  if (part === 'crop' ? !found.sheet : straighten === undefined) return { geometry: own, ink: found.ink };
  if (found.sheet ?? !own.crop) return found;
  const toPixels = chain(shapeOf(facts, own).toSource, scaling(picture.width, picture.height));
  const held = { corners: projectQuad(toPixels, quadOf(WHOLE)), seen: [], degrees: 0, overhang: [] };
  return { ...found, geometry: { ...found.geometry, crop: storedCrop(cropFor(picture, straighten ?? 0, held, [])) } };
}

function notesOn(facts: SourcePage, { geometry, sheet }: Found): string[] {
  if (sheet && geometry.corners) return ['The sheet was cut out of the photograph and flattened.'];
  if (!sheet || !geometry.crop) return [];
  const shape = shapeOf(facts, geometry);
  if (!hasTrueSize(facts)) {
    const percent = Math.min(99, Math.round((100 * shape.width * shape.height) / (facts.width * facts.height)));
    return [`The picture was cropped to the sheet, which is ${percent} % of it.`];
  }
  const [before, after] = [shapeOf(facts), shape].map((each) => {
    const { width, height } = inchesOf(facts, each);
    return `${Math.round(width * MM_AN_INCH)} × ${Math.round(height * MM_AN_INCH)} mm`;
  });
  return [`The page was cropped to its sheet, from ${before} to ${after}.`];
}

const isPlainlyWritten = ({ blots, depth }: Ink): boolean =>
  blots.filter(({ pixels }) => pixels.some((pixel) => depth[pixel] > PLAINLY_WRITTEN.depth)).length >
  PLAINLY_WRITTEN.blots;

/** A PDF page that has to be drawn may still be a scan, in layers or under recognised text. Its slant gives it away. */
function isSlanted(ink: Ink): boolean {
  const skew = measureSkew(ink);
  return skew?.ample === true && turnFor(skew, undefined) !== 0;
}

/** Works out a page's clean-up. A page that has corners, a slant or a crop already keeps them. */
export async function examinePage(source: OpenSource, recipe: PageRecipe, only?: ShapePart): Promise<Cleaning> {
  const { corners, straighten, crop, cover, marks = [] } = recipe.compose ?? {};
  if (cover) return { edits: {}, blank: false, notes: [] };
  const own = { corners, straighten, crop };
  const original = await originalOf(source, recipe);
  const { facts, picture, hidden } = original;
  if (only) {
    const found = withPart(original, own, only);
    return { edits: found.geometry, blank: false, notes: only === 'crop' ? notesOn(facts, found) : [] };
  }
  const looksBlank = ({ geometry, ink }: Found): boolean =>
    marks.length === 0 && !isPlainlyWritten(ink) && isBlank(shaped(original, geometry));

  const asItIs =
    facts.scalable || changesShape(own) ? { geometry: own, ink: findInk(picture, undefined, hidden) } : undefined;
  const drawn = isDrawn(picture);
  if (asItIs && facts.scalable && !isSlanted(asItIs.ink)) {
    // What a program drew is meant, however faint or small.
    const blank = (!drawn || asItIs.ink.blots.length === 0) && looksBlank(asItIs);
    return { edits: { blank: blank || undefined }, blank, notes: [] };
  }

  let found: Found =
    asItIs && changesShape(own) ? asItIs : findGeometry(original, drawn, { crop: true, straighten: true });
  const paper = judgePaper(shaped(original, found.geometry, GLANCE_DPI));
  // A horizon is no edge of a sheet, and the lines in a photograph are not print.
  if (paper === 'none' && !(found.sheet && countSeen(found.sheet) >= 2)) found = { geometry: own, ink: found.ink };

  const whiten = facts.colour !== 'bw' && (paper === 'tinted' || (paper === 'white' && !drawn));
  const despeckle = paper !== 'none' && (whiten || !drawn || findDirt(picture).specks.length >= LEAST_SPECKS);
  const blank = paper !== 'none' && looksBlank(found);
  return {
    edits: { ...found.geometry, ...(whiten && { whiten }), ...(despeckle && { despeckle }), blank: blank || undefined },
    blank,
    notes: notesOn(facts, found),
  };
}
