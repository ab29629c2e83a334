import { hasBytes } from '../../bytes/bytes.ts';
import type { FileBytes } from '../../bytes/file-bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { checkPageCount } from '../../limits.ts';
import { FieldReader } from './field-reader.ts';
import { bytesOfType, TAG, tagName, TYPE, valueOf, type Fields } from './tags.ts';

export interface Entry {
  readonly tag: number;
  readonly type: number;
  readonly count: number;
  /** Where its values are: inside the entry itself, if they fit. */
  readonly offset: number;
  readonly length: number;
}

const SIGNATURES = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'];
const CHILD_TAGS: readonly number[] = [TAG.SubIFDs, TAG.GlobalParametersIFD, TAG.ExifIFD, TAG.GPSIFD];

/** Values that a small file may hold beyond one for each of its bytes. */
const SPARE_VALUES = 1_000_000;

/** Classic TIFF or BigTIFF, in either byte order. */
export function isTiff(data: Uint8Array): boolean {
  return SIGNATURES.some((signature) => hasBytes(data, signature));
}

/** One IFD. Its values are read when they are first asked for, so a broken field that nobody needs does no harm. */
export class Directory implements Fields {
  readonly offset: number;
  /** In the file's order. */
  readonly entries: readonly Entry[];
  /** The first byte after it. */
  readonly end: number;
  /** The offset of the next IFD; absent where the file stops before it. */
  readonly next: number | undefined;
  readonly file: TiffFile;
  private readonly cache = new Map<number, readonly number[]>();

  constructor(file: TiffFile, offset: number) {
    this.file = file;
    this.offset = offset;
    const reader = file.readerAt(offset, 'a TIFF directory');
    const count = file.isBig ? file.readOffset(reader) : reader.u16();
    const entries: Entry[] = [];
    while (entries.length < count) entries.push(readEntry(file, reader));
    file.spend(count, offset);
    this.entries = entries;
    this.next = reader.remaining >= file.offsetBytes ? file.readOffset(reader) : undefined;
    this.end = reader.position;
  }

  entry(tag: number): Entry | undefined {
    return this.entries.find((entry) => entry.tag === tag);
  }

  values(tag: number): readonly number[] {
    let values = this.cache.get(tag);
    if (!values) {
      const entry = this.entry(tag);
      values = entry ? this.file.readValues(entry) : [];
      this.file.spend(values.length, this.offset);
      this.cache.set(tag, values);
    }
    return values;
  }
}

/** The header and the main chain of IFDs. */
export class TiffFile {
  readonly bytes: FileBytes;
  readonly littleEndian: boolean;
  readonly isBig: boolean;
  readonly offsetBytes: number;
  readonly directories: readonly Directory[];
  /** Whether the last IFD points back to an earlier one. */
  readonly loops: boolean;
  private readonly known = new Map<number, Directory>();
  private allowance: number;
  private globalOffset: number | undefined;

  constructor(bytes: FileBytes) {
    const data = bytes.subarray(0, 4);
    if (!isTiff(data)) throw new HuefaxError('corrupt', 'the data is not a TIFF file', 0);
    this.bytes = bytes;
    this.littleEndian = hasBytes(data, 'II');
    this.isBig = hasBytes(data, '+', this.littleEndian ? 2 : 3);
    this.offsetBytes = this.isBig ? 8 : 4;
    this.allowance = bytes.length + SPARE_VALUES;

    const directories: Directory[] = [];
    let offset = this.readOffset(this.readerAt(this.offsetBytes, 'the TIFF header'));
    while (offset !== 0 && !this.known.has(offset)) {
      const directory = this.directoryAt(offset);
      checkPageCount(directories.push(directory));
      offset = this.offsetAfter(directory, directories.length);
    }
    if (directories.length === 0) throw new HuefaxError('corrupt', 'the TIFF file has no pages', this.offsetBytes);
    this.directories = directories;
    this.loops = offset !== 0;
  }

  /** The whole file, which may mean reading it. */
  get data(): Uint8Array {
    return this.bytes.subarray(0, this.bytes.length);
  }

