import { HuefaxError } from '../../errors.ts';
import type { HuffmanTables, Quality, Subsampling } from '../../formats/options.ts';
import type { Samples, Size } from '../../raster/raster.ts';
import { ZIGZAG } from '../dct.ts';
import type { Frame } from '../frame.ts';
import { optimalTable } from '../huffman.ts';
import { PREFERRED_AC, PREFERRED_DC } from '../preferred-tables.ts';
import { LIGHTNESS_SAMPLING } from '../subsampling.ts';
import { quantiseComponents } from './quantise.ts';
import { largestStep, stepsFor } from './steps.ts';
import { listSymbols } from './symbols.ts';
import { transformComponent } from './transform.ts';
import { writeCodes } from './write-codes.ts';
import { writeStream, type ApplicationSegment } from './write-stream.ts';

export interface JpegOptions {
  /** A figure runs from 1 to 100. The default is `standard`. */
  readonly quality?: Quality | number;
  /** In place of `quality`: 64 steps, row by row, for the first component, and 64 for the others. */
  readonly quantisation?: readonly ArrayLike<number>[];
  /** The default is 4:1:1. */
  readonly subsampling?: Subsampling;
  /** The default is `optimised`. */
  readonly huffman?: HuffmanTables;
  /** In MCUs. The default is no restart markers. */
  readonly restartInterval?: number;
  /** Gives the height after the scan, and 0 in the frame header. Fax reads that; most viewers do not. */
  readonly dnl?: boolean;
  /** The squared error, in steps, that saving one bit is worth. With 0, each coefficient is simply rounded. */
  readonly thrift?: number;
  /** For each pixel, how much its error matters, up to 255. A block that is all 0 may decode to anything. */
  readonly importance?: Uint8Array;
}

/** What the core needs to know of a picture: nothing about colour. */
export interface JpegPicture extends Size {
  /** One or three, each with a sample for every pixel. */
  readonly planes: readonly Samples[];
  readonly precision: 8 | 12;
  /** The identifier of the first component; the others count on. */
  readonly firstId: number;
  /** For each plane, samples that flat areas must keep exactly, such as those of white paper. */
  readonly exact: readonly (readonly number[])[];
  /** To stand directly after SOI. */
  readonly applications: readonly ApplicationSegment[];
}

const DEFAULT_THRIFT = 0.09;
const LARGEST_FIELD = 0xffff;

const isWithin = (value: number, low: number, high: number): boolean =>
  Number.isInteger(value) && value >= low && value <= high;

function checkRequest({ width, height, planes }: JpegPicture, options: JpegOptions): void {
  const { restartInterval = 0, thrift = 0, importance } = options;
  const refuse = (message: string): never => {
    throw new HuefaxError('usage', message);
  };
  if (!isWithin(width, 1, LARGEST_FIELD) || !isWithin(height, 1, LARGEST_FIELD)) {
    refuse(`JPEG holds 1 to ${LARGEST_FIELD} pixels a side, not ${width} x ${height}`);
  }
  if (planes.length !== 1 && planes.length !== 3) refuse(`JPEG takes 1 or 3 components, not ${planes.length}`);
  if ([...planes, importance].some((plane) => plane && plane.length !== width * height)) {
    refuse(`a plane does not have ${width} x ${height} samples`);
  }
  if (!isWithin(restartInterval, 0, LARGEST_FIELD)) {
    refuse(`a restart interval is 0 to ${LARGEST_FIELD} MCUs, not ${restartInterval}`);
  }
  if (!(thrift >= 0 && thrift < Infinity)) refuse(`thrift cannot be ${thrift}`);
}

function frameOf({ width, height, planes, precision, firstId }: JpegPicture, subsampling: Subsampling): Frame {
  const components = planes.map((_, index) => ({
    id: firstId + index,
    ...LIGHTNESS_SAMPLING[index === 0 && planes.length > 1 ? subsampling : '1:1:1'],
    quantisationTable: Math.min(index, 1),
  }));
  return { mode: precision === 8 ? 0 : 1, precision, width, height, components };
}

/** A table's share of a list that has an item for each component. */
const usersOf = <Item>(items: readonly Item[], slot: number): Item[] => (slot === 0 ? [items[0]] : items.slice(1));

function chooseSteps(picture: JpegPicture, frame: Frame, options: JpegOptions, slot: number): Uint16Array {
  const { precision } = picture;
  const { quality = 'standard', quantisation, huffman } = options;
  // The preferred tables have codes only for the levels of 8-bit samples.
  const smallestStep = huffman === 'preferred' ? 1 << (precision - 8) : 1;
  if (!quantisation) {
    const [{ h, v }] = frame.components;
    const exact = usersOf(picture.exact, slot).flat();
    const role = slot === 0 ? 'lightness' : 'colour';
    return stepsFor({ quality, precision, role, pixelsASample: slot === 0 ? 1 : h * v, smallestStep, exact });
  }
  const given = Array.from(quantisation.at(slot) ?? []);
  if (given.length !== 64 || !given.every((step) => isWithin(step, smallestStep, largestStep(precision)))) {
    const range = `${smallestStep} to ${largestStep(precision)}`;
    throw new HuefaxError('usage', `quantisation table ${slot} must have 64 whole steps from ${range}`);
  }
  return Uint16Array.from(ZIGZAG, (position) => given[position]);
}

/** Sequential Huffman JPEG: baseline for 8 bits, extended for 12. */
export function encodeJpeg(picture: JpegPicture, options: JpegOptions = {}): Uint8Array {
  checkRequest(picture, options);
  const { planes, precision, applications } = picture;
  const { subsampling = '4:1:1', restartInterval = 0, dnl = false, thrift = DEFAULT_THRIFT, importance } = options;
  const fitsCodes = options.huffman !== 'preferred';
  const frame = frameOf(picture, subsampling);
  const slots = planes.length === 1 ? [0] : [0, 1];
  const quantisation = slots.map((slot) => chooseSteps(picture, frame, options, slot));

  const blocks = frame.components.map((component, index) =>
    transformComponent(planes[index], frame, component, quantisation[component.quantisationTable], importance),
  );
  const largestCategory = (fitsCodes ? precision : 8) + 2;
  for (const slot of slots) {
    const quantiser = { precision, largestCategory, thrift, fitsCodes };
    quantiseComponents(usersOf(blocks, slot), { ...quantiser, steps: quantisation[slot], codes: PREFERRED_AC[slot] });
  }
  const symbols = listSymbols(blocks, frame.components, restartInterval);
  const huffman = slots
    .flatMap((slot) => [PREFERRED_DC[slot], PREFERRED_AC[slot]])
    .map((preferred, table) => (fitsCodes ? optimalTable(symbols.frequenciesOf(table)) : preferred));
  const coded = writeCodes(symbols, huffman);
  return writeStream({ applications, huffman, quantisation, restartInterval, frame, dnl, coded });
}
