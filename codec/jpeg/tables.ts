import { JpegFault } from './fault.ts';
import { LONGEST_CODE, spareCodeSpace, type HuffmanTable } from './huffman.ts';
import { MARKER } from './markers.ts';
import { numberIn, wrongLength, type Segment } from './segments.ts';

export type TableClass = 'dc' | 'ac';

export interface QuantisationDefinition {
  readonly slot: number;
  readonly bits: 8 | 16;
  /** In zigzag order. */
  readonly steps: Uint16Array;
}

export interface HuffmanDefinition extends HuffmanTable {
  readonly tableClass: TableClass;
  readonly slot: number;
}

export interface ConditioningDefinition {
  readonly tableClass: TableClass;
  readonly slot: number;
  /** For DC, U in the high four bits and L in the low; for AC, Kx. */
  readonly value: number;
}

function destinationOf(byte: number, clause: string, offset: number): { tableClass: TableClass; slot: number } {
  if (byte & ~0x13) throw new JpegFault(clause, `a table has class ${byte >> 4} and number ${byte & 15}`, offset);
  return { tableClass: byte >> 4 ? 'ac' : 'dc', slot: byte & 3 };
}

export function readQuantisationTables(segment: Segment): QuantisationDefinition[] {
  const clause = 'T.81 B.2.4.1';
  const { body, offset } = segment;
  const tables: QuantisationDefinition[] = [];
  for (let at = 0; at < body.length;) {
    const head = body[at++];
    if (head & ~0x13) {
      throw new JpegFault(clause, `a quantisation table has precision ${head >> 4} and number ${head & 15}`, offset);
    }
    const bits = head >> 4 ? 16 : 8;
    if (at + 8 * bits > body.length) throw wrongLength(segment, clause);
    const steps = new Uint16Array(64).map(() => (bits === 8 ? body[at++] : (body[at++] << 8) | body[at++]));
    if (steps.includes(0)) throw new JpegFault(clause, 'a quantisation table has a step of 0', offset);
    tables.push({ slot: head & 3, bits, steps });
  }
  return tables;
}

export function readHuffmanTables(segment: Segment): HuffmanDefinition[] {
  const clause = 'T.81 B.2.4.2';
  const { body, offset } = segment;
  const tables: HuffmanDefinition[] = [];
  for (let at = 0; at < body.length;) {
    const destination = destinationOf(body[at++], clause, offset);
    const counts = body.subarray(at, (at += LONGEST_CODE));
    const symbols = body.subarray(at, (at += counts.reduce((sum, count) => sum + count, 0)));
    if (at > body.length) throw wrongLength(segment, clause);
    if (spareCodeSpace({ counts, symbols }) < 0) {
      throw new JpegFault('T.81 Annex C', 'a Huffman table has more codes than their lengths allow', offset);
    }
    tables.push({ ...destination, counts, symbols });
  }
  return tables;
}

export function readConditioning(segment: Segment): ConditioningDefinition[] {
  const clause = 'T.81 B.2.4.3';
  const { body, offset } = segment;
  if (body.length % 2) throw wrongLength(segment, clause);
  return Array.from({ length: body.length / 2 }, (_, i) => {
    const destination = destinationOf(body[2 * i], clause, offset);
    const value = body[2 * i + 1];
    if (destination.tableClass === 'dc' ? (value & 15) > value >> 4 : value < 1 || value > 63) {
      throw new JpegFault(clause, `an arithmetic conditioning table has the value ${value}`, offset);
    }
    return { ...destination, value };
  });
}

export const readRestartInterval = (segment: Segment): number => numberIn(segment, 'T.81 B.2.4.4');

/** What the segments so far have defined (B.2.4). */
export class Tables {
  readonly quantisation: (QuantisationDefinition | undefined)[] = [];
  readonly huffman: Record<TableClass, (HuffmanTable | undefined)[]> = { dc: [], ac: [] };
  /** The defaults are L = 0, U = 1 (F.1.4.4.1.4) and Kx = 5 (F.1.4.4.2.1). */
  readonly conditioning: Record<TableClass, number[]> = { dc: [0x10, 0x10, 0x10, 0x10], ac: [5, 5, 5, 5] };
  restartInterval = 0;

  /** Passes over a segment that defines nothing. */
  define(segment: Segment): void {
    switch (segment.marker) {
      case MARKER.DQT:
        for (const table of readQuantisationTables(segment)) this.quantisation[table.slot] = table;
        break;
      case MARKER.DHT:
        for (const table of readHuffmanTables(segment)) this.huffman[table.tableClass][table.slot] = table;
        break;
      case MARKER.DAC:
        for (const { tableClass, slot, value } of readConditioning(segment))
          this.conditioning[tableClass][slot] = value;
        break;
      case MARKER.DRI:
        this.restartInterval = readRestartInterval(segment);
    }
  }
}
