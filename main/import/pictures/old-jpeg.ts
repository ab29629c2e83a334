import { ByteReader } from '../../../codec/bytes/reader.ts';
import { ByteWriter } from '../../../codec/bytes/writer.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import type { Piece, TiffImage } from '../../../codec/formats/tiff/image.ts';
import { TAG, valueOf } from '../../../codec/formats/tiff/tags.ts';
import { isFrame, MARKER, type Segment } from './jpeg.ts';

// TIFF 6.0 section 22 scatters a JPEG over fields and strips, and each program that wrote it did so differently.

const SUBJECT = 'the old-style JPEG in the TIFF file';
const FIELD = { restartInterval: 515, quantisers: 519, dcTables: 520, acTables: 521 } as const;
const YCBCR = 6;

type Part = Omit<Segment, 'end'>;

const isRestart = (marker: number): boolean => marker >> 3 === MARKER.rst0 >> 3;

/** The segments that start at `offset`, if any do, and where they end. */
function leadingSegments(data: Uint8Array, offset: number): { readonly parts: Part[]; readonly end: number } {
  const reader = new ByteReader(data, SUBJECT, offset);
  const parts: Part[] = [];
  while (data[reader.position] === 0xff && parts.at(-1)?.marker !== MARKER.sos) {
    const marker = data[reader.position + 1];
    if (!(marker >= MARKER.sof0 && marker < 0xff) || isRestart(marker) || marker === MARKER.eoi) break;
    reader.skip(2);
    if (marker !== MARKER.soi) parts.push({ marker, body: reader.bytes(reader.u16() - 2) });
  }
  return { parts, end: reader.position };
}

/** Splits coded data at its restart markers, and stops at any other marker. */
function restartIntervals(coded: Uint8Array): Uint8Array[] {
  const intervals: Uint8Array[] = [];
  let start = 0;
  let at = coded.indexOf(0xff);
  for (; at >= 0; at = coded.indexOf(0xff, at + 1)) {
    const marker = coded[at + 1];
    if (marker === 0 || marker === 0xff) continue;
    if (!isRestart(marker)) break;
    intervals.push(coded.subarray(start, at));
    start = at + 2;
  }
  return [...intervals, coded.subarray(start, at < 0 ? undefined : at)].filter(({ length }) => length > 0);
}

/** Each component has tables of its own, and takes those of the one before where it lacks them. */
function partsFromFields(data: Uint8Array, { fields, width }: TiffImage): Part[] {
  const count = Math.min(3, valueOf(fields, TAG.SamplesPerPixel) ?? 1);
  const isSubsampled = count === 3 && valueOf(fields, TAG.PhotometricInterpretation) === YCBCR;
  const [across = 2, down = 2] = isSubsampled ? fields.values(TAG.ChromaSubSampling) : [1, 1];
  const frame = new ByteWriter().u8(8).u16(0).u16(width).u8(count);
  const scan = new ByteWriter().u8(count);
  const tables: Part[] = [];
  for (let i = 0; i < count; i++) {
    const addTable = (field: number, marker: number, id: number): void => {
      const offset = fields.values(field).at(i) ?? fields.values(field).at(-1);
      if (offset === undefined) return;
      const reader = new ByteReader(data, SUBJECT, offset);
      const head = reader.bytes(marker === MARKER.dqt ? 64 : 16);
      const symbols = reader.bytes(marker === MARKER.dqt ? 0 : head.reduce((sum, codes) => sum + codes));
      tables.push({ marker, body: Uint8Array.of(id, ...head, ...symbols) });
    };
    addTable(FIELD.quantisers, MARKER.dqt, i);
    addTable(FIELD.dcTables, MARKER.dht, i);
    addTable(FIELD.acTables, MARKER.dht, 0x10 | i);
    frame.bytes([i + 1, i === 0 ? (across << 4) | down : 0x11, i]);
    scan.bytes([i + 1, 0x11 * i]);
  }
  scan.bytes([0, 63, 0]);
  return [...tables, { marker: MARKER.sof0, body: frame.finish() }, { marker: MARKER.sos, body: scan.finish() }];
}

/** For a header that stops short of its scan: luminance takes the first tables and chrominance the second. */
function usualScan(frame: Uint8Array): Part {
  const components = Array.from({ length: frame[5] }, (_, i) => [frame[6 + 3 * i], i === 0 ? 0 : 0x11]);
  return { marker: MARKER.sos, body: Uint8Array.of(components.length, ...components.flat(), 0, 63, 0) };
}

/** Each strip is coded afresh, as if it followed a restart marker. */
function restartPart({ fields }: TiffImage, strips: readonly Piece[], frame: Uint8Array): Part {
  const [across, down] = frame[5] === 1 ? [1, 1] : [frame[7] >> 4, frame[7] & 15];
  const unitsInStrip = Math.ceil(strips[0].width / (8 * across)) * Math.ceil(strips[0].height / (8 * down));
  const interval = strips.length > 1 ? unitsInStrip : (valueOf(fields, FIELD.restartInterval) ?? 0);
  return { marker: MARKER.dri, body: new ByteWriter().u16(interval).finish() };
}

/** Puts the page together as one ordinary JPEG. */
export function rebuildOldJpeg(data: Uint8Array, image: TiffImage): Uint8Array {
  const strips = image.pieces();
  if (strips.some(({ left }) => left > 0) || valueOf(image.fields, TAG.PlanarConfiguration) === 2) {
    throw new HuefaxError('unsupported', 'old-style JPEG in tiles or separate planes is not read');
  }
  const interchange = leadingSegments(data, valueOf(image.fields, TAG.JPEGInterchangeFormat) ?? 0);
  const stated = [...interchange.parts, ...leadingSegments(data, strips[0].offset).parts];
  const parts = stated.some(isFrame) ? stated : partsFromFields(data, image);
  const statedFrame = parts.filter(isFrame).at(-1);
  if (!statedFrame || statedFrame.body.length < 9) throw new HuefaxError('corrupt', `${SUBJECT} is damaged`);
  // The frame may give only the first strip's height.
  const size = new ByteWriter().u8(statedFrame.body[0]).u16(image.height).u16(image.width);
  const frame = size.bytes(statedFrame.body.subarray(5)).finish();

  const writer = new ByteWriter(1 << 16).bytes([0xff, MARKER.soi]);
  for (const { marker, body } of [
    restartPart(image, strips, frame),
    ...parts.filter((part) => !isFrame(part) && part.marker !== MARKER.sos),
    { marker: statedFrame.marker, body: frame },
    parts.find(({ marker }) => marker === MARKER.sos) ?? usualScan(frame),
  ]) {
    writer
      .bytes([0xff, marker])
      .u16(body.length + 2)
      .bytes(body);
  }
  const intervals = strips.flatMap(({ offset, length }) =>
    // A lone strip's length is often wrong.
    restartIntervals(
      data.subarray(leadingSegments(data, offset).end, strips.length === 1 ? undefined : offset + length),
    ),
  );
  intervals.forEach((interval, i) => {
    writer.bytes(interval).bytes([0xff, i === intervals.length - 1 ? MARKER.eoi : MARKER.rst0 + (i % 8)]);
  });
  return writer.finish();
}
