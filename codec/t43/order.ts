import type { Lab } from '../colour/lab.ts';
import { renumber } from '../colour/palette/indexed.ts';
import { createSamples, type IndexedRaster } from '../raster/raster.ts';
import { assignByHalving, SPARE, type Assignment } from './order/assignment.ts';
import { reduceEdges } from './order/fewest-edges.ts';
import { reduceEntropy } from './order/least-entropy.ts';
import { surveyPicture, type Survey } from './order/survey.ts';
import { indexBitsFor } from './palette-table.ts';
import { checkSamplesBelow } from './samples.ts';

/** Up to here a spare code's entry in the table costs next to nothing. */
const SMALL_PALETTE_BITS = 8;
/** Beyond this the sample holds too little of each colour for its entropy to be a better guide than its edges. */
const ENTROPY_BITS = 5;

function assignCodes(palette: readonly Lab[], survey: Survey, bits: number, codeCount: number): Assignment {
  const byEdges = assignByHalving(palette, bits, codeCount);
  reduceEdges(byEdges, survey);
  if (bits > ENTROPY_BITS) return byEdges;
  // The search stops at the first hollow, so it is worth starting from two places.
  const byColour = assignByHalving(palette, bits, codeCount);
  return reduceEntropy(byColour, survey) < reduceEntropy(byEdges, survey) ? byColour : byEdges;
}

/** JBIG takes all beyond the page as 0, so the paper should be 0 too. Inverting a plane costs nothing else. */
function paperFirst({ codeOf }: Assignment, { plain }: Survey): Int32Array {
  const paper = plain.reduce((best, count, colour) => (count > plain[best] ? colour : best), 0);
  return codeOf.map((code) => code ^ codeOf[paper]);
}

function recode(raster: IndexedRaster, codeOf: Int32Array, bits: number): IndexedRaster {
  const colourAt = new Int32Array(codeOf.reduce((most, code) => Math.max(most, code)) + 1).fill(SPARE);
  codeOf.forEach((code, colour) => (colourAt[code] = colour));
  const palette = Array.from(colourAt, (colour) => raster.palette[colour === SPARE ? colourAt[0] : colour]);
  return { ...raster, data: renumber(raster.data, codeOf, createSamples(raster.data.length, bits)), palette };
}

/**
 * The same picture with its indices renumbered so that their bit planes code small. The planes are as many as before.
 * A small palette may grow towards the next power of two, if that is within `mostEntries`: the codes passed over repeat
 * entry 0, and no pixel has them.
 */
export function orderPalette(raster: IndexedRaster, mostEntries = Infinity): IndexedRaster {
  const { palette } = raster;
  checkSamplesBelow(raster.data, palette.length);
  if (palette.length < 2) return raster;
  const bits = indexBitsFor(palette.length);
  const mayGrow = bits <= SMALL_PALETTE_BITS && 2 ** bits <= mostEntries;
  const survey = surveyPicture(raster);
  const assignment = assignCodes(palette, survey, bits, mayGrow ? 2 ** bits : palette.length);
  return recode(raster, mayGrow ? paperFirst(assignment, survey) : assignment.codeOf, bits);
}
