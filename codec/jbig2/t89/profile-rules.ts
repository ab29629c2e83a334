/** Holds segments and pages to a profile, row by row of T.89 Table 1. */
import { SELECTORS } from '../coding/code-tables.ts';
import {
  isExtended,
  NOMINAL_REFINEMENT_AT,
  REFINEMENT_PIXELS,
  refinementAtOf,
  samePoint,
  TEMPLATE_PIXELS,
} from '../coding/templates.ts';
import { isIntermediate, type GenericCoding, type RefinementTemplate } from '../model.ts';
import type { TableSelection } from '../read/fields.ts';
import type { DictionaryHeader, HalftoneHeader, RegionHeader, TextHeader } from '../read/headers.ts';
import { resolutionOf } from '../read/pages.ts';
import { isWithinReach, pageBufferBytes, TABLE_1, type Profile, type RowName } from './profiles.ts';
import type { Report } from './report.ts';
import type { Examined, ExaminedPage } from './survey.ts';

/** The row that is broken, and what the segment does. */
type Breaches = Generator<readonly [RowName, string]>;

/** A row that is not applicable forbids nothing itself: the row that makes it so is the one broken. */
const lacks = <Value>(allowed: readonly Value[] | undefined, value: Value): boolean =>
  allowed?.includes(value) === false;

function* directCoding(coding: GenericCoding, profile: Profile): Breaches {
  if (lacks(profile.directCodings, coding === 'mmr' ? coding : 'arithmetic')) {
    yield ['directCodings', `codes bitmaps with ${coding === 'mmr' ? 'MMR' : 'the arithmetic coder'}`];
    return;
  }
  if (coding === 'mmr') return;
  if (profile.extendedTemplate === (isExtended(coding) ? 'forbidden' : 'required')) {
    yield ['directTemplates', `${isExtended(coding) ? 'uses' : 'does not use'} the extended template`];
  }
  const pixels = TEMPLATE_PIXELS[coding.template];
  if (lacks(profile.templatePixels, pixels)) yield ['templatePixels', `uses a template of ${pixels} pixels`];
  if (profile.atReach && !isWithinReach(coding, profile.atReach)) {
    const { rowsAbove, columns } = profile.atReach;
    yield ['atReach', `has an adaptive pixel more than ${rowsAbove} rows up or ${columns} columns across`];
  }
}

function* refinementCoding(coding: RefinementTemplate | undefined, profile: Profile): Breaches {
  if (!coding) return;
  const pixels = REFINEMENT_PIXELS[coding.template];
  const isMoved = refinementAtOf(coding).some((pixel, index) => !samePoint(pixel, NOMINAL_REFINEMENT_AT[0][index]));
  if (!profile.refinement) yield ['refinement', 'uses refinement'];
  else if (lacks(profile.refinementPixels, pixels))
    yield ['refinementPixels', `refines with a template of ${pixels} pixels`];
  else if (isMoved && !profile.refinementAt)
    yield ['refinementAt', 'moves an adaptive pixel of its refinement template'];
}

/** What symbol dictionaries and text regions have in common. */
function* symbolCoding({ huffman, refinement }: DictionaryHeader | TextHeader, profile: Profile): Breaches {
  if (!profile.symbols) yield ['symbols', 'uses symbols'];
  if (lacks(profile.integerCodings, huffman ? 'huffman' : 'arithmetic')) {
    yield ['integerCodings', `codes numbers with ${huffman ? 'Huffman tables' : 'the arithmetic coder'}`];
  }
  if (huffman && profile.huffmanTables === 'first' && !usesFirstTables(huffman)) {
    yield ['huffmanTables', 'picks a Huffman table other than the first standard one'];
  }
  yield* refinementCoding(refinement, profile);
}

function usesFirstTables(selection: TableSelection): boolean {
  return Object.entries(selection).every(([field, choice]) => choice === SELECTORS[field].standard[0]);
}

function* dictionary(header: DictionaryHeader, mostParts: number, profile: Profile): Breaches {
  yield* symbolCoding(header, profile);
  if (!header.refinement) yield* directCoding(header.huffman ? 'mmr' : header.coding, profile);
  else if (profile.mostParts === 0) yield ['mostParts', 'makes its symbols from others'];
  else if (mostParts > profile.mostParts) yield ['mostParts', `makes a symbol from ${mostParts} others`];
}

function* text(header: TextHeader, profile: Profile): Breaches {
  const { transposed, corner, defaultPixel, symbolOperator } = header.layout;
  yield* symbolCoding(header, profile);
  if (transposed && !profile.transposition) yield ['transposition', 'is transposed'];
  if (lacks(profile.corners, corner)) yield ['corners', `places its symbols by the ${corner} corner`];
  if (lacks(profile.textDefaultPixels, defaultPixel)) yield ['textDefaultPixels', 'has the default pixel 1'];
  if (lacks(profile.symbolOperators, symbolOperator)) {
    yield ['symbolOperators', `draws its symbols with ${symbolOperator.toUpperCase()}`];
  }
}

