import { BaseBlock } from 'asn1js';
import { concatBytes } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { BrokenRule } from '../rule.ts';

// asn1js codes the identifiers and lengths. Its `fromBER` is not used: that parses the insides of octet strings,
// gives no offset for a fault, and cannot read the `A5 01 02` that T.503 C.7.3 prints.

/** The class in the two lowest bits, and the number above them. */
export type Tag = number;

export const universal = (number: number): Tag => number * 4;
export const application = (number: number): Tag => number * 4 + 1;
export const context = (number: number): Tag => number * 4 + 2;

export const INTEGER = universal(2);
export const OCTET_STRING = universal(4);
export const OBJECT_IDENTIFIER = universal(6);
export const REAL = universal(9);
export const SEQUENCE = universal(16);
export const SET = universal(17);
export const NUMERIC_STRING = universal(18);

export function tagName(tag: Tag): string {
  return `[${['UNIVERSAL ', 'APPLICATION ', '', 'PRIVATE '][tag % 4]}${Math.floor(tag / 4)}]`;
}

/** An element that has been read. Whoever makes sense of it fills in `name` and `meaning`. */
export interface Element {
  readonly tag: Tag;
  readonly offset: number;
  /** Where its contents begin. */
  readonly start: number;
  readonly end: number;
  readonly indefinite: boolean;
  /** Absent in a primitive element. */
  readonly children: readonly Element[] | undefined;
  name?: string;
  meaning?: string;
}

/** T.503 nests nine deep; the rest is room for ODA's other attributes and for strings in pieces. */
const MOST_DEPTH = 32;
/** Enough for 120 MB of content in pieces of 128 bytes. */
const MOST_ELEMENTS = 1_000_000;
const LONGEST_HEADER = 16;
const END_OF_CONTENTS = Uint8Array.of(0, 0);
const MISPRINTED_INTERLEAVING = context(5);

interface Header {
  readonly tag: Tag;
  readonly constructed: boolean;
  /** Undefined for the indefinite form. */
  readonly length: number | undefined;
  readonly start: number;
}

/** Reads elements without copying their contents. */
export class BerReader {
  private readonly data: Uint8Array;
  private readonly block = new BaseBlock();
  private count = 0;

  constructor(data: Uint8Array) {
    this.data = data;
  }

  /** `limit` is the end of the nearest enclosing element of definite length, if there is one. */
  element(offset: number, limit = Infinity, depth = 0): Element {
    if (depth > MOST_DEPTH) throw new HuefaxError('limit', `the BER nests deeper than ${MOST_DEPTH} levels`, offset);
    if (++this.count > MOST_ELEMENTS) {
      throw new HuefaxError('limit', `the BER has more than ${MOST_ELEMENTS} elements`, offset);
    }
    const { tag, constructed, length, start } = this.header(offset, limit);
    const children: Element[] = [];
    let position = start;
    if (length === undefined) {
      if (!constructed) throw new BrokenRule('X.690 8.1.3.2', 'a primitive element has no definite length', offset);
      while (!this.isEndOfContents(position, limit)) {
        children.push(this.element(position, limit, depth + 1));
        position = children[children.length - 1].end;
      }
      return { tag, offset, start, end: position + END_OF_CONTENTS.length, indefinite: true, children };
    }
    const end = start + length;
    this.checkEnd(offset, end, limit);
    const isPrimitive = !constructed || (tag === MISPRINTED_INTERLEAVING && length === 1);
    while (!isPrimitive && position < end) {
      children.push(this.element(position, end, depth + 1));
      position = children[children.length - 1].end;
    }
    return { tag, offset, start, end, indefinite: false, children: isPrimitive ? undefined : children };
  }

  private isEndOfContents(offset: number, limit: number): boolean {
    this.checkEnd(offset, offset + END_OF_CONTENTS.length, limit);
    return this.data[offset] === 0 && this.data[offset + 1] === 0;
  }

  private header(offset: number, limit: number): Header {
    const { idBlock, lenBlock } = this.block;
    let bytes = this.data.subarray(offset, offset + LONGEST_HEADER);
    // With zeros after the data's end, a header that is cut short shows as one that ends too late.
    if (bytes.length < LONGEST_HEADER) bytes = concatBytes([bytes, new Uint8Array(LONGEST_HEADER - bytes.length)]);
    const lengthAt = idBlock.fromBER(bytes, 0, bytes.length);
    if (lengthAt < 0 || idBlock.isHexOnly || (idBlock.tagClass === 1 && idBlock.tagNumber === 0)) {
      throw new BrokenRule('X.690 8.1.2', 'an element has an impossible tag', offset);
    }
    const size = lenBlock.fromBER(bytes, lengthAt, bytes.length - lengthAt);
    if (size < 0) throw new BrokenRule('X.690 8.1.3', 'an element has an impossible length', offset + lengthAt);
    this.checkEnd(offset, offset + size, limit);
    return {
      tag: idBlock.tagNumber * 4 + idBlock.tagClass - 1,
      constructed: idBlock.isConstructed,
      length: lenBlock.isIndefiniteForm ? undefined : lenBlock.length,
      start: offset + size,
    };
  }

  private checkEnd(offset: number, end: number, limit: number): void {
    if (end > limit) throw new BrokenRule('X.690 8.1.3', 'an element runs past the one that holds it', offset);
    if (end > this.data.length) throw cutShort('inside an element', this.data.length, 'X.690 8.1.3');
  }
}

export function cutShort(where: string, offset: number, clause: string): BrokenRule {
  return new BrokenRule(clause, `the Group 4 document is cut short ${where}`, offset, 'truncated');
}

/** The contents of a primitive element, or the elements inside a constructed one. */
export type Contents = Uint8Array | readonly Draft[];

/** An element to be written. */
export interface Draft {
  readonly tag: Tag;
  readonly contents: Contents;
}

/** Writes elements, copying their contents once. Only constructed elements are asked whether they are indefinite. */
export function writeBer(drafts: readonly Draft[], isIndefinite: (draft: Draft) => boolean): Uint8Array {
  const parts: Uint8Array[] = [];

  function write(draft: Draft): number {
    const { tag, contents } = draft;
    const isConstructed = !(contents instanceof Uint8Array);
    const isIndefiniteForm = isConstructed && isIndefinite(draft);
    const headerAt = parts.push(END_OF_CONTENTS) - 1;
    const length = isConstructed ? contents.reduce((sum, child) => sum + write(child), 0) : contents.length;
    if (!isConstructed) parts.push(contents);
    if (isIndefiniteForm) parts.push(END_OF_CONTENTS);
    const { idBlock, lenBlock } = new BaseBlock({
      idBlock: { tagClass: (tag % 4) + 1, tagNumber: Math.floor(tag / 4), isConstructed },
      lenBlock: { isIndefiniteForm, length },
    });
    parts[headerAt] = concatBytes([new Uint8Array(idBlock.toBER()), new Uint8Array(lenBlock.toBER())]);
    return parts[headerAt].length + length + (isIndefiniteForm ? END_OF_CONTENTS.length : 0);
  }

  drafts.forEach(write);
  return concatBytes(parts);
}
