/** Bitmaps that are coded whole: generic (6.2) and refinement (6.3) regions, and collective bitmaps. */
import type { Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { decodeT4Into, type T4Outcome } from '../../t4/decode.ts';
import { GenericDecoder } from '../coding/generic-decoder.ts';
import { MqDecoder } from '../coding/mq-decoder.ts';
import { RefinementDecoder, STEPS_A_REFINED_PIXEL } from '../coding/refinement-decoder.ts';
import type { Budget } from '../limits.ts';
import type { GenericCoding } from '../model.ts';
import { bytesOf, type Span } from '../read/bits.ts';
import type { Note } from '../read/fields.ts';
import type { RefinementHeader } from '../read/headers.ts';

/** What every decoding procedure is given. */
export interface Decoding {
  readonly budget: Budget;
  readonly note: Note;
}

export const openCoder = ({ source, start, end }: Span): MqDecoder => new MqDecoder(source, start, end);

/** 6.2.6. `needsEnd` where nothing but an EOFB tells where the data stops. */
export function decodeMmr(
  size: Size,
  coded: Span,
  { budget, note }: Decoding,
  needsEnd = false,
): T4Outcome & { bitmap: Bitmap } {
  const bitmap = budget.bitmap(size);
  // For the decoder's two rows of changes.
  budget.spend(size.width);
  const rows = size.width === 0 ? { ...bitmap, width: 1, height: 0 } : bitmap;
  const outcome = decodeT4Into(rows, bytesOf(coded), { coding: 'mmr', strict: true, origin: coded.start });
  if (outcome.usedUncompressed) note('6.2.6', 'uses the uncompressed mode of T.6');
  if (needsEnd && !outcome.endOfBlock) note('6.2.6', 'has MMR data without the EOFB that it needs');
  return { ...outcome, bitmap };
}

export function decodeGeneric(
  size: Size,
  { coding, coded, typicalPrediction }: { coding: GenericCoding; coded: Span; typicalPrediction?: boolean },
  decoding: Decoding,
  unknownLength = false,
): Bitmap {
  if (coding === 'mmr') return decodeMmr(size, coded, decoding, unknownLength).bitmap;
  const decoder = new GenericDecoder(coding);
  return decoder.decode(openCoder(coded), decoding.budget.bitmap(size, decoder.stepsAPixel), typicalPrediction);
}

export function decodeRefinementRegion(header: RefinementHeader, reference: Bitmap, { budget }: Decoding): Bitmap {
  const { region, coding, coded, typicalPrediction } = header;
  const bitmap = budget.bitmap(region, STEPS_A_REFINED_PIXEL);
  return new RefinementDecoder(coding).decode(openCoder(coded), { bitmap, dx: 0, dy: 0 }, reference, typicalPrediction);
}
