import { reverseBitOrder } from '../bytes/bytes.ts';
import { HuefaxError } from '../errors.ts';
import type { Bitmap } from '../raster/bitmap.ts';
import { BitWriter } from './bit-writer.ts';
import { createChanges, findChanges } from './changes.ts';
import { EOL, EOL_ZEROS, EOLS_IN_RTC } from './codes.ts';
import { mostRowBits, writeRow1D, writeRow2D } from './encode-row.ts';
import { MixedRowWriter } from './encode-uncompressed.ts';
import type { T4Layout } from './options.ts';

export interface T4EncodeOptions extends T4Layout {
  /** In MR, every `k`th row is coded in one dimension: see `kForResolution`. The default, 2, suits any resolution. */
  readonly k?: number;
  /** Adds fill so that each EOL ends on a byte boundary. */
  readonly alignEols?: boolean;
  /** Adds fill so that a row with its EOL and tag bit takes at least this many bits (T.4 3.1). */
  readonly minimumLineBits?: number;
  /** Ends with RTC, or in MMR with EOFB. The default is true. */
  readonly endOfBlock?: boolean;
  /** Uses uncompressed mode where it saves bits. Few decoders read it, and TIFF-FX forbids it. */
  readonly uncompressed?: boolean;
}

const EOL_BITS = EOL_ZEROS + 1;

/** Codes a bitmap as MH or MR (T.4) or as MMR (T.6). */
export function encodeT4(bitmap: Bitmap, options: T4EncodeOptions): Uint8Array {
  const { width, height, data } = bitmap;
  const { coding, k = 2, rowAlignment } = options;
  if (!Number.isInteger(k) || k < 1) throw new HuefaxError('usage', `K must be a whole number from 1, not ${k}`);
  const eols = coding !== 'mmr' && (options.eols ?? rowAlignment === undefined);
  const writer = new BitWriter();
  const mixed = options.uncompressed ? new MixedRowWriter(writer, bitmap) : undefined;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  let row = createChanges(width);
  let above = createChanges(width);

  for (let y = 0; y < height; y++) {
    const twoDimensional = coding === 'mmr' || (coding === 'mr' && y % k !== 0);
    if (eols) writeEol(writer, options);
    writer.reserve(mostRowBits(width));
    if (coding === 'mr') writer.bits(twoDimensional ? 0 : 1, 1);
    const start = writer.bitLength;

    findChanges(bitmap, view, y, row);
    if (mixed) mixed.write(y, row, twoDimensional ? above : undefined);
    else if (twoDimensional) writeRow2D(writer, row, above, width);
    else writeRow1D(writer, row, width);
    const finished = row;
    row = above;
    above = finished;

    if (eols) writeFill(writer, writer.bitLength - start, options);
    else if (rowAlignment) writer.align(rowAlignment);
  }

  if (options.endOfBlock ?? true) writeEndOfBlock(writer, options);
  const coded = writer.finish();
  return options.bitOrder === 'lsb' ? reverseBitOrder(coded) : coded;
}

function writeEol(writer: BitWriter, { alignEols, coding }: T4EncodeOptions): void {
  if (alignEols && coding !== 'mmr') writer.align(8, EOL_BITS);
  writer.reserve(EOL_BITS + 1);
  writer.code(EOL);
}

/** T.4 4.1.3. */
function writeFill(writer: BitWriter, rowBits: number, { coding, minimumLineBits = 0 }: T4EncodeOptions): void {
  const lacking = Math.ceil(minimumLineBits) - rowBits - EOL_BITS - (coding === 'mr' ? 1 : 0);
  if (lacking > 0) writer.zeros(lacking);
}

/** RTC (T.4 4.1.4, 4.2.4) or EOFB (T.6 2.4.1.1). Fill may precede it, but not fall inside it. */
function writeEndOfBlock(writer: BitWriter, options: T4EncodeOptions): void {
  const { coding } = options;
  for (let i = 0; i < (coding === 'mmr' ? 2 : EOLS_IN_RTC); i++) {
    writeEol(writer, i === 0 ? options : { coding });
    if (coding === 'mr') writer.bits(1, 1);
  }
}
