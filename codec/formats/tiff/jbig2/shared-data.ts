/** The tables of data that strips share (E1.5.4), and JBIG2's blocks in them (E1.6.4). */
import { ByteWriter } from '../../../bytes/writer.ts';
import { HuefaxError } from '../../../errors.ts';
import { openJbig2Globals, type Jbig2Globals } from '../../../jbig2/decode.ts';
import { sharedFinder } from '../../layers/pieces.ts';
import type { Block } from '../assemble.ts';
import type { TiffFile } from '../file.ts';
import { TAG, valueOf } from '../tags.ts';

const JBIG2_TYPE = 1;
const BLOCK_VERSION = 0;
const MOST_IN_TABLE = 0xffff;
const ENTRY_BYTES = 16;

export interface SharedEntry {
  readonly offset: number;
  readonly length: number;
  readonly type: number;
  /** From 1; 0 where it is not known. */
  readonly lastPage: number;
}

export class SharedDataWriter {
  /** In the order of their ids. */
  private readonly entries = new Map<Uint8Array, { id: number; lastPage: number }>();
  private readonly find = sharedFinder();

  /** The ids that a strip of this page lists for its dictionaries. Pages come in order. */
  idsFor(segments: Uint8Array | undefined, page: number): number[] {
    const known = this.find(segments);
    if (!known) return [];
    const id = this.entries.get(known)?.id ?? this.entries.size;
    this.entries.set(known, { id, lastPage: page });
    return [id];
  }

  /** The first table, then all else; nothing where nothing is shared. The memory that each needs is left unknown. */
  finish(): Block[] {
    const entries = [...this.entries];
    let blocks: Block[] = [];
    for (let end = entries.length; end > 0; end -= MOST_IN_TABLE) {
      const own = entries.slice(Math.max(0, end - MOST_IN_TABLE), end);
      const table = new ByteWriter(6 + own.length * ENTRY_BYTES, true).u16(own.length);
      const links = own.map(([segments, { lastPage }]) => {
        const data = new ByteWriter(256, true).u8(BLOCK_VERSION).u32(segments.length).bytes(segments).finish();
        const at = table.u32(data.length).length;
        table.u32(0).u16(JBIG2_TYPE).u16(lastPage).u32(0);
        return { at, to: { data } };
      });
      const onward = blocks.slice(0, 1).map((to) => ({ at: table.length, to }));
      blocks = [{ data: table.u32(0).finish(), links: [...links, ...onward] }, ...links.map(({ to }) => to), ...blocks];
    }
    return blocks;
  }
}

function readEntries(file: TiffFile): SharedEntry[] {
  const global = file.globalDirectory();
  const entries: SharedEntry[] = [];
  const seen = new Set<number>();
  for (let offset = global && valueOf(global, TAG.SharedData); offset;) {
    if (seen.has(offset) || !Number.isInteger(offset) || offset < 0) {
      throw new HuefaxError('corrupt', 'the shared data tables do not form a chain');
    }
    seen.add(offset);
    const reader = file.readerAt(offset, 'a shared data table');
    const count = reader.u16();
    file.spend(count + 1, offset);
    for (let i = 0; i < count; i++) {
      entries.push({ length: reader.u32(), offset: reader.u32(), type: reader.u16(), lastPage: reader.u16() });
      reader.skip(4);
    }
    offset = reader.u32();
  }
  return entries;
}

export class SharedData {
  private static readonly known = new WeakMap<TiffFile, SharedData>();
  readonly entries: readonly SharedEntry[];
  private readonly file: TiffFile;
  /** The pages of a batch follow each other, so only the latest dictionaries are kept. */
  private latest: { key: string; globals: Jbig2Globals } | undefined;

  private constructor(file: TiffFile) {
    this.file = file;
    this.entries = readEntries(file);
  }

  static of(file: TiffFile): SharedData {
    const shared = SharedData.known.get(file) ?? new SharedData(file);
    SharedData.known.set(file, shared);
    return shared;
  }

  /** An entry's JBIG2 segments, and where they are in the file. */
  block(id: number): { data: Uint8Array; offset: number } {
    const entry = this.entries.at(id);
    if (entry?.type !== JBIG2_TYPE) throw new HuefaxError('corrupt', `the file has no shared JBIG2 data with id ${id}`);
    const reader = this.file.readerAt(entry.offset, `shared data ${id}`);
    const [version, length] = [reader.u8(), reader.u32()];
    if (version !== BLOCK_VERSION) {
      throw new HuefaxError('unsupported', `shared data ${id} is of version ${version}`, entry.offset);
    }
    const offset = reader.position;
    if (offset + length > entry.offset + entry.length) {
      throw new HuefaxError('corrupt', `shared data ${id} is longer than its table says`, entry.offset);
    }
    return { offset, data: reader.bytes(length) };
  }

  blocks(ids: readonly number[]): Uint8Array[] {
    const blocks = ids.map((id) => this.block(id).data);
    if (blocks.reduce((sum, { length }) => sum + length, 0) > this.file.bytes.length) {
      throw new HuefaxError('corrupt', 'the shared data that a strip lists overlaps');
    }
    return blocks;
  }

  globals(ids: readonly number[]): Jbig2Globals {
    const key = ids.join();
    if (this.latest?.key !== key) this.latest = { key, globals: openJbig2Globals(this.blocks(ids)) };
    return this.latest.globals;
  }
}
