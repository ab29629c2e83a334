/** Huffman decoding of numbers (B.4) and of symbol IDs (7.4.3.1.7). */
import { linesOf, OOB, type CodeTable, type TableLine } from '../coding/code-tables.ts';
import { countLengths, REPEAT_CODES, RUN_CODE_COUNT } from '../coding/prefix-codes.ts';
import type { SpanBits } from '../read/bits.ts';
import { corrupt } from '../read/names.ts';

/** Finds which of the codes with these lengths comes next. */
export class PrefixDecoder {
  private readonly counts: readonly number[];
  /** In the order of their codes. */
  private readonly indices: number[];

  constructor(lengths: readonly number[]) {
    this.counts = countLengths(lengths);
    const next = [0];
    for (const count of this.counts) next.push(next[next.length - 1] + count);
    this.indices = new Array<number>(next[next.length - 1]).fill(0);
    lengths.forEach((length, index) => {
      if (length > 0) this.indices[next[length]++] = index;
    });
  }

  read(bits: SpanBits): number {
    const { counts, indices } = this;
    // `rank` is how far the bits so far lie beyond the first code of their length.
    for (let length = 1, rank = 0, passed = 0; length < counts.length; length++) {
      rank = rank * 2 + bits.read(1);
      if (rank < counts[length]) return indices[passed + rank];
      rank -= counts[length];
      passed += counts[length];
    }
    throw corrupt('it holds a Huffman code that is not in its table', bits.offset);
  }
}

export class TableDecoder {
  readonly hasOob: boolean;
  private readonly lines: readonly TableLine[];
  private readonly prefixes: PrefixDecoder;

  constructor(table: CodeTable) {
    this.hasOob = table.oobPrefix !== undefined;
    this.lines = linesOf(table);
    this.prefixes = new PrefixDecoder(this.lines.map(({ prefixLength }) => prefixLength));
  }

  read(bits: SpanBits): number {
    const { base, sign, rangeLength } = this.lines[this.prefixes.read(bits)];
    return base === OOB ? OOB : base + sign * bits.read(rangeLength);
  }
}

export function readIdCodeLengths(bits: SpanBits, symbolCount: number): number[] {
  const runCodes = new PrefixDecoder(Array.from({ length: RUN_CODE_COUNT }, () => bits.read(4)));
  const lengths: number[] = [];
  while (lengths.length < symbolCount) {
    const code = runCodes.read(bits);
    const repeat = REPEAT_CODES.find((candidate) => candidate.code === code);
    const count = repeat ? repeat.least + bits.read(repeat.bits) : 1;
    const length = repeat === REPEAT_CODES[0] ? lengths.at(-1) : repeat ? 0 : code;
    if (length === undefined || lengths.length + count > symbolCount) {
      throw corrupt("the lengths of its symbols' codes run outside the symbols", bits.offset);
    }
    for (let i = 0; i < count; i++) lengths.push(length);
  }
  bits.bytes(0);
  return lengths;
}
