import { reverseBitOrder } from '../../../codec/bytes/bytes.ts';
import type { LineCoding } from './call.ts';

// Between a page as codec/ holds it and its bytes on the line.

const EOL_ZEROS = 11;
const EOLS_IN_RTC = 6;
/** Noise may spoil part of an RTC, and does not make so many EOLs in a row. */
const FEWEST_EOLS_IN_RTC = 4;

const isBitStream = (coding: LineCoding): boolean => coding === 'mh' || coding === 'mr' || coding === 'mmr';

/**
 * Works both ways. T.4 and T.6 are streams of bits, which files pack first bit highest. The other codings are streams
 * of bytes, and each byte goes lowest bit first (T.43 7.3.2.3), as the line sends any byte.
 */
export const swapBitOrder = (data: Uint8Array, coding: LineCoding): Uint8Array =>
  isBitStream(coding) ? reverseBitOrder(data) : data;

const bitAt = (data: Uint8Array, position: number): number => (data[position >> 3] >> (7 - (position & 7))) & 1;

function endsInEol(data: Uint8Array): boolean {
  let last = data.length * 8 - 1;
  while (last >= 0 && !bitAt(data, last)) last--;
  // In MR a tag bit follows.
  if (last > 0 && bitAt(data, last - 1)) last--;
  for (let i = 1; i <= EOL_ZEROS; i++) if (last < i || bitAt(data, last - i)) return false;
  return true;
}

/** Drops the zeros that fill the last ECM frame, where an end mark shows that they are not data. */
export function withoutPadding(data: Uint8Array, coding: LineCoding): Uint8Array {
  let length = data.length;
  while (length > 0 && data[length - 1] === 0) length--;
  const trimmed = data.subarray(0, length);
  return (isBitStream(coding) ? endsInEol(trimmed) : trimmed[length - 2] === 0xff) ? trimmed : data;
}

export interface FoundPage {
  readonly data: Uint8Array;
  readonly hasRtc: boolean;
}

function cutBits(data: Uint8Array, start: number, end: number): Uint8Array {
  const cut = Uint8Array.from(data.subarray(start >> 3, (end + 7) >> 3));
  cut[0] &= 0xff >> (start & 7);
  cut[cut.length - 1] &= 0xff << (-end & 7);
  return cut;
}

/** The MH or MR page, from its first EOL to its RTC, amid what a modem hears as a carrier comes and goes. */
export function findPage(data: Uint8Array, coding: LineCoding): FoundPage | undefined {
  const tagBits = coding === 'mr' ? 1 : 0;
  let [start, end, rows] = [-1, -1, 0];
  let [zeros, onesInRow, eolsInRun] = [0, 0, 0];
  for (let position = 0; position < data.length * 8; position++) {
    if (!bitAt(data, position)) {
      zeros++;
      continue;
    }
    if (zeros < EOL_ZEROS) {
      onesInRow++;
    } else {
      if (start < 0) start = position - EOL_ZEROS;
      else if (onesInRow > 0) rows++;
      eolsInRun = onesInRow > 0 ? 1 : eolsInRun + 1;
      onesInRow = 0;
      position += tagBits;
      if (rows > 0 && eolsInRun >= FEWEST_EOLS_IN_RTC && eolsInRun <= EOLS_IN_RTC) end = position + 1;
    }
    zeros = 0;
  }
  if (rows === 0) return undefined;
  const last = data.length * 8;
  return { data: cutBits(data, start, end < 0 ? last : Math.min(end, last)), hasRtc: end >= 0 };
}
