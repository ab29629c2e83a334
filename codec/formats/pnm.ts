import { asciiBytes, concatBytes } from '../bytes/bytes.ts';
import { HuefaxError } from '../errors.ts';
import { checkDimensions, checkPageCount } from '../limits.ts';
import { clearSpareBits, createBitmap, packBitmap, strideOf } from '../raster/bitmap.ts';
import { bilevelRaster, COLOUR_DPI, FINE_DPI, type Raster, type Samples, type Size } from '../raster/raster.ts';
import type { ContainerWriter, StoredDocument, StoredPage, StructureNode } from './container.ts';

const LETTER_P = 0x50;
const HASH = 0x23;
const ZERO = 0x30;

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

interface Header extends Size {
  /** The digit of the magic number: 1 to 3 are text, 4 to 6 binary, 7 is PAM. */
  readonly type: number;
  /** Samples a pixel. With 2 or 4, the last is opacity. */
  readonly depth: number;
  readonly maxValue: number;
}

interface Image extends Header {
  readonly offset: number;
  readonly start: number;
  readonly end: number;
}

/** Reads the text parts of a file, passing over white space and comments. */
class Scanner {
  readonly data: Uint8Array;
  position: number;

  constructor(data: Uint8Array, position: number) {
    this.data = data;
    this.position = position;
  }

  skipLine(): void {
    const { data } = this;
    while (this.position < data.length && data[this.position] !== 0x0a && data[this.position] !== 0x0d) this.position++;
  }

  /** Says whether anything is left. */
  skipBlanks(): boolean {
    const { data } = this;
    for (; this.position < data.length; this.position++) {
      if (data[this.position] === HASH) this.skipLine();
      else if (!isSpace(data[this.position])) return true;
    }
    this.position = data.length;
    return false;
  }

  number(maxDigits = 15): number {
    const { data } = this;
    this.expectMore();
    if (!isDigit(data[this.position])) {
      throw new HuefaxError('corrupt', 'the PNM picture has text where a number belongs', this.position);
    }
    let value = 0;
    for (let digits = 0; digits < maxDigits && isDigit(data[this.position]); digits++) {
      value = value * 10 + data[this.position++] - ZERO;
    }
    return value;
  }

  /** Only as much of the word as a PAM keyword can fill. */
  keyword(): string {
    this.expectMore();
    const start = this.position;
    while (this.position < this.data.length && !isSpace(this.data[this.position])) this.position++;
    return String.fromCharCode(...this.data.subarray(start, Math.min(this.position, start + 9)));
  }

  private expectMore(): void {
    if (!this.skipBlanks()) throw new HuefaxError('truncated', 'the PNM picture is cut short', this.position);
  }
}

export function isPnm(data: Uint8Array): boolean {
  return data[0] === LETTER_P && data[1] > ZERO && data[1] <= ZERO + 7 && (isSpace(data[2]) || data[2] === HASH);
}

function readPamFields(scanner: Scanner): Omit<Header, 'type'> {
  const fields = new Map<string, number>();
  for (let key = scanner.keyword(); key !== 'ENDHDR'; key = scanner.keyword()) {
    if (key === 'TUPLTYPE') {
      const offset = scanner.position;
      if (scanner.keyword().startsWith('CMYK')) throw new HuefaxError('unsupported', 'CMYK PAM is not read', offset);
      scanner.skipLine();
    } else fields.set(key, scanner.number());
  }
  const field = (key: string): number => {
    const value = fields.get(key);
    if (value === undefined) throw new HuefaxError('corrupt', `the PAM header has no ${key}`, scanner.position);
    return value;
  };
  return { width: field('WIDTH'), height: field('HEIGHT'), depth: field('DEPTH'), maxValue: field('MAXVAL') };
}

function readHeader(scanner: Scanner): Header {
  const type = scanner.data[scanner.position + 1] - ZERO;
  scanner.position += 2;
  if (type === 7) return { type, ...readPamFields(scanner) };
  const width = scanner.number();
  const height = scanner.number();
  return { type, width, height, depth: type % 3 === 0 ? 3 : 1, maxValue: type % 3 === 1 ? 1 : scanner.number() };
}

function binaryLength({ type, width, height, depth, maxValue }: Header): number {
  return height * (type === 4 ? strideOf(width) : width * depth * (maxValue > 255 ? 2 : 1));
}

/** P1 needs no space between its digits. */
const digitsOfSample = ({ type }: Header): number | undefined => (type === 1 ? 1 : undefined);

function locateImage(scanner: Scanner): Image {
  const { data, position: offset } = scanner;
  const header = readHeader(scanner);
  const { type, width, height, depth, maxValue } = header;
  checkDimensions(width, height);
  if (maxValue < 1 || maxValue > 0xffff) {
    throw new HuefaxError('corrupt', `the PNM picture's largest value is said to be ${maxValue}`, offset);
  }
  if (depth < 1 || depth > 4) throw new HuefaxError('unsupported', `PAM with ${depth} channels is not read`, offset);

  if (type <= 3) {
    const start = scanner.position;
    const digits = digitsOfSample(header);
    for (let left = width * height * depth; left > 0; left--) scanner.number(digits);
    return { ...header, offset, start, end: scanner.position };
  }
  if (data[scanner.position] === HASH) scanner.skipLine();
  const length = binaryLength(header);
  let start = scanner.position + 1;
  // One white-space byte ends the header, but Windows programs write CR LF. The file's length tells them apart.
  if (data[start - 1] === 0x0d && data[start] === 0x0a && start + length + 1 === data.length) start++;
  scanner.position = start + length;
  if (scanner.position > data.length) throw new HuefaxError('truncated', 'the PNM picture is cut short', data.length);
  return { ...header, offset, start, end: scanner.position };
}

