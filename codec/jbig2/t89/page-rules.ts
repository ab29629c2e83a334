/** T.88's rules on a page: its flags (7.4.8), its end (7.4.9), its stripes (7.4.10) and its refinements (7.4.7.5). */
import { isIntermediate, SEGMENT, type PageInformation, type RegionInformation } from '../model.ts';
import type { Report } from './report.ts';
import type { ExaminedPage } from './survey.ts';

const PLACEMENT = ['width', 'height', 'x', 'y', 'operator'] as const;

function checkRegions({ stripes }: ExaminedPage, page: PageInformation, report: Report): void {
  const regions = new Map<number, RegionInformation>();
  for (const { segment, kind, region } of stripes.flatMap((stripe) => stripe.regions)) {
    const about = (clause: string, predicate: string): void => report.about(segment, `T.88 ${clause}`, predicate);
    const unflagged = (what: string): void => about('7.4.8.5', `${what}, which the page's flags rule out`);
    regions.set(segment.number, region);
    if (isIntermediate(segment.type) && !page.needsAuxiliaryBuffers) unflagged('needs an auxiliary buffer');
    if (region.coloured && !page.mayBeColoured) unflagged('is coloured');
    if (kind !== 'refinement') {
      if (region.operator !== page.defaultOperator && !page.operatorOverridden) unflagged('has its own operator');
      continue;
    }
    if (!page.mayRefine) unflagged('is a refinement');
    const refined = regions.get(segment.refersTo[0]);
    if (segment.refersTo.length === 0 && region.operator !== 'replace') {
      about('7.4.7.5', 'refines the page, so its operator must be REPLACE');
    } else if (refined && PLACEMENT.some((name) => refined[name] !== region[name])) {
      about('7.4.7.5', 'differs in size, place or operator from the region that it refines');
    }
  }
}

function checkStripes({ stripes, segments }: ExaminedPage, page: PageInformation, report: Report): void {
  const { height, stripeSize } = page;
  if (height === undefined && stripes.at(-1)?.end === undefined) {
    report.add('T.88 7.4.9', 'the page states no height, so its last stripe must be ended', segments[0]);
  }
  for (const { top, rows, end, regions } of stripes) {
    for (const { segment, region } of regions) {
      const isOutside = region.y < top || (end !== undefined && region.y + region.height > top + rows);
      if (isOutside && !isIntermediate(segment.type))
        report.about(segment, 'T.88 7.4.10', 'reaches outside its stripe');
    }
    if (!end) continue;
    if (rows < 1) report.about(end, 'T.88 7.4.10', 'does not lie below the one before');
    if (top + rows > (height ?? Infinity)) report.about(end, 'T.88 7.4.10', 'lies below the page');
    // The first stripe is measured from row 0, not from the row above it.
    if (stripeSize === undefined) report.about(end, 'T.88 7.4.8.6', 'is on a page that is not striped');
    else if (rows - (top === 0 ? 1 : 0) > stripeSize) {
      report.about(end, 'T.88 7.4.8.6', `ends a stripe of more than the page's ${stripeSize} rows`);
    }
  }
}

/** PDF leaves the end of page out of an embedded stream. */
export function checkPage(page: ExaminedPage, needsEnd: boolean, report: Report): void {
  const { segments, information } = page;
  const [first] = segments;
  if (first.type !== SEGMENT.pageInformation) {
    report.add('T.88 7.4.8', 'the page does not begin with its page information', first);
  }
  const end = segments.findIndex(({ type }) => type === SEGMENT.endOfPage);
  if (end < 0 && needsEnd) report.add('T.88 7.4.9', 'the page has no end of page', first);
  if (end >= 0 && end < segments.length - 1)
    report.about(segments[end + 1], 'T.88 7.4.9', 'follows the end of its page');
  if (!information) return;
  checkRegions(page, information, report);
  checkStripes(page, information, report);
}
