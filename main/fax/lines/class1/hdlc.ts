import { ByteWriter } from '../../../../codec/bytes/writer.ts';
import type { Frame } from '../../t30/line.ts';

// HDLC in software (T.30 5.3), since many modems frame only at 300 bit/s. Every byte goes lowest bit first.

export const ADDRESS = 0xff;
export const CONTROL = 0x03;
/** In the control field of a message's last frame. */
export const FINAL = 0x10;
export const FCS_BYTES = 2;

const FLAG = 0x7e;
/** Address, control field, FCF, frame number, 256 bytes and FCS, with some to spare. */
const MOST_FRAME_BYTES = 300;
/** Two, since a damaged flag would otherwise cost both its neighbours. */
const FLAGS_BETWEEN = 2;
/** Enough to push the last frame through both modems before the carrier drops. */
const FLAGS_AFTER = 8;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  return crc;
});

/** CRC-16/X.25 (T.30 5.3.7). Its low byte goes first. */
export function frameCheck(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) crc = (crc >> 8) ^ CRC_TABLE[(crc ^ byte) & 0xff];
  return crc ^ 0xffff;
}

export function withHeader(frame: Frame, isFinal: boolean): Uint8Array {
  const bytes = new Uint8Array(2 + frame.length);
  bytes.set([ADDRESS, isFinal ? CONTROL | FINAL : CONTROL]);
  bytes.set(frame, 2);
  return bytes;
}

/** The frames as one stream of bits, behind so many flags. */
export function encodeHdlc(frames: readonly Frame[], leadingFlags: number): Uint8Array {
  const output = new ByteWriter();
  let [pending, count, ones] = [0, 0, 0];
  function putBit(bit: number): void {
    pending |= bit << count;
    if (++count < 8) return;
    output.u8(pending);
    pending = count = 0;
  }
  function putFlags(flags: number): void {
    for (let i = 0; i < flags * 8; i++) putBit((FLAG >> (i & 7)) & 1);
    ones = 0;
  }
  function putByte(byte: number): void {
    for (let i = 0; i < 8; i++) {
      const bit = (byte >> i) & 1;
      putBit(bit);
      ones = bit ? ones + 1 : 0;
      if (ones < 5) continue;
      putBit(0);
      ones = 0;
    }
  }

  putFlags(leadingFlags);
  for (const frame of frames) {
    const bytes = withHeader(frame, false);
    const check = frameCheck(bytes);
    bytes.forEach(putByte);
    putByte(check & 0xff);
    putByte(check >> 8);
    putFlags(FLAGS_BETWEEN);
  }
  putFlags(FLAGS_AFTER);
  return output.finish();
}

function soundFrame(bytes: Uint8Array): Frame | undefined {
  const end = bytes.length - FCS_BYTES;
  if (end < 3 || bytes[0] !== ADDRESS) return undefined;
  return frameCheck(bytes.subarray(0, end)) === (bytes[end] | (bytes[end + 1] << 8)) ? bytes.slice(2, end) : undefined;
}

/** The sound frames in a stream of bits. */
export function decodeHdlc(stream: Uint8Array): Frame[] {
  const frames: Frame[] = [];
  const bytes = new Uint8Array(MOST_FRAME_BYTES);
  // Negative while no frame is open.
  let bits = -1;
  let ones = 0;
  for (let position = 0; position < stream.length * 8; position++) {
    const bit = (stream[position >> 3] >> (position & 7)) & 1;
    if (!bit && ones === 6) {
      // The flag's first seven bits were taken for data.
      const frame = bits % 8 === 7 ? soundFrame(bytes.subarray(0, bits >> 3)) : undefined;
      if (frame) frames.push(frame);
      bits = 0;
    } else if (ones >= 6 || bits >= MOST_FRAME_BYTES * 8) {
      bits = -1;
    } else if (bits >= 0 && (bit || ones !== 5)) {
      bytes[bits >> 3] = (bits & 7 ? bytes[bits >> 3] : 0) | (bit << (bits & 7));
      bits++;
    }
    ones = bit ? ones + 1 : 0;
  }
  return frames;
}
