import { Integer, ObjectIdentifier } from 'asn1js';
import { asciiBytes, concatBytes } from '../../bytes/bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { BrokenRule } from '../rule.ts';
import { OCTET_STRING, type Contents, type Element } from './ber.ts';
import { realBytes, realValue } from './real.ts';

// ASN.1's simple types, each able to read, describe and write its values.

export interface Reading {
  readonly data: Uint8Array;
  /** Reports a broken rule that reading survives. */
  note(clause: string, message: string, offset: number): void;
}

/** The tag is the field's business, since nearly all of T.503's are implicit. */
export interface Type<Value> {
  read(element: Element, reading: Reading): Value;
  write(value: Value): Contents;
}

const LONGEST_INTEGER = 6;
const LONGEST_IDENTIFIER = 64;
const LONGEST_LABEL = 1024;
const CONSTRUCTED = 0x20;

export function malformed(element: Element, clause: string, fault: string): BrokenRule {
  return new BrokenRule(clause, `${element.name ?? 'an element'} ${fault}`, element.offset);
}

/** Shows what was read in the tree of `huefax inspect`. */
export function described<Value>(type: Type<Value>, describe: (value: Value) => string): Type<Value> {
  return {
    read(element, reading) {
      const value = type.read(element, reading);
      element.meaning = describe(value);
      return value;
    },
    write: (value) => type.write(value),
  };
}

/** The same bytes, standing for another kind of value. */
export function mapped<From, To>(type: Type<From>, read: (value: From) => To, write: (value: To) => From): Type<To> {
  return { read: (element, reading) => read(type.read(element, reading)), write: (value) => type.write(write(value)) };
}

function primitiveBytes(element: Element, { data }: Reading, clause: string): Uint8Array {
  if (element.children) throw malformed(element, clause, 'is constructed, but must be primitive');
  return data.subarray(element.start, element.end);
}

const plainInteger: Type<number> = {
  read(element, reading) {
    const bytes = primitiveBytes(element, reading, 'X.690 8.3.1');
    if (bytes.length === 0 || bytes.length > LONGEST_INTEGER) {
      throw malformed(element, 'X.690 8.3.1', `is an integer of ${bytes.length} bytes`);
    }
    if (reading.data[element.offset] & CONSTRUCTED) {
      reading.note('X.690 8.3.1', 'an integer is marked as constructed', element.offset);
    }
    if (bytes.length > 1 && bytes[0] === (bytes[1] & 0x80 ? 0xff : 0)) {
      reading.note('X.690 8.3.2', 'an integer has a needless first byte', element.offset);
    }
    return Number(new Integer({ valueHex: bytes }).toBigInt());
  },
  write(value) {
    if (!Number.isInteger(value) || Math.abs(value) >= 2 ** 31) {
      throw new HuefaxError('usage', `an attribute of a Group 4 document cannot be ${value}`);
    }
    return new Integer({ value }).valueBlock.valueHexView;
  },
};

export const integer = described(plainInteger, String);

export function namedInteger(nameOf: (value: number) => string | undefined): Type<number> {
  return described(plainInteger, (value) => `${value} (${nameOf(value) ?? 'not defined'})`);
}

export const real = described<number>(
  {
    read(element, reading) {
      const value = realValue(primitiveBytes(element, reading, 'X.690 8.5.1'));
      if (!Number.isFinite(value)) throw malformed(element, 'X.690 8.5', 'is not a finite number');
      return value;
    },
    write(value) {
      if (!Number.isFinite(value)) throw new HuefaxError('usage', `a colour scale or offset cannot be ${value}`);
      return realBytes(value);
    },
  },
  (value) => String(Number(value.toPrecision(5))),
);

/** With dots: "0.0.20.43.0". */
export const objectIdentifier = described<string>(
  {
    read(element, reading) {
      const bytes = primitiveBytes(element, reading, 'X.690 8.19.1');
      const { valueBlock } = new ObjectIdentifier();
      const isWhole = bytes.length > 0 && bytes.length <= LONGEST_IDENTIFIER && bytes[bytes.length - 1] < 0x80;
      if (!isWhole || valueBlock.fromBER(bytes, 0, bytes.length) < 0) {
        throw malformed(element, 'X.690 8.19.2', 'is not an object identifier');
      }
      return valueBlock.toString();
    },
    write(value) {
      if (!/^[0-2](\.\d{1,9})+$/.test(value)) throw new HuefaxError('usage', `${value} is not an object identifier`);
      return new Uint8Array(new ObjectIdentifier({ value }).valueBlock.toBER());
    },
  },
  (value) => `{${value.replaceAll('.', ' ')}}`,
);

/** The primitive elements that a string is made of (X.690 8.7.3). */
export function piecesOf(element: Element): Element[] {
  if (!element.children) return [element];
  return element.children.flatMap((piece) => {
    piece.name = 'OCTET STRING';
    if (piece.tag !== OCTET_STRING) throw malformed(element, 'X.690 8.7.3.2', 'has a piece that is no octet string');
    piece.meaning = piece.children ? undefined : `${piece.end - piece.start} bytes`;
    return piecesOf(piece);
  });
}

/** A view of the data where the string is in one piece. */
export const octets: Type<Uint8Array> = {
  read(element, { data }) {
    const pieces = piecesOf(element).map(({ start, end }) => data.subarray(start, end));
    return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  },
  write: (value) => value,
};

/** A short string of codes, such as the application profiles. */
export const codes: Type<readonly number[]> = {
  read(element, reading) {
    const bytes = octets.read(element, reading);
    if (bytes.length > LONGEST_LABEL) throw new HuefaxError('limit', 'an attribute is too long', element.offset);
    return [...bytes];
  },
  write: (value) => Uint8Array.from(value),
};

export const text = described(
  mapped(
    codes,
    (bytes) => String.fromCharCode(...bytes),
    (value) => [...asciiBytes(value)],
  ),
  quoted,
);

/** Safe to print, whatever the file held. */
export function quoted(value: string): string {
  return `"${value.replace(/[^ -~]/g, '?')}"`;
}