function* halftone(header: HalftoneHeader, bytes: number, pageBuffer: number, profile: Profile): Breaches {
  const { coding, skip, defaultPixel, patternOperator } = header;
  const { halftones, halftoneLimit } = profile;
  if (!halftones) yield ['halftones', 'uses halftone coding'];
  yield* directCoding(coding, profile);
  if (skip && halftoneLimit?.skip === false) yield ['halftoneLimit', 'uses a skip mask'];
  const most = Math.floor((halftoneLimit?.share ?? Infinity) * pageBuffer);
  if (bytes > most) yield ['halftoneLimit', `needs ${bytes} bytes for its planes and patterns, more than ${most}`];
  if (lacks(profile.halftoneDefaultPixels, defaultPixel)) yield ['halftoneDefaultPixels', 'has the default pixel 1'];
  if (lacks(profile.patternOperators, patternOperator)) {
    yield ['patternOperators', `draws its patterns with ${patternOperator.toUpperCase()}`];
  }
}

function* region(header: RegionHeader, examined: Examined, pageBuffer: number, profile: Profile): Breaches {
  if (header.kind === 'text') yield* text(header, profile);
  if (header.kind === 'halftone') yield* halftone(header, examined.halftoneBytes, pageBuffer, profile);
  if (header.kind === 'generic') {
    yield* directCoding(header.coding, profile);
    if (header.typicalPrediction && profile.typicalPrediction === false) yield ['typicalPrediction', 'uses TPGD'];
  }
  if (header.kind === 'refinement') {
    yield* refinementCoding(header.coding, profile);
    if (header.typicalPrediction && profile.refinementPrediction === false) yield ['refinementPrediction', 'uses TPGR'];
  }

  const { operator } = header.region;
  if (lacks(profile.regionOperators, operator)) yield ['regionOperators', `is drawn with ${operator.toUpperCase()}`];
  if (!isIntermediate(examined.segment.type)) return;
  const most = (profile.auxiliaryMemory ?? Infinity) * pageBuffer;
  if (!profile.auxiliaryBuffers) yield ['auxiliaryBuffers', 'needs an auxiliary buffer'];
  else if (examined.memory.auxiliaryBuffers > most) {
    yield ['auxiliaryMemory', `takes the auxiliary buffers past ${most} bytes`];
  }
}

function* segmentBreaches(examined: Examined, pageBuffer: number, profile: Profile): Breaches {
  const { body, memory, mostParts } = examined;
  if ('region' in body) yield* region(body, examined, pageBuffer, profile);
  if (body.kind === 'symbols') yield* dictionary(body, mostParts, profile);
  if (body.kind === 'patterns') {
    if (!profile.halftones) yield ['halftones', 'uses halftone coding'];
    yield* directCoding(body.coding, profile);
  }
  if ((body.kind === 'symbols' || body.kind === 'patterns') && memory.dictionaries > profile.symbolMemory) {
    yield ['symbolMemory', `takes the dictionaries to ${memory.dictionaries} bytes, past ${profile.symbolMemory}`];
  }
  if (body.kind === 'page' && lacks(profile.pageDefaultPixels, body.page.defaultPixel)) {
    yield ['pageDefaultPixels', 'has the default pixel 1'];
  }
}

function* pageBreaches({ stripes, height }: ExaminedPage, { striping, stripeSize }: Profile): Breaches {
  if (stripes.filter(({ rows }) => rows > 0).length < striping.leastStripes) {
    yield ['striping', `has fewer than ${striping.leastStripes} stripes`];
  }
  const isMixed = stripes.some(({ regions }) => {
    const kinds = new Set(regions.map(({ kind }) => kind));
    return kinds.has('text') && (kinds.has('generic') || kinds.has('halftone'));
  });
  if (isMixed && striping.textApart) yield ['striping', 'has a stripe with both a text region and another kind'];
  if (!stripeSize.wholePage && stripes.some(({ rows }) => rows >= height)) {
    yield ['stripeSize', 'has a stripe as tall as itself'];
  }
}

/** `page` is undefined for the segments that belong to none. */
export function checkProfile(
  profile: Profile,
  examined: readonly Examined[],
  page: ExaminedPage | undefined,
  report: Report,
): void {
  const isFax = profile.id > 0x100;
  const clauseOf = (row: RowName): string =>
    isFax ? `T.89 Table 1 row ${TABLE_1[row].row}` : `T.88 Table F.${profile.id}`;
  const verdict = `, which profile ${isFax ? profile.id - 0x100 : `0x0000000${profile.id}`} does not allow`;
  const information = page?.information;
  const size = { width: information?.width ?? 0, height: page?.height ?? 0 };
  const pageBuffer = pageBufferBytes(size, information && resolutionOf(information));
  for (const one of examined) {
    for (const [row, predicate] of segmentBreaches(one, pageBuffer, profile)) {
      report.about(one.segment, clauseOf(row), predicate + verdict);
    }
  }
  if (!page?.information) return;
  for (const [row, predicate] of pageBreaches(page, profile)) {
    report.add(clauseOf(row), `the page ${predicate}${verdict}`, page.segments[0]);
  }
}