function readSamples(data: Uint8Array, image: Image): Samples {
  const { type, width, height, depth, maxValue, start, end } = image;
  if (type > 3 && maxValue <= 255) return data.subarray(start, end);
  const samples = new Uint16Array(width * height * depth);
  if (type > 3) {
    for (let i = 0; i < samples.length; i++) samples[i] = (data[start + 2 * i] << 8) | data[start + 2 * i + 1];
  } else {
    const scanner = new Scanner(data, start);
    const digits = digitsOfSample(image);
    for (let i = 0; i < samples.length; i++) samples[i] = Math.min(maxValue, scanner.number(digits));
  }
  return samples;
}

function scaleToBytes(samples: Samples, maxValue: number): Uint8Array {
  if (maxValue === 255) return new Uint8Array(samples);
  const table = new Uint8Array(Math.max(maxValue + 1, 256 ** samples.BYTES_PER_ELEMENT)).fill(255);
  for (let value = 0; value < maxValue; value++) table[value] = Math.round((value * 255) / maxValue);
  const bytes = new Uint8Array(samples.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = table[samples[i]];
  return bytes;
}

function flattenOnWhite(pixels: Uint8Array, depth: number): Uint8Array {
  const flat = new Uint8Array((pixels.length / depth) * (depth - 1));
  for (let source = 0, target = 0; source < pixels.length; source += depth) {
    const opacity = pixels[source + depth - 1] / 255;
    for (let c = 0; c < depth - 1; c++) flat[target++] = Math.round(255 - (255 - pixels[source + c]) * opacity);
  }
  return flat;
}

const isBilevel = ({ depth, maxValue }: Header): boolean => depth <= 2 && maxValue === 1;

/** PNM states no resolution, so the raster carries the default for its kind. */
function decodeImage(data: Uint8Array, image: Image): Raster {
  const { type, width, height, depth, maxValue } = image;
  if (type === 4) {
    const bitmap = createBitmap(width, height);
    bitmap.data.set(data.subarray(image.start, image.end));
    clearSpareBits(bitmap);
    return bilevelRaster(bitmap, FINE_DPI);
  }
  const samples = readSamples(data, image);
  if (type === 1) return bilevelRaster(packBitmap(samples, width, height), FINE_DPI);
  const scaled = scaleToBytes(samples, maxValue);
  const pixels = depth % 2 === 0 ? flattenOnWhite(scaled, depth) : scaled;
  if (!isBilevel(image)) return { kind: depth > 2 ? 'rgb' : 'grey', width, height, dpi: COLOUR_DPI, data: pixels };
  const ink = pixels.map((value) => 255 - value);
  return bilevelRaster(packBitmap(ink, width, height), FINE_DPI);
}

function describeImage({ type, width, height, depth, maxValue, offset, start, end }: Image, i: number): StructureNode {
  return {
    name: `Image ${i + 1}`,
    value: `P${type}`,
    offset,
    length: end - offset,
    children: [
      { name: 'Size', value: `${width} x ${height}` },
      { name: 'Channels', value: String(depth) },
      { name: 'Largest value', value: String(maxValue) },
      { name: 'Pixels', offset: start, length: end - start },
    ],
  };
}

/** Reads Netpbm's PBM, PGM, PPM and PAM. Each image in the file is a page. */
export function readPnm(data: Uint8Array): StoredDocument {
  if (!isPnm(data)) throw new HuefaxError('corrupt', 'this is not a PNM picture', 0);
  const scanner = new Scanner(data, 0);
  const images: Image[] = [];
  do {
    checkPageCount(images.push(locateImage(scanner)));
  } while (scanner.skipBlanks() && isPnm(data.subarray(scanner.position)));
  return {
    pages: images.map((image): StoredPage => ({
      width: image.width,
      height: image.height,
      dpi: undefined,
      coding: 'none',
      colour: isBilevel(image) ? 'bw' : image.depth > 2 ? 'full' : 'grey',
      bytes: image.end - image.start,
      decode: () => ({ raster: decodeImage(data, image), repairedLines: 0 }),
    })),
    structure: () => images.map(describeImage),
  };
}

export const pnmWriter: ContainerWriter = {
  code(raster) {
    if (raster.kind !== 'bilevel' && raster.kind !== 'grey' && raster.kind !== 'rgb') {
      throw new HuefaxError('usage', `PNM holds black and white, grey or RGB pages, not ${raster.kind} ones`);
    }
    const { kind, width, height, dpi } = raster;
    const size = `${width} ${height}`;
    const header = kind === 'bilevel' ? `P4\n${size}\n` : `P${kind === 'grey' ? 5 : 6}\n${size}\n255\n`;
    return { width, height, dpi, coding: 'none', data: concatBytes([asciiBytes(header), raster.data]) };
  },
  wrap: (pages) => concatBytes(pages.map((page) => page.data)),
};
