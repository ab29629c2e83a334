import { HuefaxError } from '../errors.ts';

/** Reads whole-byte fields in order, and says where the data ran out. */
export class ByteReader {
  readonly data: Uint8Array;
  position: number;
  private readonly view: DataView;
  private readonly subject: string;
  private readonly littleEndian: boolean;

  /** `subject` names the data in errors: "the JBIG header". */
  constructor(data: Uint8Array, subject: string, position = 0, littleEndian = false) {
    this.data = data;
    this.view = new DataView(data.buffer, data.byteOffset, data.byteLength);
    this.subject = subject;
    this.position = position;
    this.littleEndian = littleEndian;
  }

  get remaining(): number {
    return Math.max(0, this.data.length - this.position);
  }

  u8(): number {
    return this.data[this.skip(1)];
  }

  s8(): number {
    return this.view.getInt8(this.skip(1));
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), this.littleEndian);
  }

  s16(): number {
    return this.view.getInt16(this.skip(2), this.littleEndian);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), this.littleEndian);
  }

  s32(): number {
    return this.view.getInt32(this.skip(4), this.littleEndian);
  }

  /** A view of the next bytes, not a copy. */
  bytes(count: number): Uint8Array {
    const start = this.skip(count);
    return this.data.subarray(start, start + count);
  }

  /** Moves past `count` bytes and returns where they began. */
  skip(count: number): number {
    const start = this.position;
    if (count < 0) throw new HuefaxError('corrupt', `${this.subject} has an impossible length`, start);
    if (start + count > this.data.length) {
      throw new HuefaxError('truncated', `${this.subject} is cut short`, Math.min(start, this.data.length));
    }
    this.position += count;
    return start;
  }
}
