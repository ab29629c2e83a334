import { isBlank } from '../../codec/clean/blank.ts';
import { findSheet, type FoundSheet } from '../../codec/clean/find-sheet.ts';
import { findInk, outlineOf, type Ink } from '../../codec/clean/ink.ts';
import { MM_AN_INCH } from '../../codec/clean/measures.ts';
import { countSeen } from '../../codec/clean/scene.ts';
import { measureSkew } from '../../codec/clean/skew.ts';
import { findDirt } from '../../codec/clean/specks.ts';
import { isDrawn, judgePaper } from '../../codec/clean/surface.ts';
import type { ToneRaster } from '../../codec/raster/raster.ts';
import { resampleByArea } from '../../codec/raster/resample.ts';
import { storedCrop } from '../compose/apply.ts';
import { isRedaction, type Adjustments, type Point, type Quad } from '../compose/edits.ts';
import { chain, projectQuad, quadOf, scaling, WHOLE } from '../compose/geometry.ts';
import { toneOf } from '../compose/plate.ts';
import { reshape, warp } from '../compose/reshape.ts';
import { hasTrueSize, inchesOf } from '../compose/seen.ts';
import { shapeOf } from '../compose/shape.ts';
import type { PageRecipe } from '../engine/engine.ts';
import type { OpenSource, SourcePage } from '../import/source.ts';
import type { Cleaning, ShapePart } from './cleaning.ts';
import { cornersFor, cropFor, turnFor } from './geometry.ts';

type Geometry = Pick<Adjustments, 'corners' | 'straighten' | 'crop'>;

/** The page as it came, redacted, in square pixels. */
interface Original {
  readonly facts: SourcePage;
  readonly picture: ToneRaster;
  /** In the picture's pixels: the redactions, and the corners of all marks. */
  readonly hidden: readonly Quad[];
  readonly marked: readonly Point[];
}

const DPI = 200;
const MOST_PIXELS = 6e6;
/** Enough to tell paper from a photograph. */
const GLANCE_DPI = 80;
/** A page that has no grain and fewer specks than this was never on a scanner's glass. */
const LEAST_SPECKS = 3;
/** So many deep marks need no closer look for the page not to be blank. */
const PLAINLY_WRITTEN = { blots: 60, depth: 110 };
const AS_IT_CAME: Geometry = { corners: undefined, straighten: undefined, crop: undefined };

/** It is redacted before anything looks at it, so what is found owes nothing to what lies under a box. */
async function originalOf(source: OpenSource, { index, compose: { marks = [] } = {} }: PageRecipe): Promise<Original> {
  const facts = source.pages[index];
  const shape = shapeOf(facts);
  const inches = inchesOf(facts, shape);
  const own = Math.max(facts.width / inches.width, facts.height / inches.height);
  const dpi = Math.min(DPI, own, Math.sqrt(MOST_PIXELS / (inches.width * inches.height)));
  const [width, height] = [inches.width, inches.height].map((length) => Math.max(1, Math.round(length * dpi)));
  const boxes = marks.filter(isRedaction).map(({ corners }) => corners);
  const { plate } = await reshape(source, index, shape, { width, height }, boxes);
  const inPixels = (quad: Quad): Quad => projectQuad(scaling(width, height), quad);
  const marked = marks.flatMap(({ corners }) => inPixels(corners));
  return { facts, picture: { ...toneOf(plate), dpi: { x: dpi, y: dpi } }, hidden: boxes.map(inPixels), marked };
}

/** The page as it will be shown, at `dpi` or the picture's own resolution. */
function shaped({ facts, picture }: Original, geometry: Geometry, dpi = picture.dpi.x): ToneRaster {
  const scale = Math.min(1, dpi / picture.dpi.x);
  const sized = (across: number, down: number): { width: number; height: number } => ({
    width: Math.max(1, Math.round(picture.width * across * scale)),
    height: Math.max(1, Math.round(picture.height * down * scale)),
  });
  const source = scale < 1 ? resampleByArea(picture, sized(1, 1)) : picture;
  if (!geometry.corners && !geometry.straighten && !geometry.crop) return source;
  const shape = shapeOf(facts, geometry);
  const size = sized(shape.width / facts.width, shape.height / facts.height);
  return warp(
    source,
    size,
    chain(scaling(1 / size.width, 1 / size.height), shape.toSource, scaling(source.width, source.height)),
  );
}

interface Found {
  readonly geometry: Geometry;
  readonly sheet: FoundSheet | undefined;
  readonly ink: Ink;
}

