import type { FileBytes } from '../../bytes/file-bytes.ts';
import { HuefaxError } from '../../errors.ts';

/** Enough for most directories. */
const WINDOW_BYTES = 512;

/** Reads a file's fields in order, as `ByteReader` does, but holds only the part that it has come to. */
export class FieldReader {
  position: number;
  private readonly file: FileBytes;
  private readonly subject: string;
  private readonly littleEndian: boolean;
  private window: DataView | undefined;
  private windowStart = 0;

  constructor(file: FileBytes, subject: string, position: number, littleEndian: boolean) {
    this.file = file;
    this.subject = subject;
    this.position = position;
    this.littleEndian = littleEndian;
  }

  get remaining(): number {
    return Math.max(0, this.file.length - this.position);
  }

  u8(): number {
    return this.take(1, (view, at) => view.getUint8(at));
  }

  u16(): number {
    return this.take(2, (view, at) => view.getUint16(at, this.littleEndian));
  }

  u32(): number {
    return this.take(4, (view, at) => view.getUint32(at, this.littleEndian));
  }

  bytes(count: number): Uint8Array {
    return this.file.subarray(this.skip(count), this.position);
  }

  /** Moves past `count` bytes, which `read` finds in a view from `at`. */
  take<Value>(count: number, read: (view: DataView, at: number) => Value): Value {
    const start = this.skip(count);
    if (!this.window || this.position > this.windowStart + this.window.byteLength) {
      const { buffer, byteOffset, length } = this.file.subarray(start, start + Math.max(count, WINDOW_BYTES));
      this.window = new DataView(buffer, byteOffset, length);
      this.windowStart = start;
    }
    return read(this.window, start - this.windowStart);
  }

  /** Moves past `count` bytes and returns where they began. */
  skip(count: number): number {
    const start = this.position;
    if (count > this.remaining) {
      throw new HuefaxError('truncated', `${this.subject} is cut short`, Math.min(start, this.file.length));
    }
    this.position += count;
    return start;
  }
}
