import { ByteWriter } from '../../../../codec/bytes/writer.ts';

// T.31 6.11: how data is told from its end on the serial line.

const DLE = 0x10;
const ETX = 0x03;
const SUB = 0x1a;

export const END_OF_DATA = Uint8Array.of(DLE, ETX);

export function shield(data: Uint8Array): Uint8Array {
  const output = new ByteWriter();
  for (const byte of data) {
    if (byte === DLE) output.u8(DLE);
    output.u8(byte);
  }
  return output.finish();
}

/** Gathers one stream, however the port cuts it up. */
export class Unshielder {
  isEnded = false;
  private readonly output = new ByteWriter();
  private isEscaped = false;

  get length(): number {
    return this.output.length;
  }

  /** Gives how many bytes it took: fewer than all where the stream ends. */
  take(bytes: Uint8Array): number {
    let taken = 0;
    while (taken < bytes.length && !this.isEnded) {
      const byte = bytes[taken++];
      if (!this.isEscaped) {
        if (byte === DLE) this.isEscaped = true;
        else this.output.u8(byte);
        continue;
      }
      this.isEscaped = false;
      if (byte === ETX) this.isEnded = true;
      else if (byte === DLE) this.output.u8(DLE);
      else if (byte === SUB) this.output.u8(DLE).u8(DLE);
    }
    return taken;
  }

  finish(): Uint8Array {
    return this.output.finish();
  }
}