function findGeometry(original: Original, sheet: FoundSheet | undefined, parts: Record<ShapePart, boolean>): Found {
  const { facts, picture, hidden, marked } = original;
  const ink = findInk(picture, sheet?.corners, hidden);
  const cropped = parts.crop ? sheet : undefined;
  const corners = cropped && cornersFor(cropped, picture, !hasTrueSize(facts));
  if (corners) return { geometry: { ...AS_IT_CAME, corners }, sheet, ink };
  const turn = parts.straighten ? turnFor(measureSkew(ink), sheet) : 0;
  const crop =
    turn !== 0 || cropped ? storedCrop(cropFor(picture, turn, cropped, [...outlineOf(ink), ...marked])) : undefined;
  return { geometry: { ...AS_IT_CAME, straighten: turn || undefined, crop }, sheet: cropped, ink };
}

/** Switches one part on. A crop that the person made goes on holding what it held. */
function withPart(original: Original, own: Geometry, part: ShapePart): Found {
  const { facts, picture } = original;
  const parts = {
    crop: part === 'crop' || own.crop !== undefined,
    straighten: part === 'straighten' || Boolean(own.straighten),
  };
  if (part === 'straighten' && own.corners) {
    const ink = findInk(shaped(original, { corners: own.corners }));
    return {
      geometry: { ...own, straighten: turnFor(measureSkew(ink), undefined) || undefined },
      sheet: undefined,
      ink,
    };
  }
  const found = findGeometry(original, findSheet(picture, isDrawn(picture)), parts);
  if (found.sheet) return found;
  if (part === 'crop') return { ...found, geometry: own };
  if (!own.crop) return found;
  const corners = projectQuad(
    chain(shapeOf(facts, own).toSource, scaling(picture.width, picture.height)),
    quadOf(WHOLE),
  );
  const held = { corners, seen: [false, false, false, false], degrees: 0, overhang: [] };
  return {
    ...found,
    geometry: { ...found.geometry, crop: storedCrop(cropFor(picture, found.geometry.straighten ?? 0, held, [])) },
  };
}

function notesOn(facts: SourcePage, { geometry, sheet }: Found): string[] {
  if (geometry.corners && sheet) return ['The sheet was cut out of the photograph and flattened.'];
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

function isDirty(picture: ToneRaster): boolean {
  return findDirt(picture).specks.length >= LEAST_SPECKS;
}

const isPlainlyWritten = ({ blots, depth }: Ink): boolean =>
  blots.filter(({ pixels }) => pixels.some((pixel) => depth[pixel] > PLAINLY_WRITTEN.depth)).length >
  PLAINLY_WRITTEN.blots;

/** Works out a page's clean-up. A page that has corners, a slant or a crop already keeps them. */
export async function examinePage(source: OpenSource, recipe: PageRecipe, only?: ShapePart): Promise<Cleaning> {
  const { corners, straighten, crop, cover, marks = [] } = recipe.compose ?? {};
  const own = { corners, straighten, crop };
  const original = await originalOf(source, recipe);
  const { facts, picture, hidden } = original;
  if (only) {
    const found = withPart(original, own, only);
    return { edits: found.geometry, blank: false, notes: only === 'crop' ? notesOn(facts, found) : [] };
  }

  const drawn = isDrawn(picture);
  const isBornDigital = (drawn && facts.scalable) || cover !== undefined;
  const asItIs = (ink: Ink): Found => ({ geometry: own, sheet: undefined, ink });
  const both = { crop: true, straighten: true };
  let found =
    isBornDigital || Object.values(own).some(Boolean)
      ? asItIs(findInk(picture, undefined, hidden))
      : findGeometry(original, findSheet(picture, drawn), both);
  const paper = isBornDigital ? 'white' : judgePaper(shaped(original, found.geometry, GLANCE_DPI));
  // A horizon is no edge of a sheet, and the lines in a photograph are not print.
  if (paper === 'none' && !(found.sheet && countSeen(found.sheet) >= 2)) found = asItIs(found.ink);

  const { geometry } = found;
  const isTouched = !drawn || (found.geometry !== own && Object.values(geometry).some(Boolean));
  const whiten = facts.colour !== 'bw' && (paper === 'tinted' ? isTouched : paper === 'white' && !drawn);
  const despeckle = paper !== 'none' && !isBornDigital && (!drawn || isDirty(picture));
  const isBare = paper !== 'none' && cover === undefined && marks.length === 0 && !isPlainlyWritten(found.ink);
  const blank = isBare && isBlank(shaped(original, geometry));
  return {
    edits: { ...geometry, ...(whiten && { whiten }), ...(despeckle && { despeckle }), blank: blank || undefined },
    blank,
    notes: notesOn(facts, found),
  };
}
