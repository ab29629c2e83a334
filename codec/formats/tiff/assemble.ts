import { joinPieces, type FilePiece } from '../../bytes/file-bytes.ts';
import { ByteWriter } from '../../bytes/writer.ts';
import { HuefaxError } from '../../errors.ts';
import { bytesOfType, TAG, TYPE, type Fields } from './tags.ts';

/** Anything that an offset points to. */
type Target = object;

/** Bytes that offsets point to, and that may hold offsets themselves. */
export interface Block {
  readonly data: Uint8Array;
  readonly links?: readonly { readonly at: number; readonly to: Block }[];
}

/** A field to be written. Rationals are given as plain numbers. */
export interface Field {
  readonly tag: number;
  readonly type: number;
  readonly values: readonly number[];
  /** The offsets of these are written in place of the values. */
  readonly targets?: readonly Target[];
}

/** An IFD to be written, with all that hangs from it. */
export interface DirectoryPlan {
  readonly fields: readonly Field[];
  /** StripOffsets and StripByteCounts are added for these. */
  readonly strips?: readonly Uint8Array[];
  /** Further IFDs, under the tag that is added to point to them. */
  readonly children?: readonly { readonly tag: number; readonly directories: readonly DirectoryPlan[] }[];
  /** Written after the strips, for fields of any IFD to point to. */
  readonly blocks?: readonly Block[];
  /** Of a child: the next in its chain. */
  readonly next?: DirectoryPlan;
}

const fieldOf =
  (type: number) =>
  (tag: number, ...values: number[]): Field => ({ tag, type, values });

export const byteField = fieldOf(TYPE.BYTE);
export const shortField = fieldOf(TYPE.SHORT);
export const longField = fieldOf(TYPE.LONG);
export const rationalField = fieldOf(TYPE.RATIONAL);
export const signedRationalField = fieldOf(TYPE.SRATIONAL);

export function offsetField(tag: number, ...targets: Target[]): Field {
  return { tag, type: TYPE.LONG, values: targets.map(() => 0), targets };
}

export function stripFields(strips: readonly Block[], lengths: readonly number[]): Field[] {
  return [offsetField(TAG.StripOffsets, ...strips), longField(TAG.StripByteCounts, ...lengths)];
}

export function asFields(fields: readonly Field[]): Fields {
  return { values: (tag) => fields.find((field) => field.tag === tag)?.values ?? [] };
}

const INLINE_BYTES = 4;
const PIECE_BYTES = 4096;
const LARGEST_FILE = 2 ** 32;

const lengthOf = ({ type, values }: Field): number => bytesOfType(type) * values.length;

/** Offsets are written as 0, and filled in once everything has its place. */
class Assembler {
  /** What has been written since the last piece, which ended at `start`. */
  private writer = new ByteWriter(PIECE_BYTES, true).u16(0x4949).u16(42);
  private start = 0;
  private readonly places = new WeakMap<Target, number>();
  private links: { at: number; to: Target }[] = [];

  /** Writes the offset of the first IFD, then each with all that hangs from it. */
  *writePages(pages: Iterable<DirectoryPlan>): Generator<FilePiece> {
    // It stands for the next page, of which nothing is known yet. After the last, its offset stays 0.
    let next: Target = {};
    this.writeOffset(next);
    for (const page of pages) {
      this.places.set(next, this.position);
      this.writeDirectory(page, (next = {}));
      yield* this.takePieces();
    }
    if (this.start === 0) yield* this.takePieces();
  }

  private get position(): number {
    return this.start + this.writer.length;
  }

  private *takePieces(): Generator<FilePiece> {
    const { start, links } = this;
    const bytes = this.writer.finish();
    this.start = this.position;
    this.writer = new ByteWriter(PIECE_BYTES, true);
    this.links = links.filter(({ to }) => !this.places.has(to));
    for (const { at, to } of links) {
      const offset = new ByteWriter(4, true).u32(this.places.get(to) ?? 0).finish();
      if (at >= start) bytes.set(offset, at - start);
      else yield { at, bytes: offset };
    }
    yield { at: start, bytes };
  }

  private padToWord(): void {
    if (this.position % 2 === 1) this.writer.u8(0);
  }

  private writeOffset(to: Target | undefined): void {
    if (to) this.links.push({ at: this.position, to });
    this.writer.u32(0);
  }

  private writeField(field: Field): void {
    if (field.targets) for (const target of field.targets) this.writeOffset(target);
    else writeValues(this.writer, field);
  }

  private writeDirectory(plan: DirectoryPlan, next: Target | undefined = plan.next): void {
    const { writer } = this;
    const strips = (plan.strips ?? []).map((data) => ({ data }));
    const children = (plan.children ?? []).map(({ tag, directories }) => ({
      tag,
      directories: directories.map((child) => ({ ...child })),
    }));
    const fields = [
      // Each is copied, since one object may serve many IFDs, and each use has its own place.
      ...plan.fields.map((field) => ({ ...field })),
      ...children.map(({ tag, directories }) => ({
        ...offsetField(tag, ...directories),
        type: tag === TAG.SubIFDs ? TYPE.IFD : TYPE.LONG,
      })),
      ...(strips.length > 0
        ? stripFields(
            strips,
            strips.map(({ data }) => data.length),
          )
        : []),
    ].sort((a, b) => a.tag - b.tag);

    this.places.set(plan, this.position);
    writer.u16(fields.length);
    for (const field of fields) {
      writer.u16(field.tag).u16(field.type).u32(field.values.length);
      if (lengthOf(field) > INLINE_BYTES) this.writeOffset(field);
      else {
        this.writeField(field);
        writer.bytes(new Uint8Array(INLINE_BYTES - lengthOf(field)));
      }
    }
    this.writeOffset(next);
    for (const field of fields.filter((each) => lengthOf(each) > INLINE_BYTES)) {
      this.places.set(field, this.position);
      this.writeField(field);
      this.padToWord();
    }
    for (const child of children.flatMap(({ directories }) => directories)) this.writeDirectory(child);
    for (const block of [...strips, ...(plan.blocks ?? [])]) this.writeBlock(block);
    if (plan.next) this.writeDirectory(plan.next);
  }

  private writeBlock(block: Block): void {
    const start = this.position;
    if (start + block.data.length >= LARGEST_FILE) {
      throw new HuefaxError('limit', 'the pages come to more than the 4 GB that a TIFF file can hold');
    }
    this.places.set(block, start);
    for (const { at, to } of block.links ?? []) this.links.push({ at: start + at, to });
    this.writer.bytes(block.data);
    this.padToWord();
  }
}

/** A little-endian file in the order of RFC 3949 3.5: each IFD, its long values, its children, then its strips. */
export function tiffInPieces(pages: Iterable<DirectoryPlan>): Iterable<FilePiece> {
  return new Assembler().writePages(pages);
}

export const assembleTiff = (pages: readonly DirectoryPlan[]): Uint8Array => joinPieces(tiffInPieces(pages));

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