  directoryAt(offset: number): Directory {
    if (!Number.isInteger(offset) || offset < 2 * this.offsetBytes) {
      throw new HuefaxError('corrupt', `a TIFF directory is said to be at byte ${offset}`);
    }
    const directory = this.known.get(offset) ?? new Directory(this, offset);
    this.known.set(offset, directory);
    return directory;
  }

  /** The GlobalParametersIFD, which any page may point to. */
  globalDirectory(): Directory | undefined {
    this.globalOffset ??= this.directories.map((page) => valueOf(page, TAG.GlobalParametersIFD)).find(Boolean) ?? 0;
    return this.globalOffset === 0 ? undefined : this.directoryAt(this.globalOffset);
  }

  readerAt(offset: number, subject: string): FieldReader {
    return new FieldReader(this.bytes, subject, offset, this.littleEndian);
  }

  readOffset(reader: FieldReader): number {
    return this.isBig ? reader.take(8, (view, at) => this.readNumber(TYPE.LONG8, view, at)) : reader.u32();
  }

  readValues({ tag, type, count, offset, length }: Entry, most = Infinity): number[] {
    if (length === 0) return [];
    const subject = `the TIFF field ${tagName(tag)}`;
    this.readerAt(offset, subject).skip(length);
    const [size, wanted] = [bytesOfType(type), Math.min(count, most)];
    return this.readerAt(offset, subject).take(size * wanted, (view, at) =>
      Array.from({ length: wanted }, (_, i) => this.readNumber(type, view, at + i * size)),
    );
  }

  /** IFDs and values that overlap could make a small file take unbounded time, so all that is read is counted. */
  spend(values: number, offset: number): void {
    this.allowance -= values;
    if (this.allowance < 0) throw new HuefaxError('corrupt', 'the directories of the TIFF file overlap', offset);
  }

  /** A link that leads out of the file means that pages were cut off, unless the page count says that all are here. */
  private offsetAfter(directory: Directory, pagesSoFar: number): number {
    const { next } = directory;
    if (next !== undefined && next + 2 <= this.bytes.length) return next;
    if (directory.values(TAG.PageNumber).at(1) === pagesSoFar) return 0;
    throw new HuefaxError('truncated', `the TIFF file is cut short after page ${pagesSoFar}`, this.bytes.length);
  }

  private readNumber(type: number, view: DataView, at: number): number {
    const { littleEndian } = this;
    switch (type) {
      case TYPE.SBYTE:
        return view.getInt8(at);
      case TYPE.SHORT:
        return view.getUint16(at, littleEndian);
      case TYPE.SSHORT:
        return view.getInt16(at, littleEndian);
      case TYPE.LONG:
      case TYPE.IFD:
        return view.getUint32(at, littleEndian);
      case TYPE.SLONG:
        return view.getInt32(at, littleEndian);
      case TYPE.RATIONAL:
        return view.getUint32(at, littleEndian) / view.getUint32(at + 4, littleEndian);
      case TYPE.SRATIONAL:
        return view.getInt32(at, littleEndian) / view.getInt32(at + 4, littleEndian);
      case TYPE.FLOAT:
        return view.getFloat32(at, littleEndian);
      case TYPE.DOUBLE:
        return view.getFloat64(at, littleEndian);
      case TYPE.LONG8:
      case TYPE.IFD8:
        return Number(view.getBigUint64(at, littleEndian));
      case TYPE.SLONG8:
        return Number(view.getBigInt64(at, littleEndian));
      default:
        return view.getUint8(at);
    }
  }
}

function readEntry(file: TiffFile, reader: FieldReader): Entry {
  const tag = reader.u16();
  const type = reader.u16();
  const count = file.readOffset(reader);
  const length = count * bytesOfType(type);
  const offset = length <= file.offsetBytes ? reader.skip(file.offsetBytes) : file.readOffset(reader);
  return { tag, type, count, offset, length };
}

/** Whether the entry's values are the offsets of further IFDs. */
export function pointsToDirectories({ tag, type }: Entry): boolean {
  return CHILD_TAGS.includes(tag) || type === TYPE.IFD || type === TYPE.IFD8;
}
