import { reverseBitOrder } from '../bytes/bytes.ts';
import { HuefaxError } from '../errors.ts';
import { checkDimensions } from '../limits.ts';
import { createBitmap, type Bitmap } from '../raster/bitmap.ts';
import { BitReader } from './bit-reader.ts';
import { paintChanges } from './changes.ts';
import { openLines, type Ending, type LineOptions } from './lines.ts';
import type { T4Layout } from './options.ts';

export interface T4ReadOptions extends LineOptions {
  /** Throws at the first damage instead of concealing it. What follows the last row is then left for the caller. */
  readonly strict?: boolean;
  /** Where a container vouches that the data is all there: how many rows it may lack and still not be cut short. */
  readonly forgivenRows?: number;
  /** More rows may follow those that are wanted, as in a padded strip. */
  readonly runsOn?: boolean;
  /** For errors: where the data lies in its file, and how many rows of the page lie above it. */
  readonly origin?: number;
  readonly top?: number;
}

export interface T4DecodeOptions extends T4ReadOptions {
  readonly width: number;
  /** Without it the page runs to its RTC or EOFB, or to the end of the data. */
  readonly height?: number;
}

export interface T4Outcome {
  /** Rows that were damaged, and are concealed; and rows that were lost, and now are white. */
  readonly repairedLines: number;
  /** Up to the end of the last row, or of the RTC or EOFB after it. */
  readonly bytesRead: number;
  /** Whether an RTC or EOFB closed the page. */
  readonly endOfBlock: boolean;
  readonly usedUncompressed: boolean;
}

export interface T4Decoded extends T4Outcome {
  readonly bitmap: Bitmap;
}

/** Decodes MH or MR (T.4) or MMR (T.6). Data that is cut short is a `truncated` error. */
export function decodeT4(data: Uint8Array, options: T4DecodeOptions): T4Decoded {
  const { width, height = countRows(data, options) } = options;
  checkDimensions(width, height);
  const bitmap = createBitmap(width, height);
  const outcome = decodeT4Into(bitmap, data, options);
  checkSomeLineRead(outcome.repairedLines, height, options.origin);
  return { bitmap, ...outcome };
}

/** As `decodeT4`, onto a white bitmap, which may be one strip of a page: so it is no error if every row is lost. */
export function decodeT4Into(bitmap: Bitmap, data: Uint8Array, options: T4ReadOptions): T4Outcome {
  const { width, height, stride } = bitmap;
  const { strict = false, forgivenRows = 0 } = options;
  const bits = openBits(data, options);
  const lines = openLines(bits, width, options);
  let repairedLines = 0;
  let ending: Ending | undefined;

  for (let y = 0; y < height && !ending; y++) {
    const line = lines.next();
    if (line === 'good' || (line === 'damaged' && !strict)) {
      if (line === 'damaged') repairedLines++;
      paintChanges(lines.rows.row, width, bitmap.data, y * stride);
      continue;
    }
    const missing = height - y - lines.droppedRows;
    const excused = strict ? 0 : forgivenRows + (line === 'unmarked' ? lines.doubtfulRows : 0);
    if ((line === 'cut' || line === 'unmarked') && missing > excused) throw cutShort(y, bits, options);
    if (strict || line === 'damaged') throw damaged(y, bits, options);
    repairedLines += missing;
    ending = line;
  }

  const endOfBlock = ending ? ending === 'marked' : lines.takeEndOfBlock();
  // Damaged MMR can fall back into step unnoticed. Then the only sign is code left over where the EOFB belongs.
  const leftOver = options.coding === 'mmr' && !strict && !options.runsOn && !ending && !endOfBlock && !bits.atRowEnd();
  return {
    repairedLines: leftOver ? 1 : repairedLines,
    bytesRead: Math.min(data.length, Math.ceil(bits.position / 8)),
    endOfBlock,
    usedUncompressed: lines.rows.usedUncompressed,
  };
}

/** A page with nothing left of it has not been repaired. */
export function checkSomeLineRead(repairedLines: number, height: number, offset?: number): void {
  if (repairedLines >= height) throw new HuefaxError('corrupt', 'not one line of the page can be decoded', offset);
}

/** The height of a page that states none. Nothing is drawn, so a false claim costs no memory. */
export function countRows(data: Uint8Array, options: T4DecodeOptions): number {
  checkDimensions(options.width, 1);
  const bits = openBits(data, options);
  const lines = openLines(bits, options.width, options);
  for (let count = 0; ; count++) {
    const line = lines.next();
    if (line === 'good' || line === 'damaged') checkDimensions(options.width, count + 1);
    else if (line === 'lost') throw damaged(count, bits, options);
    else if (line === 'cut' || (line === 'unmarked' && (count === 0 || needsEofb(options)))) {
      throw cutShort(count, bits, options);
    } else if (count === 0) throw new HuefaxError('corrupt', 'the page has no lines', options.origin);
    else return count;
  }
}

/** Raw MH and MR are often saved without their RTC; MMR of unknown height is never without its EOFB. */
function needsEofb({ coding }: T4Layout): boolean {
  return coding === 'mmr';
}

function openBits(data: Uint8Array, { bitOrder }: T4Layout): BitReader {
  return new BitReader(bitOrder === 'lsb' ? reverseBitOrder(data) : data);
}

function cutShort(rows: number, bits: BitReader, { coding, origin = 0, top = 0 }: T4ReadOptions): HuefaxError {
  const message = `the ${coding.toUpperCase()} data is cut short in line ${top + rows + 1}`;
  return new HuefaxError('truncated', message, origin + bits.end / 8);
}

function damaged(rows: number, bits: BitReader, { coding, origin = 0, top = 0 }: T4ReadOptions): HuefaxError {
  const message = `the ${coding.toUpperCase()} data is damaged in line ${top + rows + 1}`;
  return new HuefaxError('corrupt', message, origin + bits.offset);
}
