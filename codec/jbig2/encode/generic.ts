/** Chooses how bitmaps are coded directly: for a generic region, or for the symbols of a dictionary. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { NOMINAL_EXTENDED_AT, TEMPLATE_PIXELS } from '../coding/templates.ts';
import { SEGMENT, type GenericTemplate, type Operator, type TemplateNumber } from '../model.ts';
import { writeGenericRegion } from '../write/generic.ts';
import { EXTENDED_DEPTHS, SEARCH_DEPTHS, searchAt, type FoundTemplate } from './at-search.ts';
import { least, type Draft } from './drafts.ts';
import type { Rules } from './options.ts';
import { areaOf, type Piece } from './pieces.ts';

/** Past so many bytes, a larger template is taken to have repaid the learning of its contexts. */
const SMALLER_TEMPLATE_BELOW = { fast: 1000, standard: 6000, best: 30_000 } as const;
/** In pixels: less is coded in so few bytes that no search pays. */
const LEAST_SEARCHED = 4096;
/** An estimated saving which shows that a smaller template's adaptive pixel is worth placing too. */
const SURE_SAVING = 0.03;

function templatesOf({ profile }: Rules): TemplateNumber[] {
  return ([0, 1, 2] as const).filter((template) => profile.templatePixels?.includes(TEMPLATE_PIXELS[template]));
}

/** The largest ordinary template that the rules allow, with its adaptive pixels placed for these bitmaps. */
export function findTemplate(
  bitmaps: readonly Bitmap[],
  rules: Rules,
  template = templatesOf(rules)[0],
): FoundTemplate {
  const { atReach } = rules.profile;
  const area = bitmaps.reduce((sum, bitmap) => sum + areaOf(bitmap), 0);
  if (!atReach || area < LEAST_SEARCHED) return { coding: { template }, saving: 0 };
  return searchAt(bitmaps, { template }, atReach, SEARCH_DEPTHS[rules.effort]);
}

/** The smallest of what `write` makes with each likely template. */
export function withBestTemplate(
  bitmaps: readonly Bitmap[],
  rules: Rules,
  write: (coding: GenericTemplate) => Uint8Array,
  { coding, saving } = findTemplate(bitmaps, rules),
): Uint8Array {
  const lengthOf = (data: Uint8Array): number => data.length;
  let best = write(coding);
  if (rules.effort === 'best') {
    // A deeper search of samples may still end in a worse place.
    const others = [{ template: coding.template }, findTemplate(bitmaps, { ...rules, effort: 'standard' }).coding];
    best = least([best, ...others.map(write)], lengthOf);
  }
  for (const template of templatesOf(rules).slice(1)) {
    if (best.length > SMALLER_TEMPLATE_BELOW[rules.effort]) break;
    const data = write(saving < SURE_SAVING ? { template } : findTemplate(bitmaps, rules, template).coding);
    if (data.length >= best.length) break;
    best = data;
  }
  return best;
}

/** Whether so many rows repeat the one above, as when a standard fax is doubled, that TPGD may pay. */
function oftenRepeats({ data, stride, height }: Bitmap): boolean {
  let [inked, repeated] = [0, 0];
  for (let y = 1; y < height; y++) {
    let [ink, change] = [0, 0];
    for (let at = y * stride, end = at + stride; at < end && change === 0; at++) {
      ink |= data[at];
      change = data[at] ^ data[at - stride];
    }
    if ((ink | change) !== 0) inked++;
    if (ink !== 0 && change === 0) repeated++;
  }
  return repeated * 8 > inked;
}

function writeRegion(piece: Piece & { operator: Operator }, rules: Rules, found?: FoundTemplate): Uint8Array {
  const { bitmap } = piece;
  const { atReach, typicalPrediction } = rules.profile;
  if (!atReach) return writeGenericRegion({ ...piece, coding: 'mmr' });
  if (rules.extended) {
    const start: GenericTemplate = { template: 0, at: NOMINAL_EXTENDED_AT };
    const { coding } = searchAt([bitmap], start, atReach, EXTENDED_DEPTHS[rules.effort]);
    return writeGenericRegion({ ...piece, coding });
  }
  const plain = withBestTemplate([bitmap], rules, (coding) => writeGenericRegion({ ...piece, coding }), found);
  if (!typicalPrediction || !oftenRepeats(bitmap)) return plain;
  // Decoders disagree on the context of TPGD once an adaptive pixel has moved.
  const write = ({ template }: GenericTemplate): Uint8Array =>
    writeGenericRegion({ ...piece, coding: { template }, typicalPrediction: true });
  const predicted = withBestTemplate([bitmap], rules, write, {
    coding: { template: templatesOf(rules)[0] },
    saving: 0,
  });
  return predicted.length < plain.length ? predicted : plain;
}

export function genericDraft(piece: Piece, rules: Rules, found?: FoundTemplate, operator: Operator = 'or'): Draft {
  return { type: SEGMENT.losslessGeneric, data: writeRegion({ ...piece, operator }, rules, found) };
}
