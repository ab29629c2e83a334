import { ByteReader } from '../../../codec/bytes/reader.ts';
import type { Rgb } from '../../../codec/colour/lab.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import type { ColourMode } from '../../../codec/formats/options.ts';
import { checkDimensions } from '../../../codec/limits.ts';
import { PER_METRE, statedDpi } from '../resolution.ts';
import { colourOfTable } from './colour.ts';
import { likelierDpi, readExif } from './exif.ts';
import type { Picture } from './picture.ts';

const SUBJECT = 'the PNG picture';
const SIGNATURE_BYTES = 8;
const CHUNK_FRAME_BYTES = 12;
/** The decoder would unpack and keep them all, a thousand times the file's size, and nothing here reads them. */
const PACKED_TEXT = ['zTXt', 'iTXt'];
const COLOUR_TYPE = { grey: 0, indexed: 3, greyWithAlpha: 4 } as const;

function colourOf(type: number, depth: number, table: Uint8Array = new Uint8Array()): ColourMode {
  if (type === COLOUR_TYPE.grey && depth === 1) return 'bw';
  if (type === COLOUR_TYPE.grey || type === COLOUR_TYPE.greyWithAlpha) return 'grey';
  if (type !== COLOUR_TYPE.indexed) return 'full';
  const length = Math.min(256, Math.floor(table.length / 3));
  return colourOfTable(Array.from({ length }, (_, i): Rgb => [table[3 * i], table[3 * i + 1], table[3 * i + 2]]));
}

function readPhysicalSize(body: Uint8Array | undefined): Partial<Pick<Picture, 'dpi' | 'pixelShape'>> {
  if (body?.length !== 9) return {};
  const reader = new ByteReader(body, SUBJECT);
  const [x, y, unit] = [reader.u32(), reader.u32(), reader.u8()];
  return unit === 1 ? { dpi: statedDpi(x, y, PER_METRE, 2) } : { pixelShape: x / y };
}

export function readPng(data: Buffer): Picture {
  const reader = new ByteReader(data, SUBJECT, SIGNATURE_BYTES);
  const nextChunk = (): readonly [type: string, body: Uint8Array] => {
    const length = reader.u32();
    const chunk = [String.fromCharCode(...reader.bytes(4)), reader.bytes(length)] as const;
    reader.skip(4);
    return chunk;
  };
  const [firstType, firstBody] = nextChunk();
  if (firstType === 'CgBI') throw new HuefaxError('unsupported', "Apple's altered PNG for iOS apps is not read");
  if (firstType !== 'IHDR') throw new HuefaxError('corrupt', `${SUBJECT} is damaged (it has no header)`);
  const header = new ByteReader(firstBody, SUBJECT);
  const [width, height, depth, colourType] = [header.u32(), header.u32(), header.u8(), header.u8()];
  checkDimensions(width, height);

  const chunks = new Map<string, Uint8Array>();
  let bytes = 0;
  const kept: Uint8Array[] = [];
  let keptFrom = 0;
  for (let [type, body] = nextChunk(); type !== 'IEND'; [type, body] = nextChunk()) {
    if (PACKED_TEXT.includes(type)) {
      const start = reader.position - body.length - CHUNK_FRAME_BYTES;
      if (start > keptFrom) kept.push(data.subarray(keptFrom, start));
      keptFrom = reader.position;
    }
    if (type === 'IDAT') bytes += body.length;
    else if (['PLTE', 'pHYs', 'eXIf'].includes(type)) chunks.set(type, body);
  }
  const withoutText = (): Buffer => (keptFrom === 0 ? data : Buffer.concat([...kept, data.subarray(keptFrom)]));
  const physical = readPhysicalSize(chunks.get('pHYs'));
  const exif = readExif(chunks.get('eXIf') ?? new Uint8Array());
  return {
    subject: SUBJECT,
    width,
    height,
    dpi: likelierDpi(physical.dpi, exif.dpi),
    pixelShape: physical.pixelShape,
    orientation: exif.orientation,
    coding: 'deflate',
    colour: colourOf(colourType, depth, chunks.get('PLTE')),
    bytes,
    load: (vips) => vips.Image.pngloadBuffer(withoutText(), { access: 'sequential', fail_on: 'error' }),
  };
}
