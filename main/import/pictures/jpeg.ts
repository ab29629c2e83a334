import { concatBytes, hasBytes } from '../../../codec/bytes/bytes.ts';
import { ByteReader } from '../../../codec/bytes/reader.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { checkDimensions } from '../../../codec/limits.ts';
import { PER_CENTIMETRE, PER_INCH, statedDpi } from '../resolution.ts';
import { EXIF_PREFIX, likelierDpi, readExif } from './exif.ts';
import type { Picture } from './picture.ts';
import { loadVips, vipsMessage, type Image, type VipsModule } from './vips.ts';

const SUBJECT = 'the JPEG picture';
export const MARKER = {
  sof0: 0xc0,
  sof2: 0xc2,
  dht: 0xc4,
  rst0: 0xd0,
  soi: 0xd8,
  eoi: 0xd9,
  sos: 0xda,
  dqt: 0xdb,
  dri: 0xdd,
  app0: 0xe0,
  app1: 0xe1,
} as const;
const END_OF_IMAGE = Uint8Array.of(0xff, MARKER.eoi);
/** libjpeg looks up to 8 bytes past the last code. These are all ones, which no code is (T.81 C.2). */
const READ_AHEAD = Buffer.from('ff00'.repeat(8), 'hex');

/** What libjpeg says of files whose pixels are sound. Cameras and scanners write all of these. */
const HARMLESS_WARNING = /extraneous bytes|JFIF revision|Invalid SOS parameters|Adobe color transform|ICC marker/i;

export interface Segment {
  readonly marker: number;
  readonly body: Uint8Array;
  readonly end: number;
}

/** T.81 Table B.1: C4, C8 and CC lie among the frame markers but are not. */
export const isFrame = ({ marker }: Pick<Segment, 'marker'>): boolean =>
  marker >> 4 === 0xc && (marker === 0xc0 || marker % 4 !== 0);

/** The segments up to the first scan's header, or up to the end of the data. */
function readSegments(data: Uint8Array): Segment[] {
  const reader = new ByteReader(data, SUBJECT);
  const segments: Segment[] = [];
  while (reader.remaining > 1 && segments.at(-1)?.marker !== MARKER.sos) {
    if (reader.u8() !== 0xff || data[reader.position] === 0xff) continue;
    const marker = reader.u8();
    const standsAlone = marker <= 1 || (marker >= MARKER.rst0 && marker <= MARKER.eoi);
    if (!standsAlone) segments.push({ marker, body: reader.bytes(reader.u16() - 2), end: reader.position });
  }
  return segments;
}

/** libjpeg fills what it cannot decode with grey and only warns, so a warning is an error unless known harmless. */
export function loadJpeg(vips: VipsModule, data: Uint8Array, reduction: number): Image {
  // Shrinking on load is coarse: the last halving is left to the better kernel.
  const shrink = [8, 4, 2].find((factor) => factor * 2 <= reduction) ?? 1;
  const load = (failOn: string): Image =>
    vips.Image.jpegloadBuffer(data, { shrink, access: 'sequential', fail_on: failOn }).copyMemory();
  try {
    return load('warning');
  } catch (error) {
    if (HARMLESS_WARNING.test(vipsMessage(error))) return load('error');
    throw error;
  }
}

/** Some devices leave off the closing marker. Decoding tells such a file from one that is cut short. */
async function withEnding(data: Uint8Array, frame: Segment): Promise<Uint8Array> {
  const cutShort = new HuefaxError('truncated', `${SUBJECT} is cut short`, data.length);
  if (frame.marker === MARKER.sof2) throw cutShort;
  const padded = concatBytes([data, READ_AHEAD]);
  (await loadVips())(SUBJECT, (vips) => {
    try {
      loadJpeg(vips, padded, 1);
    } catch {
      throw cutShort;
    }
  });
  return concatBytes([data, END_OF_IMAGE]);
}

function readJfif(body: Uint8Array | undefined): Partial<Pick<Picture, 'dpi' | 'pixelShape'>> {
  if (!body || body.length < 12) return {};
  const reader = new ByteReader(body, SUBJECT, 7);
  const [unit, x, y] = [reader.u8(), reader.u16(), reader.u16()];
  return unit === 0 ? { pixelShape: x / y } : { dpi: statedDpi(x, y, unit === 2 ? PER_CENTIMETRE : PER_INCH, 1) };
}

export async function readJpeg(data: Buffer): Promise<Picture> {
  const segments = readSegments(data);
  const scan = segments.at(-1);
  if (scan?.marker !== MARKER.sos) throw new HuefaxError('truncated', `${SUBJECT} is cut short`, data.length);
  const frame = segments.find(isFrame);
  if (!frame) throw new HuefaxError('corrupt', `${SUBJECT} is damaged (it does not state its size)`);
  const header = new ByteReader(frame.body, SUBJECT);
  const [precision, height, width, components] = [header.u8(), header.u16(), header.u16(), header.u8()];
  checkDimensions(width, height);
  if (precision !== 8) throw new HuefaxError('unsupported', `JPEG with ${precision} bits a sample is not read`);

  const find = (marker: number, prefix: string): Uint8Array | undefined =>
    segments.find((segment) => segment.marker === marker && hasBytes(segment.body, prefix))?.body;
  // T.4 Annex E. libjpeg would take its L*, a* and b* for Y, Cb and Cr.
  if (find(MARKER.app1, 'G3FAX')) throw new HuefaxError('unsupported', 'colour fax JPEG in CIELAB is not read');
  const jfif = readJfif(find(MARKER.app0, 'JFIF\0'));
  const exif = readExif(find(MARKER.app1, EXIF_PREFIX) ?? new Uint8Array());
  const whole = data.includes(Buffer.from(END_OF_IMAGE), scan.end) ? data : await withEnding(data, frame);
  return {
    subject: SUBJECT,
    width,
    height,
    dpi: likelierDpi(jfif.dpi, exif.dpi),
    pixelShape: jfif.pixelShape,
    orientation: exif.orientation,
    coding: 'jpeg',
    colour: components === 1 ? 'grey' : 'full',
    bytes: data.length - scan.end,
    load: (vips, reduction) => loadJpeg(vips, whole, reduction),
  };
}
