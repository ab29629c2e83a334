import { ByteReader } from '../bytes/reader.ts';
import type { ByteWriter } from '../bytes/writer.ts';
import { BrokenRule } from '../formats/rule.ts';

/** The bi-level image header, BIH (T.82 6.2.2). */
export interface JbigHeader {
  /** DL. */
  readonly firstLayer: number;
  /** D: 0 in a sequential picture. */
  readonly lastLayer: number;
  /** P. */
  readonly planeCount: number;
  /** XD. */
  readonly width: number;
  /** YD. */
  readonly height: number;
  /** L0. */
  readonly stripeHeight: number;
  /** MX: how far sideways the adaptive pixel may move. */
  readonly maxAtX: number;
  /** MY: how far up. */
  readonly maxAtY: number;
  /** Bits of `ORDER`. */
  readonly order: number;
  /** Bits of `OPTION`. */
  readonly options: number;
}

export const ORDER = { HITOLO: 8, SEQ: 4, ILEAVE: 2, SMID: 1 } as const;
export const OPTION = { LRLTWO: 64, VLENGTH: 32, TPDON: 16, TPBON: 8, DPON: 4, DPPRIV: 2, DPLAST: 1 } as const;

export const HEADER_LENGTH = 20;
/** The stripe height that T.85 and T.43 allow without negotiation. */
export const BASIC_STRIPE_HEIGHT = 128;
export const MAX_AT_X = 127;

const PRIVATE_TABLE_LENGTH = 1728;
const LOOP_BITS = ORDER.SEQ | ORDER.ILEAVE | ORDER.SMID;

/** Table 11 has six orders of the three loops; two combinations of the bits mean nothing. */
export function isValidOrder(order: number): boolean {
  return order >= 0 && order < 16 && (order & LOOP_BITS) !== ORDER.SMID && (order & LOOP_BITS) !== LOOP_BITS;
}

/** Whether each stripe is sent in all its planes before the next stripe (Table 11, with a single layer). */
export function isStripeInterleaved(order: number): boolean {
  return order & ORDER.SMID ? (order & ORDER.ILEAVE) !== 0 : (order & ORDER.SEQ) !== 0;
}

/** With the private table for deterministic prediction, which a sequential picture may carry but never uses. */
export function headerLengthOf({ options }: JbigHeader): number {
  const hasTable = (options & (OPTION.DPON | OPTION.DPPRIV | OPTION.DPLAST)) === (OPTION.DPON | OPTION.DPPRIV);
  return HEADER_LENGTH + (hasTable ? PRIVATE_TABLE_LENGTH : 0);
}

export function flagNames(bits: number, names: Readonly<Record<string, number>>): string[] {
  return Object.keys(names).filter((name) => bits & names[name]);
}

/** The header as written: NEWLEN may later lower its height, as `readJbigLayout` finds. */
export function readJbigHeader(data: Uint8Array, start = 0): JbigHeader {
  const clause = 'T.82 6.2.2';
  if (data.length < start + HEADER_LENGTH) {
    throw new BrokenRule(clause, 'the JBIG header is cut short', data.length, 'truncated');
  }
  const reader = new ByteReader(data, 'the JBIG header', start);
  const [firstLayer, lastLayer, planeCount, fill] = reader.bytes(4);
  const [width, height, stripeHeight] = [reader.u32(), reader.u32(), reader.u32()];
  const [maxAtX, maxAtY, order, options] = reader.bytes(4);
  const refuse = (field: number, fault: string): never => {
    throw new BrokenRule(clause, `the JBIG header ${fault}`, start + field);
  };
  if (firstLayer > lastLayer) refuse(0, 'puts its first layer after its last');
  if (planeCount === 0) refuse(2, 'gives no bit planes');
  if (fill !== 0) refuse(3, 'has a fill byte that is not 0');
  if (width === 0) refuse(4, 'gives a width of 0');
  if (height === 0) refuse(8, 'gives a height of 0');
  if (stripeHeight === 0) refuse(12, 'gives stripes of 0 lines');
  if (maxAtX > MAX_AT_X) refuse(16, `gives MX as ${maxAtX}, above ${MAX_AT_X}`);
  if (!isValidOrder(order)) refuse(18, `has an order byte of ${order}, which names no order`);
  if (options > 0x7f) refuse(19, 'sets the reserved bit of its options');
  return { firstLayer, lastLayer, planeCount, width, height, stripeHeight, maxAtX, maxAtY, order, options };
}

export function writeJbigHeader(output: ByteWriter, header: JbigHeader): void {
  output.bytes([header.firstLayer, header.lastLayer, header.planeCount, 0]);
  output.u32(header.width).u32(header.height).u32(header.stripeHeight);
  output.bytes([header.maxAtX, header.maxAtY, header.order, header.options]);
}
