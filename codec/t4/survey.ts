import { reverseBitOrder } from '../bytes/bytes.ts';
import { LIMITS } from '../limits.ts';
import { BitReader } from './bit-reader.ts';
import { RowDecoder } from './decode-row.ts';
import { EolLines } from './lines.ts';
import { FAX_WIDTHS, type BitOrder } from './options.ts';

/** One way to read a stream that has no header, and how well its beginning decodes that way. */
export interface T4Guess {
  readonly coding: 'mh' | 'mr';
  readonly bitOrder: BitOrder;
  readonly width: number;
  readonly goodRows: number;
  readonly damagedRows: number;
  /** Whether the stream starts as T.4 does: with an EOL, or with a whole row. */
  readonly startsWell: boolean;
  readonly endsWithRtc: boolean;
}

const SAMPLE_BYTES = 65_536;
const SAMPLE_ROWS = 600;

/** Each coding and bit order under which some rows agree on a width, the likeliest first. */
export function surveyT4(data: Uint8Array): T4Guess[] {
  const sample = data.subarray(0, SAMPLE_BYTES);
  const readers = { msb: new BitReader(sample), lsb: new BitReader(reverseBitOrder(sample)) };
  const guesses = (['msb', 'lsb'] as const).flatMap((bitOrder) =>
    (['mh', 'mr'] as const).flatMap((coding) => {
      const bits = readers[bitOrder];
      const width = commonestWidth(bits, coding === 'mr');
      return width === 0 ? [] : [{ coding, bitOrder, width, ...tryRows(bits, width, coding) }];
    }),
  );
  // The rows of a blank page are all alike, so they may also agree on a width when they are misread.
  const merit = (guess: T4Guess): number =>
    guess.goodRows * (FAX_WIDTHS.includes(guess.width) ? 2 : 1) - guess.damagedRows / 2 + Number(guess.endsWithRtc);
  return guesses.sort((a, b) => merit(b) - merit(a));
}

/** Of the 1-D rows that run from one EOL to the next; 0 if there are none. */
function commonestWidth(bits: BitReader, tagged: boolean): number {
  const rows = new RowDecoder(bits, LIMITS.side);
  const tally = new Map<number, number>([[0, 0]]);
  let commonest = 0;
  bits.seekRowEnd(0);
  for (let seen = 0; seen < SAMPLE_ROWS && bits.takeEol(); seen++) {
    const oneDimensional = !tagged || bits.bit() === 1;
    const start = bits.position;
    if (oneDimensional) {
      rows.read1D();
      const width = rows.reached;
      if (width > 0 && width <= LIMITS.side && bits.atRowEnd()) {
        const votes = (tally.get(width) ?? 0) + 1;
        tally.set(width, votes);
        if (votes > (tally.get(commonest) ?? 0)) commonest = width;
      }
    }
    bits.seekRowEnd(start);
  }
  return commonest;
}

function tryRows(bits: BitReader, width: number, coding: 'mh' | 'mr'): Omit<T4Guess, 'coding' | 'bitOrder' | 'width'> {
  bits.position = 0;
  const lines = new EolLines(bits, width, { coding });
  let goodRows = 0;
  let damagedRows = 0;
  let line = lines.next();
  const startsWell = !lines.skippedNoise;
  for (; (line === 'good' || line === 'damaged') && goodRows + damagedRows < SAMPLE_ROWS; line = lines.next()) {
    if (line === 'good') goodRows++;
    else damagedRows++;
  }
  return { goodRows, damagedRows, startsWell, endsWithRtc: line === 'marked' };
}
