/** Where a page is cut into stripes (7.4.10), and the segments that frame them. */
import { HuefaxError } from '../../errors.ts';
import { checkDimensions } from '../../limits.ts';
import type { Bitmap } from '../../raster/bitmap.ts';
import type { Resolution, Size } from '../../raster/raster.ts';
import { SEGMENT, type PageInformation } from '../model.ts';
import { pixelsPerMetre, writeEndOfStripe, writePageInformation, writeProfiles } from '../write/control.ts';
import type { Draft } from './drafts.ts';
import type { Rules } from './options.ts';
import { countOnes, type Box } from './pieces.ts';

export type PageSize = Size & { readonly dpi?: Resolution };

/** PDFium reads no taller region. */
const TALLEST_REGION = 0xffff;

/** How many black pixels of a row touch black in the row above. */
function tiesAbove(inks: readonly Bitmap[], y: number): number {
  let ties = 0;
  for (const { stride, data } of inks) {
    for (let at = y * stride, end = at + stride; at < end; at++) ties += countOnes(data[at] & data[at - stride]);
  }
  return ties;
}

/** As few stripes as the profile allows, cut between the lines of text. */
export function findStripes({ width, height }: Size, inks: readonly Bitmap[], { profile }: Rules): Box[] {
  checkDimensions(width, height);
  const { leastStripes } = profile.striping;
  if (leastStripes === 0 && height <= TALLEST_REGION) return [{ x: 0, y: 0, width, height }];
  if (height < leastStripes) {
    throw new HuefaxError('usage', 'a JBIG2 profile needs two stripes a page, and this page has only one row');
  }
  const { usualRows } = profile.stripeSize;
  const stripes: Box[] = [];
  let y = 0;
  for (let toCome = Math.max(leastStripes, Math.ceil(height / usualRows)) - 1; toCome > 0; toCome--) {
    const latest = Math.min(y + usualRows, height - toCome);
    const earliest = Math.max(y + 1, height - toCome * usualRows, latest - (usualRows >> 3));
    let cut = latest;
    for (let row = latest, fewest = Infinity; row >= earliest && fewest > 0; row--) {
      const ties = tiesAbove(inks, row);
      if (ties < fewest) [cut, fewest] = [row, ties];
    }
    stripes.push({ x: 0, y, width, height: cut - y });
    y = cut;
  }
  return [...stripes, { x: 0, y, width, height: height - y }];
}

export function profileDrafts({ profile }: Rules): Draft[] {
  return profile.id === 0 ? [] : [{ type: SEGMENT.profiles, data: writeProfiles([profile.id]) }];
}

export interface CodedStripe {
  readonly box: Box;
  readonly drafts: readonly Draft[];
}

export function pageDrafts(
  { width, height, dpi }: PageSize,
  stripes: readonly CodedStripe[],
  flags: Partial<PageInformation>,
): Draft[] {
  const isStriped = stripes.length > 1;
  const data = writePageInformation({
    ...flags,
    width,
    height,
    pixelsPerMetre: dpi && pixelsPerMetre(dpi),
    stripeSize: isStriped ? Math.max(...stripes.map(({ box }) => box.height)) : undefined,
  });
  const closed = stripes.flatMap(({ box, drafts }) =>
    isStriped ? [...drafts, { type: SEGMENT.endOfStripe, data: writeEndOfStripe(box.y + box.height - 1) }] : drafts,
  );
  return [{ type: SEGMENT.pageInformation, data }, ...closed];
}
