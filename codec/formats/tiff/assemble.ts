import { ByteWriter } from '../../bytes/writer.ts';
import { HuefaxError } from '../../errors.ts';
import { bytesOfType, TAG, TYPE, type Fields } from './tags.ts';

/** A field to be written. Rationals are given as plain numbers. */
export interface Field {
  readonly tag: number;
  readonly type: number;
  readonly values: readonly number[];
}

/** An IFD to be written, with all that hangs from it. */
export interface DirectoryPlan {
  readonly fields: readonly Field[];
  /** StripOffsets and StripByteCounts are added for these. */
  readonly strips?: readonly Uint8Array[];
  /** Further IFDs, under the tag that is added to point to them. */
  readonly children?: readonly { readonly tag: number; readonly directories: readonly DirectoryPlan[] }[];
}

const fieldOf =
  (type: number) =>
  (tag: number, ...values: number[]): Field => ({ tag, type, values });

export const byteField = fieldOf(TYPE.BYTE);
export const shortField = fieldOf(TYPE.SHORT);
export const longField = fieldOf(TYPE.LONG);
export const rationalField = fieldOf(TYPE.RATIONAL);
export const signedRationalField = fieldOf(TYPE.SRATIONAL);

export function asFields(fields: readonly Field[]): Fields {
  return { values: (tag) => fields.find((field) => field.tag === tag)?.values ?? [] };
}

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const INLINE_BYTES = 4;

/** A little-endian file in the order of RFC 3949 3.5: each IFD, its long values, its children, then its strips. */
export function assembleTiff(pages: readonly DirectoryPlan[]): Uint8Array {
  const size = pages.reduce((sum, page) => sum + sizeOf(page), HEADER_BYTES);
  if (size >= 2 ** 32) throw new HuefaxError('limit', 'the pages come to more than the 4 GB that a TIFF file can hold');
  const writer = new ByteWriter(size, true).u16(0x4949).u16(42).u32(HEADER_BYTES);
  pages.forEach((page, i) => writeDirectory(writer, page, i < pages.length - 1));
  return writer.finish();
}

const even = (length: number): number => length + (length % 2);
const lengthOf = ({ type, values }: Field): number => bytesOfType(type) * values.length;

/** All of a plan's fields in order, given where its children and strips begin. */
function completeFields({ fields, strips = [], children = [] }: DirectoryPlan, start: number): Field[] {
  let end = start;
  const place = (length: number): number => (end += length) - length;
  const all = [...fields];
  for (const { tag, directories } of children)
    all.push(longField(tag, ...directories.map((child) => place(sizeOf(child)))));
  if (strips.length > 0) {
    all.push(longField(TAG.StripOffsets, ...strips.map(({ length }) => place(even(length)))));
    all.push(longField(TAG.StripByteCounts, ...strips.map(({ length }) => length)));
  }
  return all.sort((a, b) => a.tag - b.tag);
}

/** Of the IFD and its long values. */
function headSizeOf(plan: DirectoryPlan): number {
  const lengths = completeFields(plan, 0).map(lengthOf);
  return lengths.reduce((sum, length) => sum + ENTRY_BYTES + (length > INLINE_BYTES ? even(length) : 0), 6);
}

function childrenOf({ children = [] }: DirectoryPlan): DirectoryPlan[] {
  return children.flatMap(({ directories }) => directories);
}

function sizeOf(plan: DirectoryPlan): number {
  const parts = [...childrenOf(plan).map(sizeOf), ...(plan.strips ?? []).map(({ length }) => even(length))];
  return parts.reduce((sum, size) => sum + size, headSizeOf(plan));
}

function writeDirectory(writer: ByteWriter, plan: DirectoryPlan, hasNext: boolean): void {
  const start = writer.length;
  const fields = completeFields(plan, start + headSizeOf(plan));
  let nextValue = start + 6 + fields.length * ENTRY_BYTES;
  writer.u16(fields.length);
  for (const field of fields) {
    writer.u16(field.tag).u16(field.type).u32(field.values.length);
    const length = lengthOf(field);
    if (length > INLINE_BYTES) {
      writer.u32(nextValue);
      nextValue += even(length);
    } else {
      writeValues(writer, field).bytes(new Uint8Array(INLINE_BYTES - length));
    }
  }
  writer.u32(hasNext ? start + sizeOf(plan) : 0);
  for (const field of fields) if (lengthOf(field) > INLINE_BYTES) padToWord(writeValues(writer, field));
  for (const child of childrenOf(plan)) writeDirectory(writer, child, false);
  for (const strip of plan.strips ?? []) padToWord(writer.bytes(strip));
}

function padToWord(writer: ByteWriter): void {
  if (writer.length % 2 === 1) writer.u8(0);
}

function writeValues(writer: ByteWriter, { type, values }: Field): ByteWriter {
  const size = bytesOfType(type);
  for (const value of values) {
    if (size === 1) writer.u8(value);
    else if (size === 2) writer.u16(value);
    else if (size === 4) writer.u32(value);
    else for (const term of toFraction(value)) writer.u32(term);
  }
  return writer;
}

/** The nearest continued fraction whose terms fit in 31 bits. */
function toFraction(value: number): [numerator: number, denominator: number] {
  let [numerator, denominator, numeratorBefore, denominatorBefore] = [1, 0, 0, 1];
  for (let rest = Math.abs(value); Number.isFinite(rest); rest = 1 / (rest % 1)) {
    const whole = Math.floor(rest);
    const next = [whole * numerator + numeratorBefore, whole * denominator + denominatorBefore];
    if (Math.max(...next) >= 2 ** 31) break;
    [numeratorBefore, denominatorBefore] = [numerator, denominator];
    [numerator, denominator] = next;
    if (Math.abs(numerator / denominator - Math.abs(value)) < 1e-11) break;
  }
  return [Math.sign(value) * numerator, denominator];
}
