/** The two ways to code the body of a symbol dictionary or a text region, behind one interface. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { BitWriter } from '../../t4/bit-writer.ts';
import type { Field, PlainField, TableChoices } from '../coding/code-tables.ts';
import { bitsFor, encodeId, encodeInteger, INTEGER_CONTEXTS } from '../coding/integers.ts';
import { MqEncoder } from '../coding/mq-encoder.ts';
import type { MqContexts } from '../coding/mq-table.ts';
import type { RefinementEncoder } from '../coding/refinement-encoder.ts';
import type { Refinement } from '../model.ts';
import { cannotWrite } from './fields.ts';
import { putBits, TableEncoder } from './huffman.ts';

export interface ValueWriter {
  number(field: Field, value: number): void;
  plain(field: PlainField, value: number, bits: number): void;
  id(id: number): void;
  refinement(encoder: RefinementEncoder, refinement: Refinement, reference: Bitmap): void;
}

export class ArithmeticWriter implements ValueWriter {
  readonly coder = new MqEncoder();
  private readonly contexts: Partial<Record<Field | PlainField, MqContexts>> = {};
  private readonly idContexts: MqContexts;

  constructor(symbolCount: number) {
    this.idContexts = new Uint8Array(2 ** bitsFor(symbolCount));
  }

  number(field: Field | PlainField, value: number): void {
    encodeInteger(this.coder, (this.contexts[field] ??= new Uint8Array(INTEGER_CONTEXTS)), value);
  }

  plain(field: PlainField, value: number): void {
    this.number(field, value);
  }

  id(id: number): void {
    encodeId(this.coder, this.idContexts, id);
  }

  refinement(encoder: RefinementEncoder, refinement: Refinement, reference: Bitmap): void {
    encoder.encode(this.coder, refinement, reference);
  }
}

/** The numbers of each kind that a segment codes, OOB among them: what is needed to choose its Huffman tables. */
export type FieldValues = Partial<Record<Field, number[]>>;

type Item = { field: Field; value: number } | { value: number; bits: number } | Uint8Array;

/** Holds what it is given until `finish`, so that tables can be chosen from the values. */
export class HuffmanWriter implements ValueWriter {
  readonly values: FieldValues = {};
  private readonly items: Item[] = [];
  private readonly idCodeOf: (id: number) => { value: number; bits: number };

  constructor(idCodeOf: (id: number) => { value: number; bits: number }) {
    this.idCodeOf = idCodeOf;
  }

  number(field: Field, value: number): void {
    (this.values[field] ??= []).push(value);
    this.items.push({ field, value });
  }

  plain(_: PlainField, value: number, bits: number): void {
    this.items.push({ value, bits });
  }

  id(id: number): void {
    this.items.push(this.idCodeOf(id));
  }

  /** Each refinement has an arithmetic coder of its own, but the contexts go on (6.4.11). */
  refinement(encoder: RefinementEncoder, refinement: Refinement, reference: Bitmap): void {
    const coder = new MqEncoder();
    encoder.encode(coder, refinement, reference);
    const data = coder.finish();
    this.number('refinedSize', data.length);
    this.bytes(data);
  }

  /** From the next byte boundary. */
  bytes(data: Uint8Array): void {
    this.items.push(data);
  }

  finish(tables: TableChoices): Uint8Array {
    const encoders = new Map(Object.entries(tables).map(([field, choice]) => [field, new TableEncoder(choice)]));
    const writer = new BitWriter();
    for (const item of this.items) {
      if (item instanceof Uint8Array) {
        writer.align(8);
        writer.reserve(item.length * 8);
        for (const byte of item) writer.bits(byte, 8);
      } else if ('field' in item) {
        const encoder = encoders.get(item.field);
        if (!encoder) throw cannotWrite(`there is no Huffman table for ${item.field}`);
        encoder.write(writer, item.value, item.field);
      } else putBits(writer, item.value, item.bits);
    }
    return writer.finish();
  }
}
