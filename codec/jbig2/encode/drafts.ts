/** Segments that have no numbers yet, so that several codings of a page can be weighed and one kept. */
import { SegmentList, writeSegments } from '../write/file.ts';

export interface Draft {
  readonly type: number;
  readonly data: Uint8Array;
  readonly refersTo?: readonly Draft[];
}

/** Pages that share dictionaries, in the embedded organisation (D.3). */
export interface Jbig2Batch {
  /** The profile and the shared dictionaries and tables, associated with no page. May be empty. */
  readonly globals: Uint8Array;
  /** Each numbered on from the globals, as page 1, with no end of page: as PDF wants them. */
  readonly pages: readonly Uint8Array[];
}

const HEADER_BYTES = 11;

export function sizeOf(drafts: readonly Draft[]): number {
  return drafts.reduce((sum, { data, refersTo = [] }) => sum + HEADER_BYTES + refersTo.length + data.length, 0);
}

/** The first of those that are least. */
export function least<Choice>(choices: readonly Choice[], measure: (choice: Choice) => number): Choice {
  if (choices.length === 1) return choices[0];
  const measures = choices.map(measure);
  return choices[measures.indexOf(measures.reduce((a, b) => Math.min(a, b)))];
}

export function writeBatch(globals: readonly Draft[], pages: readonly (readonly Draft[])[]): Jbig2Batch {
  const numbers = new Map<Draft, number>();
  const write = (drafts: readonly Draft[], page: number): Uint8Array => {
    const list = new SegmentList(page === 0 ? 0 : globals.length);
    for (const draft of drafts) {
      const refersTo = (draft.refersTo ?? []).map((other) => numbers.get(other) ?? Infinity);
      numbers.set(draft, list.add(draft.type, page, draft.data, refersTo));
    }
    return writeSegments(list.finish(globals.keys()), 'embedded');
  };
  return { globals: write(globals, 0), pages: pages.map((drafts) => write(drafts, 1)) };
}
