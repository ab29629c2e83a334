/** The two ways in which the body of a symbol dictionary or a text region is coded, behind one interface. */
import { OOB, type Field, type PlainField } from '../coding/code-tables.ts';
import { bitsFor, decodeId, decodeInteger, INTEGER_CONTEXTS } from '../coding/integers.ts';
import type { MqDecoder } from '../coding/mq-decoder.ts';
import type { MqContexts } from '../coding/mq-table.ts';
import type { Budget } from '../limits.ts';
import type { Span, SpanBits } from '../read/bits.ts';
import { corrupt } from '../read/names.ts';
import { openCoder } from './direct.ts';
import type { TableDecoder } from './huffman.ts';

export type Tables = Readonly<Partial<Record<Field, TableDecoder>>>;

const STEPS_A_NUMBER = 32;

export abstract class ValueReader {
  /** Where the data has been read to, for errors. */
  abstract readonly offset: number;

  abstract numberOrOob(field: Field): number;
  abstract plain(field: PlainField, bits: number): number;
  /** The coder that the next refinement is read from. */
  abstract refinementCoder(): MqDecoder;
  protected abstract anyId(): number;

  number(field: Field): number {
    return this.inBand(this.numberOrOob(field));
  }

  id(symbolCount: number): number {
    const id = this.anyId();
    if (id >= symbolCount) throw corrupt(`it uses symbol ${id}, but has only ${symbolCount}`, this.offset);
    return id;
  }

  protected inBand(value: number): number {
    if (value === OOB) throw corrupt('it has an out-of-band value where a number belongs', this.offset);
    return value;
  }
}

export class ArithmeticReader extends ValueReader {
  readonly coder: MqDecoder;
  private readonly contexts: Partial<Record<Field | PlainField, MqContexts>> = {};
  private readonly idContexts: MqContexts;
  private readonly budget: Budget;

  constructor(coded: Span, symbolCount: number, budget: Budget) {
    super();
    this.coder = openCoder(coded);
    this.idContexts = new Uint8Array(2 ** bitsFor(symbolCount));
    this.budget = budget;
  }

  get offset(): number {
    return this.coder.position;
  }

  numberOrOob(field: Field | PlainField): number {
    this.budget.spend(STEPS_A_NUMBER);
    return decodeInteger(this.coder, (this.contexts[field] ??= new Uint8Array(INTEGER_CONTEXTS)));
  }

  plain(field: PlainField): number {
    return this.inBand(this.numberOrOob(field));
  }

  refinementCoder(): MqDecoder {
    return this.coder;
  }

  protected anyId(): number {
    return decodeId(this.coder, this.idContexts);
  }
}

/** Needs no budget: every number takes at least a bit. */
export class HuffmanReader extends ValueReader {
  readonly bits: SpanBits;
  protected readonly anyId: () => number;
  private readonly tables: Tables;

  constructor(bits: SpanBits, tables: Tables, readId: () => number) {
    super();
    this.bits = bits;
    this.tables = tables;
    this.anyId = readId;
  }

  get offset(): number {
    return this.bits.offset;
  }

  numberOrOob(field: Field): number {
    const table = this.tables[field];
    if (!table) throw corrupt(`it has no Huffman table for ${field}`, this.offset);
    return table.read(this.bits);
  }

  plain(_: PlainField, bits: number): number {
    return this.bits.read(bits);
  }

  /** Each refinement has an arithmetic coder of its own, but the contexts go on (6.4.11). */
  refinementCoder(): MqDecoder {
    return openCoder(this.bits.bytes(this.number('refinedSize')));
  }
}
