import type { Size } from '../raster/raster.ts';
import { JpegFault } from './fault.ts';
import { componentSize, isArithmetic, isLossless, isProgressive, mcuGrid, unitSide } from './frame.ts';
import type { Frame, Sampling } from './frame.ts';
import type { HuffmanTable } from './huffman.ts';
import { PREFERRED_AC, PREFERRED_DC } from './preferred-tables.ts';
import { SEGMENT_HEAD, wrongLength, type Segment } from './segments.ts';
import type { QuantisationDefinition, TableClass, Tables } from './tables.ts';

/** How one class of coefficient is entropy-coded. */
export interface EntropyTable {
  readonly slot: number;
  /** Empty where the scan has no use for one. */
  readonly huffman: HuffmanTable;
  /** The stream left the Huffman table out, and the preferred one stands in. */
  readonly isImplied: boolean;
  readonly conditioning: number;
}

/** Its sampling is what it has in this scan's MCU: 1 x 1 where it is alone (T.81 A.2.2). */
export interface ScanComponent extends Sampling {
  /** Its place in the frame. */
  readonly index: number;
  readonly dc: EntropyTable;
  readonly ac: EntropyTable;
  /** Absent in lossless coding. */
  readonly quantisation: QuantisationDefinition | undefined;
}

/** A scan header (B.2.3), with the tables that were in force there. */
export interface Scan {
  readonly offset: number;
  readonly components: readonly ScanComponent[];
  /** Ss and Se: the band of coefficients. In lossless coding `first` chooses the predictor. */
  readonly first: number;
  readonly last: number;
  /** Ah and Al: the point transform of the band's previous scan, or 0, and of this one. */
  readonly previousShift: number;
  readonly shift: number;
  readonly restartInterval: number;
  /** Of the coded data. */
  readonly start: number;
  readonly end: number;
}

type Band = Pick<Scan, 'first' | 'last' | 'previousShift' | 'shift'>;

const CLAUSE = 'T.81 B.2.3';
const NO_CODES: HuffmanTable = { counts: new Uint8Array(16), symbols: new Uint8Array(0) };
const WHOLE_BLOCK: Band = { first: 0, last: 63, previousShift: 0, shift: 0 };

export function statedBand({ body }: Segment): Band {
  const [first, last, shifts] = body.subarray(-3);
  return { first, last, previousShift: shifts >> 4, shift: shifts & 15 };
}

function readBand(segment: Segment, { mode, precision }: Frame): Band {
  // Some encoders leave zeros in a sequential scan's header, where the values can only be one thing.
  if (!isProgressive(mode) && !isLossless(mode)) return WHOLE_BLOCK;
  const band = statedBand(segment);
  const { first, last, previousShift, shift } = band;
  if (isLossless(mode)) {
    if (first >= 1 && first <= 7 && shift < precision) return band;
    throw new JpegFault(CLAUSE, `a lossless scan has predictor ${first} and point transform ${shift}`, segment.offset);
  }
  const isBand = first === 0 ? last === 0 : first <= last && last <= 63 && segment.body[0] === 1;
  if (isBand && shift <= 13 && (previousShift === 0 || previousShift === shift + 1)) return band;
  const stated = `Ss ${first}, Se ${last}, Ah ${previousShift} and Al ${shift}`;
  throw new JpegFault('T.81 G.1.1.1', `this progressive scan cannot have ${stated}`, segment.offset);
}

export function readScan(segment: Segment, frame: Frame, tables: Tables): Scan {
  const { body, offset, end } = segment;
  const fault = (message: string): JpegFault => new JpegFault(CLAUSE, message, offset);
  const [count] = body;
  if (body.length !== 4 + 2 * count || count === 0) throw wrongLength(segment, CLAUSE);
  const band = readBand(segment, frame);
  const lossless = isLossless(frame.mode);
  const codes = { dc: lossless || (band.first === 0 && band.previousShift === 0), ac: !lossless && band.last > 0 };

  function entropyTable(tableClass: TableClass, slot: number): EntropyTable {
    if (slot > 3) throw fault(`the scan names entropy table ${slot}`);
    const conditioning = tables.conditioning[tableClass][slot];
    if (isArithmetic(frame.mode) || !codes[tableClass]) {
      return { slot, huffman: NO_CODES, isImplied: false, conditioning };
    }
    const defined = tables.huffman[tableClass][slot];
    const huffman = defined ?? (tableClass === 'dc' ? PREFERRED_DC : PREFERRED_AC).at(slot);
    if (!huffman) throw fault(`the scan uses Huffman table ${slot}, which is not defined`);
    return { slot, huffman, isImplied: !defined, conditioning };
  }

  const components = Array.from({ length: count }, (_, i): ScanComponent => {
    const [id, slots] = body.subarray(1 + 2 * i);
    const index = frame.components.findIndex((component) => component.id === id);
    if (index < 0) throw fault(`the scan names component ${id}, which the frame lacks`);
    const { h, v, quantisationTable } = frame.components[index];
    const quantisation = lossless ? undefined : tables.quantisation[quantisationTable];
    if (!lossless && !quantisation) {
      throw new JpegFault('T.81 B.2.2', `quantisation table ${quantisationTable} is not defined`, offset);
    }
    const sampling = count > 1 ? { h, v } : { h: 1, v: 1 };
    return { index, ...sampling, dc: entropyTable('dc', slots >> 4), ac: entropyTable('ac', slots & 15), quantisation };
  });
  if (new Set(components.map(({ index }) => index)).size < count) throw fault('the scan names a component twice');
  const { restartInterval } = tables;
  return { offset, components, ...band, restartInterval, start: offset + SEGMENT_HEAD + body.length, end };
}

/** The scan's MCUs across and down (A.2). */
export function scanGrid(frame: Frame, { components }: Scan): Size {
  if (components.length > 1) return mcuGrid(frame);
  const { width, height } = componentSize(frame, frame.components[components[0].index]);
  return { width: Math.ceil(width / unitSide(frame)), height: Math.ceil(height / unitSide(frame)) };
}

export const unitsInMcu = ({ components }: Scan): number => components.reduce((sum, { h, v }) => sum + h * v, 0);
