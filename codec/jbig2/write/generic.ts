/** The data of generic region (7.4.6) and generic refinement region (7.4.7) segments. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { encodeT4 } from '../../t4/encode.ts';
import { GenericEncoder } from '../coding/generic-encoder.ts';
import { MqEncoder } from '../coding/mq-encoder.ts';
import { RefinementEncoder } from '../coding/refinement-encoder.ts';
import { isExtended } from '../coding/templates.ts';
import type { GenericCoding, Placement, RefinementTemplate } from '../model.ts';
import { cannotWrite, flag, startRegion, writeAt, writeRefinementAt } from './fields.ts';

export interface GenericRegion extends Placement {
  readonly bitmap: Bitmap;
  readonly coding: GenericCoding;
  /** TPGDON. */
  readonly typicalPrediction?: boolean;
  /** GBFGCOLID: makes the region coloured. */
  readonly colour?: number;
  /** Ends with a row count, for a segment whose header states no length. The region may claim more rows than it has. */
  readonly unknownLength?: { readonly claimedHeight: number };
}

/** 6.2.6. */
export function encodeMmr(bitmap: Bitmap, endOfBlock: boolean): Uint8Array {
  const rows = bitmap.width === 0 ? { ...bitmap, height: 0 } : bitmap;
  return encodeT4(rows, { coding: 'mmr', endOfBlock });
}

/** One bitmap from fresh contexts, without a header. */
export function encodeGeneric(bitmap: Bitmap, coding: GenericCoding, typicalPrediction = false): Uint8Array {
  if (coding === 'mmr') return encodeMmr(bitmap, false);
  const coder = new MqEncoder();
  new GenericEncoder(coding).encode(coder, bitmap, typicalPrediction);
  return coder.finish();
}

export function writeGenericRegion(region: GenericRegion): Uint8Array {
  const { bitmap, coding, typicalPrediction, colour, unknownLength } = region;
  const height = unknownLength?.claimedHeight ?? bitmap.height;
  if (height < bitmap.height) throw cannotWrite('a region has more rows than it claims');
  if (unknownLength && colour !== undefined) throw cannotWrite('a coloured region must state its length');
  const writer = startRegion({ width: bitmap.width, height }, region, colour !== undefined);

  if (coding === 'mmr') {
    writer.u8(1).bytes(encodeMmr(bitmap, unknownLength !== undefined));
    if (unknownLength) writer.u16(0);
  } else {
    writer.u8((coding.template << 1) | flag(typicalPrediction, 3) | flag(isExtended(coding), 4));
    writeAt(writer, coding, isExtended(coding));
    writer.bytes(encodeGeneric(bitmap, coding, typicalPrediction));
  }
  if (unknownLength) writer.u32(bitmap.height);
  if (colour !== undefined) writer.u32(colour);
  return writer.finish();
}

/**
 * The segment refers to the intermediate region that it refines, and has that region's placement. Or it refers to
 * nothing, refines its part of the page, and has the operator `replace`.
 */
export interface RefinementRegion extends Placement {
  readonly bitmap: Bitmap;
  /** What the decoder has there already, of the same size. */
  readonly reference: Bitmap;
  readonly coding: RefinementTemplate;
  /** TPGRON. */
  readonly typicalPrediction?: boolean;
}

export function writeRefinementRegion(region: RefinementRegion): Uint8Array {
  const { bitmap, reference, coding, typicalPrediction } = region;
  const writer = startRegion(bitmap, region).u8(coding.template | flag(typicalPrediction, 1));
  writeRefinementAt(writer, coding);
  const coder = new MqEncoder();
  new RefinementEncoder(coding).encode(coder, { bitmap, dx: 0, dy: 0 }, reference, typicalPrediction);
  return writer.bytes(coder.finish()).finish();
}
