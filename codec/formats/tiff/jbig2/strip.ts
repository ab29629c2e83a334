/** The JBIG2 image strip (E1.6.5.1). */
import { reverseBitOrder } from '../../../bytes/bytes.ts';
import { ByteReader } from '../../../bytes/reader.ts';
import { ByteWriter } from '../../../bytes/writer.ts';
import { HuefaxError } from '../../../errors.ts';
import { openEmbeddedJbig2, type DecodedJbig2Page } from '../../../jbig2/decode.ts';
import { inLayer } from '../../layers/fax-decode.ts';
import type { Piece, TiffImage } from '../image.ts';
import { FILL_ORDER, TAG, valueOf } from '../tags.ts';
import { SharedData } from './shared-data.ts';

const STRIP_VERSION = 0;
const COLOUR_TAGS = 1;

export interface StripPart {
  readonly data: Uint8Array;
  /** In the file. */
  readonly offset: number;
}

export interface Jbig2Strip {
  /** Of the shared data that it needs. */
  readonly ids: readonly number[];
  /** The position block: one page's segments. */
  readonly block: StripPart;
  /** T.45. */
  readonly tags: StripPart | undefined;
}

/** `maskLength` stops short of the tags. */
export function writeJbig2Strip(
  ids: readonly number[],
  block: Uint8Array,
  tags?: Uint8Array,
): { data: Uint8Array; maskLength: number } {
  const writer = new ByteWriter(block.length + 64, true).u8(STRIP_VERSION).u16(ids.length);
  for (const id of ids) writer.u32(id);
  const maskLength = writer.u32(block.length).bytes(block).length;
  if (tags) writer.u16(COLOUR_TAGS).u32(tags.length).bytes(tags);
  return { data: writer.finish(), maskLength };
}

export function readJbig2Strip(image: TiffImage, piece: Piece): Jbig2Strip {
  const stored = image.dataOf(piece);
  const data = valueOf(image.fields, TAG.FillOrder) === FILL_ORDER.lsb ? reverseBitOrder(stored) : stored;
  return inLayer('a JBIG2 strip', piece.offset, () => {
    const reader = new ByteReader(data, 'the data', 0, image.fields.file.littleEndian);
    const part = (length: number): StripPart => ({
      offset: piece.offset + reader.position,
      data: reader.bytes(length),
    });
    const version = reader.u8();
    if (version !== STRIP_VERSION) throw new HuefaxError('unsupported', `the format is of version ${version}`);
    const ids = Array.from({ length: reader.u16() }, () => reader.u32());
    const block = part(reader.u32());
    let tags: StripPart | undefined;
    // One byte may pad the strip to a word.
    while (reader.remaining > 1) {
      const [type, extension] = [reader.u16(), part(reader.u32())];
      if (type === COLOUR_TAGS) tags ??= extension;
    }
    return { ids, block, tags };
  });
}

export function decodeJbig2Strip(image: TiffImage, piece: Piece): DecodedJbig2Page & Pick<Jbig2Strip, 'tags'> {
  const { ids, block, tags } = readJbig2Strip(image, piece);
  const globals = ids.length > 0 ? SharedData.of(image.fields.file).globals(ids) : undefined;
  return inLayer('a JBIG2 strip', block.offset, () => {
    const page = openEmbeddedJbig2(block.data, globals);
    if (page.width !== piece.width || page.height !== piece.height) {
      const sizes = `${page.width} x ${page.height} pixels, and the fields say ${piece.width} x ${piece.height}`;
      throw new HuefaxError('corrupt', `the page is ${sizes}`);
    }
    return { ...page.decode(), tags };
  });
}
