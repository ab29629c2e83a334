/** Parses and decodes a stream's segments, to learn what the rules ask about. Damage is reported on the way. */
import { BrokenRule } from '../../formats/rule.ts';
import { bitsFor } from '../coding/integers.ts';
import { decodeDirectRegion } from '../decode/region.ts';
import { SegmentStore } from '../decode/store.ts';
import { Budget, stepsFor } from '../limits.ts';
import type { PageInformation, RegionInformation, RegionKind } from '../model.ts';
import type { Note } from '../read/fields.ts';
import { inSegment } from '../read/names.ts';
import { bytesIn } from '../read/pages.ts';
import { parseSegment, type SegmentBody } from '../read/parse.ts';
import type { StoredSegment } from '../read/segments.ts';
import { MemoryModel, type MemoryUse } from './memory.ts';
import { symbolMemory } from './profiles.ts';
import type { Report } from './report.ts';

/** A segment whose header could be parsed. What damaged data would have told is left at 0. */
export interface Examined {
  readonly segment: StoredSegment;
  readonly body: SegmentBody;
  readonly memory: MemoryUse;
  /** Of a symbol dictionary: the highest REFAGGNINST. */
  readonly mostParts: number;
  /** Of a halftone region: the bytes of its bit planes and patterns (T.89 4.2, item 8). */
  readonly halftoneBytes: number;
}

export interface Stripe {
  readonly top: number;
  readonly rows: number;
  /** Undefined for the rows after the last end of stripe. */
  readonly end: StoredSegment | undefined;
  readonly regions: readonly { segment: StoredSegment; kind: RegionKind; region: RegionInformation }[];
}

export interface ExaminedPage {
  readonly segments: readonly StoredSegment[];
  readonly examined: readonly Examined[];
  readonly information: PageInformation | undefined;
  readonly height: number;
  /** A page that is not striped has one. */
  readonly stripes: readonly Stripe[];
}

/** Undefined where the work meets damage. A limit of Huefax's breaks no rule, and is thrown. */
function attempt<Result>(segment: StoredSegment, report: Report, work: () => Result): Result | undefined {
  try {
    return inSegment(segment, work);
  } catch (error) {
    if (!(error instanceof BrokenRule) || error.code === 'limit') throw error;
    if (error.code !== 'unsupported') report.add(error.clause, error.message, segment);
    return undefined;
  }
}

/** Arithmetically coded generic and refinement regions are not decoded: whatever their bytes, they are valid. */
function decodeRegion(segment: StoredSegment, body: SegmentBody, store: SegmentStore): number {
  if (!('region' in body) || body.kind === 'refinement') return 0;
  if (body.kind === 'generic' && body.coding !== 'mmr') {
    // Its colour is still looked up.
    decodeDirectRegion(segment, { ...body, region: { ...body.region, height: 0 } }, store);
    return 0;
  }
  decodeDirectRegion(segment, body, store);
  if (body.kind !== 'halftone') return 0;
  const patterns = store.referredBy(segment).find((product) => product.patterns)?.patterns ?? [];
  const planeBytes = Math.ceil(body.grid.columns / 8) * body.grid.rows;
  return bitsFor(patterns.length) * planeBytes + patterns.length * symbolMemory(patterns[0]);
}

/** `segments` are those of `shared` and `pages` in the order of the stream. */
export function examineSegments(
  segments: readonly StoredSegment[],
  shared: readonly StoredSegment[],
  pages: readonly (readonly StoredSegment[])[],
  report: Report,
): Map<StoredSegment, Examined> {
  const noteOf =
    (segment: StoredSegment): Note =>
    (clause, predicate) =>
      report.about(segment, `T.88 ${clause}`, predicate);
  const sharedStore = new SegmentStore(shared, new Budget(stepsFor(bytesIn(shared))), undefined, noteOf);
  // One budget serves all the pages, since all are decoded in this one call.
  const budget = new Budget(stepsFor(bytesIn(segments), Infinity));
  const pageOf = new Map(pages.flatMap((page) => page.map((segment) => [segment, page] as const)));
  const stores = new Map<readonly StoredSegment[] | undefined, SegmentStore>([[undefined, sharedStore]]);
  const model = new MemoryModel();
  const examined = new Map<StoredSegment, Examined>();

  for (const segment of segments) {
    const page = pageOf.get(segment);
    const store = stores.get(page) ?? new SegmentStore(page ?? [], budget, sharedStore, noteOf);
    stores.set(page, store);
    const body = attempt(segment, report, () => parseSegment(segment, noteOf(segment)));
    if (body) {
      const product = attempt(segment, report, () => store.productOf(segment)) ?? {};
      const halftoneBytes = attempt(segment, report, () => decodeRegion(segment, body, store)) ?? 0;
      const memory = model.follow(segment, body, product);
      examined.set(segment, { segment, body, memory, mostParts: product.dictionary?.mostParts ?? 0, halftoneBytes });
    }
    if (page?.at(-1) === segment) {
      for (const { number } of page) model.free(number);
      stores.delete(page);
      if (stores.size === 1) budget.releaseMemory();
    }
  }
  return examined;
}

export function examinePage(
  segments: readonly StoredSegment[],
  known: ReadonlyMap<StoredSegment, Examined>,
): ExaminedPage {
  const examined = segments.flatMap((segment) => known.get(segment) ?? []);
  const information = examined.flatMap(({ body }) => (body.kind === 'page' ? body.page : [])).at(0);
  const stripes: Stripe[] = [];
  let regions: Stripe['regions'][number][] = [];
  let top = 0;
  for (const { segment, body } of examined) {
    if ('region' in body) regions.push({ segment, kind: body.kind, region: body.region });
    if (body.kind !== 'endOfStripe') continue;
    stripes.push({ top, rows: body.lastRow + 1 - top, end: segment, regions });
    top = Math.max(top, body.lastRow + 1);
    regions = [];
  }
  const height = information?.height ?? top;
  if (height > top || regions.length > 0)
    stripes.push({ top, rows: Math.max(0, height - top), end: undefined, regions });
  return { segments, examined, information, height, stripes };
}
