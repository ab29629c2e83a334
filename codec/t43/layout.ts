import { hasBytes } from '../bytes/bytes.ts';
import { readJbigLayout, type JbigLayout } from '../jbig/layout.ts';
import { BrokenRule } from '../formats/rule.ts';
import { bitOrderOf, END_MARKER, inFileOrder, readEntries, type BitOrder, type Entry } from './entries.ts';
import { planeCountOf, readT43Header, TABLE_7, type T43Header } from './header.ts';

/** Where everything lies in a bit-plane colour image entity (T.43 7.1). */
export interface T43Layout {
  /** In file order, whichever order it came in. */
  readonly data: Uint8Array;
  readonly bitOrder: BitOrder;
  readonly entries: readonly Entry[];
  readonly header: T43Header;
  readonly jbig: JbigLayout;
  /** Just past the end marker. */
  readonly end: number;
}

export const jbigStartOf = (entries: readonly Entry[]): number => entries[entries.length - 1].end;

/** Reads all but the pixels. Bytes after the end marker are left alone. */
export function readT43Layout(stream: Uint8Array): T43Layout {
  const data = inFileOrder(stream);
  const entries = readEntries(data);
  const header = readT43Header(data, entries);
  const jbig = readJbigLayout(data, jbigStartOf(entries));
  if (jbig.header.planeCount !== planeCountOf(header)) {
    const message = `the T.43 header gives ${planeCountOf(header)} bit planes, and JBIG's ${jbig.header.planeCount}`;
    throw new BrokenRule(TABLE_7, message, jbig.start + 2);
  }
  const end = jbig.end + END_MARKER.length;
  if (!hasBytes(data, END_MARKER, jbig.end)) {
    const code = end > data.length ? 'truncated' : 'corrupt';
    throw new BrokenRule('T.43 7.1', 'the end marker FF A9 does not follow the last stripe', jbig.end, code);
  }
  return { data, bitOrder: bitOrderOf(stream) ?? 'file', entries, header, jbig, end };
}
