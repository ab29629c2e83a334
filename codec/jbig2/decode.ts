/**
 * Decodes JBIG2 (T.88).
 *
 *     const { pages } = openJbig2(file);            // reads the headers alone
 *     const { bitmap, colours, instances } = pages[7].decode();
 *
 *     const globals = openJbig2Globals([pdfGlobals]);  // once, for all the pages that share them
 *     const { bitmap } = openEmbeddedJbig2(stream, globals).decode();
 */
import { HuefaxError } from '../errors.ts';
import { decodePage, refuseNecessaryExtension, type DecodedJbig2Page } from './decode/page.ts';
import { KEPT_TYPES, SegmentStore } from './decode/store.ts';
import { Budget, stepsFor } from './limits.ts';
import { regionKindOf, SEGMENT } from './model.ts';
import { corrupt, inSegment } from './read/names.ts';
import { bytesIn, groupByPage, outlinePage, type PageOutline } from './read/pages.ts';
import { parseSegment } from './read/parse.ts';
import { readEmbeddedSegments, readFileSegments, type Jbig2Stream, type StoredSegment } from './read/segments.ts';

export type { DecodedJbig2Page, PageInstance } from './decode/page.ts';

export interface Jbig2Page extends PageOutline {
  /** Decodes this page alone, and any shared dictionary that it needs and that no page has needed yet. */
  decode(): DecodedJbig2Page;
}

export interface Jbig2File extends Jbig2Stream {
  readonly pages: readonly Jbig2Page[];
}

/** The segments that belong to no page. Its dictionaries are decoded once, when first needed. */
export type Jbig2Globals = SegmentStore;

function storeShared(segments: readonly StoredSegment[]): Jbig2Globals {
  for (const segment of segments.filter(({ type }) => !KEPT_TYPES.includes(type))) {
    inSegment(segment, () => {
      if (regionKindOf(segment.type)) throw corrupt('it belongs to no page');
      refuseNecessaryExtension(parseSegment(segment));
    });
  }
  return new SegmentStore(segments, new Budget(stepsFor(bytesIn(segments))));
}

function openPage(segments: readonly StoredSegment[], globals: Jbig2Globals): Jbig2Page {
  const outline = outlinePage(segments);
  return { ...outline, decode: () => decodePage(outline, globals) };
}

/** A file that was cut between two segments is known only by what it lacks. */
function checkWhole({ segments, statedPageCount = 1 }: Jbig2Stream, pages: StoredSegment[][], length: number): void {
  if (segments.at(-1)?.type === SEGMENT.endOfFile) {
    if (pages.length === 0) throw new HuefaxError('corrupt', 'the JBIG2 file has no pages', length);
    return;
  }
  const ended = pages.filter((page) => page.some(({ type }) => type === SEGMENT.endOfPage)).length;
  if (ended < Math.max(1, statedPageCount, pages.length)) {
    throw new HuefaxError('truncated', `the JBIG2 file is cut short in page ${ended + 1}`, length);
  }
}

/** A file in the sequential or the random-access organisation. */
export function openJbig2(data: Uint8Array): Jbig2File {
  const stream = readFileSegments(data);
  const { shared, pages } = groupByPage(stream.segments);
  checkWhole(stream, pages, data.length);
  const globals = storeShared(shared);
  return { ...stream, pages: pages.map((segments) => openPage(segments, globals)) };
}

/** PDF's JBIG2Globals, or the shared data blocks that a TIFF-FX strip lists. */
export function openJbig2Globals(streams: readonly Uint8Array[]): Jbig2Globals {
  return storeShared(streams.flatMap((data) => readEmbeddedSegments(data).segments));
}

/** The segments of one page without a file header (D.3). As in PDF, the page's number and its end do not matter. */
export function openEmbeddedJbig2(data: Uint8Array, globals = openJbig2Globals([])): Jbig2Page {
  const { segments } = readEmbeddedSegments(data);
  const count = segments.filter(({ type }) => type === SEGMENT.pageInformation).length;
  if (count !== 1) throw new HuefaxError('corrupt', `the embedded JBIG2 stream has ${count} pages, not one`, 0);
  return openPage(segments, globals);
}
