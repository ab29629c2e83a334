/** Numbers through the arithmetic coder (Annex A). */
import { OOB } from './code-tables.ts';
import type { MqDecoder } from './mq-decoder.ts';
import type { MqEncoder } from './mq-encoder.ts';
import type { MqContexts } from './mq-table.ts';

/** Table A.1: where each range of magnitudes begins, and the bits that follow its prefix. */
const RANGE_STARTS = [0, 4, 20, 84, 340, 4436];
const RANGE_BITS = [2, 4, 6, 8, 12, 32];
const LAST_RANGE = 5;

export const INTEGER_CONTEXTS = 512;

/** The bits that tell `count` things apart. */
export function bitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

/** PREV (A.2). */
function nextContext(context: number, bit: number): number {
  return context < 256 ? (context << 1) | bit : (((context << 1) | bit) & 511) | 256;
}

function encodeBit(coder: MqEncoder, contexts: MqContexts, context: number, bit: number): number {
  coder.encode(contexts, context, bit);
  return nextContext(context, bit);
}

export function encodeInteger(coder: MqEncoder, contexts: MqContexts, value: number): void {
  const magnitude = value === OOB ? 0 : Math.abs(value);
  let context = encodeBit(coder, contexts, 1, value < 0 || value === OOB ? 1 : 0);
  let range = 0;
  for (; range < LAST_RANGE && magnitude >= RANGE_STARTS[range + 1]; range++) {
    context = encodeBit(coder, contexts, context, 1);
  }
  if (range < LAST_RANGE) context = encodeBit(coder, contexts, context, 0);
  const offset = magnitude - RANGE_STARTS[range];
  for (let place = RANGE_BITS[range] - 1; place >= 0; place--) {
    context = encodeBit(coder, contexts, context, (offset >>> place) & 1);
  }
}

export function decodeInteger(coder: MqDecoder, contexts: MqContexts): number {
  const isNegative = coder.decode(contexts, 1);
  let context = 2 | isNegative;
  let range = 0;
  for (; range < LAST_RANGE; range++) {
    const bit = coder.decode(contexts, context);
    context = nextContext(context, bit);
    if (bit === 0) break;
  }
  let offset = 0;
  for (let left = RANGE_BITS[range]; left > 0; left--) {
    const bit = coder.decode(contexts, context);
    context = nextContext(context, bit);
    offset = offset * 2 + bit;
  }
  const magnitude = RANGE_STARTS[range] + offset;
  if (isNegative === 0) return magnitude;
  return magnitude === 0 ? OOB : -magnitude;
}

/** IAID (A.3). There are 2 to the power of SBSYMCODELEN contexts. */
export function encodeId(coder: MqEncoder, contexts: MqContexts, id: number): void {
  for (let place = contexts.length >> 1, context = 1; place > 0; place >>= 1) {
    const bit = (id & place) === 0 ? 0 : 1;
    coder.encode(contexts, context, bit);
    context = (context << 1) | bit;
  }
}

export function decodeId(coder: MqDecoder, contexts: MqContexts): number {
  let context = 1;
  while (context < contexts.length) context = (context << 1) | coder.decode(contexts, context);
  return context - contexts.length;
}
