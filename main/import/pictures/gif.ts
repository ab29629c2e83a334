import { ByteReader } from '../../../codec/bytes/reader.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { checkDimensions } from '../../../codec/limits.ts';
import type { Picture } from './picture.ts';
import { loadVips } from './vips.ts';

const SUBJECT = 'the GIF picture';
const BLOCK = { extension: 0x21, image: 0x2c, trailer: 0x3b } as const;

function skipColourTable(reader: ByteReader, flags: number): void {
  if (flags & 0x80) reader.skip(3 << ((flags & 7) + 1));
}

function skipSubBlocks(reader: ByteReader): void {
  for (let length = reader.u8(); length > 0; length = reader.u8()) reader.skip(length);
}

/** Of an animation, the first frame. What follows it is left out, so a fault there does no harm. */
export async function readGif(data: Buffer): Promise<Picture> {
  const reader = new ByteReader(data, SUBJECT, 6, true);
  const screen = { width: reader.u16(), height: reader.u16() };
  const [flags, , aspect] = reader.bytes(3);
  skipColourTable(reader, flags);
  for (let block = reader.u8(); block !== BLOCK.image; block = reader.u8()) {
    if (block !== BLOCK.extension) throw new HuefaxError('corrupt', `${SUBJECT} is damaged`, reader.position - 1);
    reader.skip(1);
    skipSubBlocks(reader);
  }
  const [left, top, frameWidth, frameHeight] = [reader.u16(), reader.u16(), reader.u16(), reader.u16()];
  checkDimensions(Math.max(screen.width, left + frameWidth), Math.max(screen.height, top + frameHeight));
  skipColourTable(reader, reader.u8());
  const start = reader.skip(1);
  skipSubBlocks(reader);

  const firstFrame = Buffer.concat([data.subarray(0, reader.position), Uint8Array.of(BLOCK.trailer)]);
  const load: Picture['load'] = (vips) =>
    vips.Image.gifloadBuffer(firstFrame, { access: 'sequential', fail_on: 'error' });
  // Decoders mend a screen size that contradicts the frame's, so the size is the decoder's to say.
  const size = (await loadVips())(SUBJECT, (vips) => {
    const { width, height } = load(vips, 1);
    return { width, height };
  });
  return {
    ...size,
    subject: SUBJECT,
    dpi: undefined,
    // GIF89a section 18.
    pixelShape: aspect === 0 ? 1 : 64 / (aspect + 15),
    coding: 'lzw',
    colour: 'palette',
    bytes: reader.position - start,
    load,
  };
}
