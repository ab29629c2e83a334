/** The fields that several kinds of segment share. */
import { ByteReader } from '../../bytes/reader.ts';
import type { Field, TableSelector } from '../coding/code-tables.ts';
import { isEarlier, NOMINAL_REFINEMENT_AT } from '../coding/templates.ts';
import { OPERATORS, type Operator, type Point, type RefinementTemplate, type RegionInformation } from '../model.ts';
import type { Span } from './bits.ts';
import { corrupt } from './names.ts';
import type { StoredSegment } from './segments.ts';

/** Hears of a broken rule that does not stop decoding. The clause is one of T.88, such as "7.4.1.5". */
export type Note = (clause: string, message: string) => void;

/** For each table that the flags pick: the N of Table B.N, or the next code table segment referred to. */
export type TableSelection = Readonly<Partial<Record<Field, number | 'custom'>>>;

export const isSet = (flags: number, bit: number): boolean => ((flags >> bit) & 1) === 1;
export const bitOf = (flags: number, bit: number): 0 | 1 => (isSet(flags, bit) ? 1 : 0);

/** Reads one segment's data. */
export class FieldReader extends ByteReader {
  readonly note: Note;

  constructor({ source, offset, data }: StoredSegment, note: Note) {
    super(source.subarray(0, offset + data.length), 'its data', offset);
    this.note = note;
  }

  mustBeZero(bits: number, clause: string): void {
    if (bits !== 0) this.note(clause, 'sets flag bits that must be 0');
  }

  /** What is left but for the last `tail` bytes, which are read next. */
  rest(tail = 0): Span {
    const length = Math.max(0, this.remaining - tail);
    const start = this.skip(length);
    return { source: this.data, start, end: start + length };
  }

  /** As `rest`, for what may be arithmetically coded. */
  coded(isArithmetic: boolean, tail = 0): Span {
    const span = this.rest(tail);
    const isClosed = span.end - span.start >= 2 && this.data[span.end - 2] === 0xff && this.data[span.end - 1] > 0x8f;
    if (isArithmetic && !isClosed) this.note('E.2.9', 'has arithmetically coded data that does not end with a marker');
    return span;
  }

  operator(code: number): Operator {
    const operator = OPERATORS.at(code);
    if (!operator) throw corrupt(`there is no combination operator ${code}`, this.position - 1);
    return operator;
  }

  /** 7.4.1. */
  region(): RegionInformation {
    const [width, height, x, y, flags] = [this.u32(), this.u32(), this.u32(), this.u32(), this.u8()];
    const operator = this.operator(flags & 7);
    const coloured = isSet(flags, 3);
    this.mustBeZero(flags >> 4, '7.4.1.5');
    if (coloured && operator !== 'replace') this.note('7.4.1.5', 'is coloured, so its operator must be REPLACE');
    return { width, height, x, y, operator, coloured };
  }

  /** Adaptive pixels in the bitmap being decoded. */
  at(count: number): Point[] {
    return Array.from({ length: count }, () => {
      const pixel = { x: this.s8(), y: this.s8() };
      if (!isEarlier(pixel)) {
        throw corrupt(`the adaptive pixel at (${pixel.x}, ${pixel.y}) is not yet decoded`, this.position - 2);
      }
      return pixel;
    });
  }

  refinementTemplate(template: 0 | 1): RefinementTemplate {
    if (template === 1) return { template, at: NOMINAL_REFINEMENT_AT[1] };
    return { template, at: [...this.at(1), { x: this.s8(), y: this.s8() }] };
  }

  tableSelection(
    selectors: Readonly<Record<string, TableSelector>>,
    flags: number,
    refines: boolean,
    clause: string,
  ): TableSelection {
    const selection: Record<string, number | 'custom'> = {};
    for (const [field, { shift, bits, standard, onlyWithRefinement }] of Object.entries(selectors)) {
      const highest = (1 << bits) - 1;
      const value = (flags >> shift) & highest;
      if (onlyWithRefinement && !refines) this.mustBeZero(value, clause);
      else if (value === highest) selection[field] = 'custom';
      else if (value < standard.length) selection[field] = standard[value];
      else throw corrupt('its flags pick a Huffman table that does not exist', this.position - 2);
    }
    return selection;
  }
}
