import { asciiBytes, hasBytes } from '../bytes/bytes.ts';
import { ByteWriter } from '../bytes/writer.ts';
import { HuefaxError } from '../errors.ts';
import { COLOUR_DPI, type Resolution, type Samples, type ToneRaster } from '../raster/raster.ts';
import { decodePlanes } from './decode/decode.ts';
import { encodeJpeg, type JpegOptions } from './encode/encode.ts';
import { MARKER } from './markers.ts';
import { readJpegStream, type JpegStream } from './stream.ts';

// Ordinary JPEG, in grey or YCbCr (T.871), which every viewer shows in true colours.

/** Viewers do not read DNL. */
export type JfifOptions = Omit<JpegOptions, 'dnl'>;

const IDENTIFIER = 'JFIF\0';
const VERSION = 0x0102;
const DOTS_AN_INCH = 1;
const DOTS_A_CENTIMETRE = 2;
const NEUTRAL = 128;

/** The conversions of T.871 clause 7 are done in 65536ths. */
const HALF = 1 << 15;

function toYCbCr(rgb: Uint8Array): Uint8Array[] {
  const [luma, blue, red] = [0, 1, 2].map(() => new Uint8Array(rgb.length / 3));
  // Just under a half, so that pure blue and pure red round to 255 and not 256.
  const centre = (NEUTRAL << 16) + HALF - 1;
  for (let i = 0, at = 0; i < luma.length; i++, at += 3) {
    const r = rgb[at];
    const g = rgb[at + 1];
    const b = rgb[at + 2];
    luma[i] = (19595 * r + 38470 * g + 7471 * b + HALF) >> 16;
    blue[i] = (32768 * b - 11058 * r - 21710 * g + centre) >> 16;
    red[i] = (32768 * r - 27439 * g - 5329 * b + centre) >> 16;
  }
  return [luma, blue, red];
}

function fromYCbCr([luma, blue, red]: readonly Samples[]): Uint8Array {
  const rgb = new Uint8ClampedArray(luma.length * 3);
  for (let i = 0, at = 0; i < luma.length; i++, at += 3) {
    const y = (luma[i] << 16) + HALF;
    const cb = blue[i] - NEUTRAL;
    const cr = red[i] - NEUTRAL;
    rgb[at] = (y + 91881 * cr) >> 16;
    rgb[at + 1] = (y - 22553 * cb - 46802 * cr) >> 16;
    rgb[at + 2] = (y + 116130 * cb) >> 16;
  }
  return new Uint8Array(rgb.buffer);
}

function interleave(planes: readonly Samples[]): Uint8Array {
  const data = new Uint8Array(planes[0].length * planes.length);
  planes.forEach((plane, channel) => {
    for (let i = 0; i < plane.length; i++) data[i * planes.length + channel] = plane[i];
  });
  return data;
}

/** Baseline. Blank paper stays pure white, solid black pure black, and grey has no tint. */
export function encodeJfif(raster: ToneRaster, options: JfifOptions = {}): Uint8Array {
  const { width, height, dpi, data } = raster;
  const header = new ByteWriter().bytes(asciiBytes(IDENTIFIER)).u16(VERSION).u8(DOTS_AN_INCH);
  for (const density of [dpi.x, dpi.y]) header.u16(Math.max(1, Math.min(0xffff, Math.round(density))));
  const noThumbnail = [0, 0];
  const applications = [{ marker: MARKER.APP0, body: header.bytes(noThumbnail).finish() }];
  const planes = raster.kind === 'grey' ? [data] : toYCbCr(data);
  const exact = [[0, 255], [NEUTRAL], [NEUTRAL]];
  return encodeJpeg(
    { width, height, planes, precision: 8, firstId: 1, exact, applications },
    { ...options, dnl: false },
  );
}

function applicationBody({ segments }: JpegStream, marker: number, identifier: string): Uint8Array | undefined {
  return segments.find((segment) => segment.marker === marker && hasBytes(segment.body, identifier))?.body;
}

function resolutionOf(header: Uint8Array): Resolution | undefined {
  const [unit, xHigh, xLow, yHigh, yLow] = header.subarray(IDENTIFIER.length + 2);
  const scale = unit === DOTS_AN_INCH ? 1 : unit === DOTS_A_CENTIMETRE ? 2.54 : 0;
  const dpi = { x: Math.round(scale * (xHigh * 256 + xLow)), y: Math.round(scale * (yHigh * 256 + yLow)) };
  return dpi.x > 0 && dpi.y > 0 ? dpi : undefined;
}

/** Adobe's segment says whether the colours were transformed (T.872 6.5.3); failing that, the identifiers hint. */
function holdsRgb(stream: JpegStream): boolean {
  const transform = applicationBody(stream, MARKER.APP14, 'Adobe')?.at(11);
  const ids = Uint8Array.from(stream.frame.components, ({ id }) => id);
  return transform === undefined ? hasBytes(ids, 'RGB') : transform === 0;
}

/** Grey, YCbCr or RGB, in any mode. Colour profiles and Exif orientation are not applied. */
export function decodeJfif(data: Uint8Array): ToneRaster {
  const stream = readJpegStream(data);
  const { width, height, precision, components } = stream.frame;
  if (components.length !== 1 && components.length !== 3) {
    throw new HuefaxError('unsupported', `JFIF has 1 or 3 components, and this JPEG has ${components.length}`);
  }
  const header = applicationBody(stream, MARKER.APP0, IDENTIFIER);
  const dpi = (header && resolutionOf(header)) ?? COLOUR_DPI;
  const planes = decodePlanes(data, stream);
  const gain = 255 / (2 ** precision - 1);
  for (const plane of precision === 8 ? [] : planes) {
    for (let i = 0; i < plane.length; i++) plane[i] = Math.round(plane[i] * gain);
  }
  if (planes.length === 1) return { kind: 'grey', width, height, dpi, data: new Uint8Array(planes[0]) };
  return {
    kind: 'rgb',
    width,
    height,
    dpi,
    data: !header && holdsRgb(stream) ? interleave(planes) : fromYCbCr(planes),
  };
}
