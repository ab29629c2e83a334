/** Batches into whole files, and into the blocks that TIFF-FX wants. */
import { concatBytes } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { checkPageCount } from '../../limits.ts';
import { SEGMENT } from '../model.ts';
import { readEmbeddedSegments } from '../read/segments.ts';
import { SegmentList, writeSegments } from '../write/file.ts';
import type { Jbig2Batch } from './drafts.ts';

/** The one profiles segment that holds for all the batches, if they have one (7.4.12). */
function commonProfiles(batches: readonly Jbig2Batch[]): Uint8Array | undefined {
  const declared = batches.map(
    ({ globals }) => readEmbeddedSegments(globals).segments.find(({ type }) => type === SEGMENT.profiles)?.data,
  );
  if (declared.every((data) => data?.join() === declared[0]?.join())) return declared[0];
  throw new HuefaxError('usage', 'the pages of one JBIG2 file must all be coded under the same profile');
}

/**
 * A file in the sequential organisation. Each batch's dictionaries are released by the last segment that needs them,
 * so the file keeps to a memory level however many batches it has.
 */
export function assembleJbig2File(batches: readonly Jbig2Batch[]): Uint8Array {
  const pageCount = batches.reduce((sum, { pages }) => sum + pages.length, 0);
  if (pageCount === 0) throw new HuefaxError('usage', 'a JBIG2 file needs at least one page');
  checkPageCount(pageCount);
  const list = new SegmentList();
  const profiles = commonProfiles(batches);
  if (profiles) list.add(SEGMENT.profiles, 0, profiles);

  let page = 0;
  for (const { globals, pages } of batches) {
    const numbers = new Map<number, number>();
    const append = (stream: Uint8Array, association: number): void => {
      for (const { number, type, data, refersTo } of readEmbeddedSegments(stream).segments) {
        if (type === SEGMENT.profiles || type === SEGMENT.endOfPage) continue;
        const renumbered = refersTo.map((other) => numbers.get(other) ?? Infinity);
        numbers.set(number, list.add(type, association, data, renumbered));
      }
    };
    append(globals, 0);
    for (const stream of pages) {
      append(stream, ++page);
      list.add(SEGMENT.endOfPage, page);
    }
  }
  list.add(SEGMENT.endOfFile, 0);
  return writeSegments(list.finish(), 'sequential');
}

/** A batch's page as a position block of TIFF-FX. The batch's globals are fit for a shared data block as they are. */
export function withEndOfPage(page: Uint8Array): Uint8Array {
  const last = readEmbeddedSegments(page).segments.at(-1);
  if (!last || last.type === SEGMENT.endOfPage) return page;
  const list = new SegmentList(last.number + 1);
  list.add(SEGMENT.endOfPage, last.page);
  return concatBytes([page, writeSegments(list.finish(), 'embedded')]);
}
