/** Huffman coding of numbers (Annex B) and of symbol IDs (7.4.3.1.7), and the data of a code table segment. */
import { ByteWriter } from '../../bytes/writer.ts';
import { BitWriter } from '../../t4/bit-writer.ts';
import { linesOf, OOB, tableOf, type CodeTable, type TableChoice, type TableLine } from '../coding/code-tables.ts';
import { bitsFor } from '../coding/integers.ts';
import { assignCodes, huffmanLengths, isOverfull, REPEAT_CODES, RUN_CODE_COUNT } from '../coding/prefix-codes.ts';
import { cannotWrite, checkRange, flag } from './fields.ts';

/** Appends a field of any length. */
export function putBits(writer: BitWriter, value: number, length: number): void {
  writer.reserve(length);
  for (let left = length; left > 0; left -= 15) {
    const count = Math.min(left, 15);
    writer.bits(Math.floor(value / 2 ** (left - count)) % 2 ** count, count);
  }
}

function holds({ prefixLength, rangeLength, base, sign }: TableLine, value: number): boolean {
  const offset = value === base ? 0 : (value - base) * sign;
  return prefixLength > 0 && offset >= 0 && offset < 2 ** rangeLength;
}

/** Codes numbers with one table (B.4). */
export class TableEncoder {
  private readonly lines: readonly TableLine[];
  private readonly codes: readonly number[];

  constructor(choice: TableChoice) {
    this.lines = linesOf(tableOf(choice));
    this.codes = assignCodes(this.lines.map(({ prefixLength }) => prefixLength));
  }

  /** Infinity where the table has no code for the value. */
  bitsOf(value: number): number {
    const line = this.lines.find((candidate) => holds(candidate, value));
    return line ? line.prefixLength + line.rangeLength : Infinity;
  }

  write(writer: BitWriter, value: number, name: string): void {
    const index = this.lines.findIndex((line) => holds(line, value));
    if (index < 0) throw cannotWrite(`the Huffman table for ${name} has no code for ${value === OOB ? 'OOB' : value}`);
    const { prefixLength, rangeLength, base } = this.lines[index];
    putBits(writer, this.codes[index], prefixLength);
    if (value !== OOB) putBits(writer, Math.abs(value - base), rangeLength);
  }
}

/** 7.4.13 and B.2. */
export function writeCodeTable(table: CodeTable): Uint8Array {
  const { low, high, lines, lowerPrefix, upperPrefix, oobPrefix } = table;
  const all = linesOf(table);
  const last = all.at(-4);
  if (!last || high > last.base + 2 ** last.rangeLength || (lines.length > 1 && high <= last.base)) {
    throw cannotWrite("a Huffman table's last line must be the first to reach its highest value");
  }
  const prefixes = all.map(({ prefixLength }) => checkRange('a prefix length', prefixLength, 0, 32));
  if (isOverfull(prefixes)) throw cannotWrite('a Huffman table has too many short codes');
  const widthOf = (values: number[]): number => bitsFor(values.reduce((a, b) => Math.max(a, b), 1) + 1);
  let prefixBits = widthOf(prefixes);
  let rangeBits = widthOf(lines.map(({ rangeLength }) => checkRange('a range length', rangeLength, 0, 32)));
  // jbig2dec refuses a table that fills its last byte, so one field is then made a bit wider.
  if ((lines.length * (prefixBits + rangeBits) + (oobPrefix === undefined ? 2 : 3) * prefixBits) % 8 === 0) {
    if (lines.length % 8 === 0) prefixBits++;
    else rangeBits++;
  }

  const bits = new BitWriter();
  for (const { prefixLength, rangeLength } of lines) {
    putBits(bits, prefixLength, prefixBits);
    putBits(bits, rangeLength, rangeBits);
  }
  for (const prefix of [lowerPrefix, upperPrefix, oobPrefix])
    if (prefix !== undefined) putBits(bits, prefix, prefixBits);
  const flags = flag(oobPrefix !== undefined, 0) | ((prefixBits - 1) << 1) | ((rangeBits - 1) << 4);
  return new ByteWriter().u8(flags).u32(low).u32(high).bytes(bits.finish()).finish();
}

/** The length of each symbol's code, 0 for a symbol that is not used. */
export function writeIdCodeLengths(lengths: readonly number[]): Uint8Array {
  const runs: { code: number; extra: number; bits: number }[] = [];
  for (let index = 0; index < lengths.length;) {
    const length = checkRange("the length of a symbol's code", lengths[index], 0, 31);
    let count = 1;
    while (count < 138 && lengths[index + count] === length) count++;
    const { code, least, bits } = REPEAT_CODES[length > 0 ? 0 : count < 11 ? 1 : 2];
    const repeats = count >= least && (length === 0 || lengths[index - 1] === length);
    count = repeats ? Math.min(count, least + 2 ** bits - 1) : 1;
    runs.push(repeats ? { code, extra: count - least, bits } : { code: length, extra: 0, bits: 0 });
    index += count;
  }

  const uses = new Array<number>(RUN_CODE_COUNT).fill(0);
  for (const { code } of runs) uses[code]++;
  const runLengths = huffmanLengths(uses, 15);
  const runCodes = assignCodes(runLengths);
  const writer = new BitWriter();
  for (const length of runLengths) putBits(writer, length, 4);
  for (const { code, extra, bits } of runs) {
    putBits(writer, runCodes[code], runLengths[code]);
    putBits(writer, extra, bits);
  }
  return writer.finish();
}
