import type { Size } from '../raster/raster.ts';
import { JpegFault } from './fault.ts';
import { wrongLength, type Segment } from './segments.ts';

/** The n of SOFn, which is also the mode's number in T.503 Table B.4. */
export type JpegMode = 0 | 1 | 2 | 3 | 9 | 10 | 11;

export const MODE_NAMES: Readonly<Record<JpegMode, string>> = {
  0: 'baseline',
  1: 'extended sequential',
  2: 'progressive',
  3: 'lossless',
  9: 'extended sequential, arithmetic',
  10: 'progressive, arithmetic',
  11: 'lossless, arithmetic',
};

export const isProgressive = (mode: JpegMode): boolean => (mode & 3) === 2;
export const isLossless = (mode: JpegMode): boolean => (mode & 3) === 3;
export const isArithmetic = (mode: JpegMode): boolean => mode > 8;

/** A component's blocks across and down in one MCU. */
export interface Sampling {
  readonly h: number;
  readonly v: number;
}

export interface Component extends Sampling {
  readonly id: number;
  readonly quantisationTable: number;
}

export interface Frame extends Size {
  readonly mode: JpegMode;
  /** Bits a sample. */
  readonly precision: number;
  readonly components: readonly Component[];
}

const CLAUSE = 'T.81 B.2.2';
const MOST_COMPONENTS = 4;

function allowsPrecision(mode: JpegMode, precision: number): boolean {
  if (isLossless(mode)) return precision >= 2 && precision <= 16;
  return precision === 8 || (precision === 12 && mode !== 0);
}

/** The height is the one stated, which DNL may yet change. */
export function readFrame(segment: Segment): Frame {
  const { marker, offset, body } = segment;
  const fault = (message: string): JpegFault => new JpegFault(CLAUSE, message, offset);
  const [precision, , , , , count] = body;
  if (body.length !== 6 + 3 * count) throw wrongLength(segment, CLAUSE);
  const mode = (marker & 15) as JpegMode;
  const width = (body[3] << 8) | body[4];
  if (!allowsPrecision(mode, precision)) throw fault(`${MODE_NAMES[mode]} JPEG cannot have ${precision}-bit samples`);
  if (width === 0 || count === 0) throw fault(`the frame has no ${count === 0 ? 'components' : 'width'}`);
  if (count > MOST_COMPONENTS) {
    throw new JpegFault('T.503 B.8.5', `the frame has ${count} components`, offset, 'unsupported');
  }
  const components = Array.from({ length: count }, (_, i): Component => {
    const [id, factors, quantisationTable] = body.subarray(6 + 3 * i);
    const [h, v] = [factors >> 4, factors & 15];
    if (Math.min(h, v) < 1 || Math.max(h, v) > 4) throw fault(`component ${id} has sampling factors ${h} x ${v}`);
    if (quantisationTable > 3) throw fault(`component ${id} names quantisation table ${quantisationTable}`);
    return { id, h, v, quantisationTable };
  });
  if (new Set(components.map(({ id }) => id)).size < count) throw fault('two components have the same identifier');
  return { mode, precision, width, height: (body[1] << 8) | body[2], components };
}

export function largestSampling({ components }: Frame): Sampling {
  return { h: Math.max(...components.map(({ h }) => h)), v: Math.max(...components.map(({ v }) => v)) };
}

/** In samples (A.1.1). */
export function componentSize(frame: Frame, { h, v }: Sampling): Size {
  const largest = largestSampling(frame);
  return { width: Math.ceil((frame.width * h) / largest.h), height: Math.ceil((frame.height * v) / largest.v) };
}

/** The side of a data unit: a block, or in lossless coding one sample. */
export const unitSide = ({ mode }: Frame): number => (isLossless(mode) ? 1 : 8);

/** The MCUs across and down where components are interleaved (A.2.3). */
export function mcuGrid(frame: Frame): Size {
  const { h, v } = largestSampling(frame);
  const side = unitSide(frame);
  return { width: Math.ceil(frame.width / (side * h)), height: Math.ceil(frame.height / (side * v)) };
}
