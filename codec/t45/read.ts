/** Reads run-length coded colours (T.45). Each function takes the stream's offset in `data`, which errors count from. */
import { ByteReader } from '../bytes/reader.ts';
import { HuefaxError } from '../errors.ts';
import { COMPONENT_FIELD, HEADER_BYTES, isComponentLength, type T45Layout, type T45Values } from './model.ts';

/** Components in all. Four bytes of a stream can stand for 65,535 values, so its length is no bound. */
export const T45_LIMIT = 16_000_000;

export interface T45Header extends T45Layout {
  /** NVALS. */
  readonly count: number;
}

export interface T45Run {
  /** Of RUNLEN, and of the CVAL after it. */
  readonly offset: number;
  readonly valueOffset: number;
  /** RUNLEN. */
  readonly length: number;
}

export interface DecodedT45 extends T45Header, T45Values {
  readonly values: Uint8Array | Uint16Array | Uint32Array;
  /** The offset after the last run. */
  readonly end: number;
}

const SUBJECT = 'the T.45 stream';
const ARRAYS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;

/** 2.1.1. */
export function readT45Header(data: Uint8Array, start = 0): T45Header {
  const reader = new ByteReader(data, SUBJECT, start);
  const [components, componentBytes, count] = [reader.u8(), reader.u8(), reader.u32()];
  if (components === 0) throw new HuefaxError('corrupt', `${SUBJECT} has colours of no components`, start);
  if (!isComponentLength(componentBytes)) {
    throw new HuefaxError('corrupt', `${SUBJECT} has components of ${componentBytes} bytes, not 1, 2 or 4`, start + 1);
  }
  return { components, componentBytes, count };
}

/** 2.1.2: visits the runs without expanding them, and returns the offset after the last. */
export function walkT45(data: Uint8Array, start = 0, visit?: (run: T45Run) => void): number {
  const { components, componentBytes, count } = readT45Header(data, start);
  const reader = new ByteReader(data, SUBJECT, start + HEADER_BYTES);
  for (let left = count; left > 0;) {
    const offset = reader.position;
    const length = reader.u8() || reader.u16();
    if (length > left) throw new HuefaxError('corrupt', `${SUBJECT} has more than the ${count} values stated`, offset);
    const valueOffset = reader.skip(components * componentBytes);
    visit?.({ offset, valueOffset, length });
    left -= length;
  }
  return reader.position;
}

/** A run's components. */
export function readT45Value(data: Uint8Array, { components, componentBytes }: T45Layout, run: T45Run): number[] {
  const reader = new ByteReader(data, SUBJECT, run.valueOffset);
  return Array.from({ length: components }, () => reader[COMPONENT_FIELD[componentBytes]]());
}

/** Nothing is allocated until the runs are seen to add up to what the header claims. */
export function readT45(data: Uint8Array, start = 0): DecodedT45 {
  const header = readT45Header(data, start);
  const { components, componentBytes, count } = header;
  const end = walkT45(data, start);
  if (count * components > T45_LIMIT) {
    const most = Math.floor(T45_LIMIT / components);
    throw new HuefaxError('limit', `${SUBJECT} has ${count} values; the limit is ${most}`, start + 2);
  }
  const values = new ARRAYS[componentBytes](count * components);
  const reader = new ByteReader(data, SUBJECT);
  let filled = 0;
  walkT45(data, start, ({ valueOffset, length }) => {
    reader.position = valueOffset;
    for (let i = 0; i < length * components; i++, filled++) {
      values[filled] = i < components ? reader[COMPONENT_FIELD[componentBytes]]() : values[filled - components];
    }
  });
  return { ...header, values, end };
}
