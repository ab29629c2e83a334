/** The data of pattern dictionary (7.4.4) and halftone region (7.4.5) segments. */
import { concatBytes } from '../../bytes/bytes.ts';
import { ByteWriter } from '../../bytes/writer.ts';
import { createBitmap, getPixel, setPixel, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { joinBitmaps } from '../bitmaps.ts';
import { GenericEncoder } from '../coding/generic-encoder.ts';
import { skippedCells } from '../coding/halftone-grid.ts';
import { bitsFor } from '../coding/integers.ts';
import { MqEncoder } from '../coding/mq-encoder.ts';
import { patternTemplate } from '../coding/templates.ts';
import { OPERATORS, type HalftoneGrid, type Operator, type Placement, type TemplateNumber } from '../model.ts';
import { cannotWrite, checkRange, flag, startRegion } from './fields.ts';
import { encodeGeneric, encodeMmr } from './generic.ts';

export interface PatternDictionary {
  /** All of one size. */
  readonly patterns: readonly Bitmap[];
  /** HDTEMPLATE or HTEMPLATE. The standard fixes the adaptive pixels. */
  readonly coding: TemplateNumber | 'mmr';
}

const codingFlags = (coding: TemplateNumber | 'mmr'): number => (coding === 'mmr' ? 1 : coding << 1);

export function writePatternDictionary({ patterns, coding }: PatternDictionary): Uint8Array {
  if (patterns.length === 0) throw cannotWrite('a pattern dictionary needs a pattern');
  const [{ width, height }] = patterns;
  if (patterns.some((other) => other.width !== width || other.height !== height)) {
    throw cannotWrite('the patterns are not all of one size');
  }
  return new ByteWriter()
    .u8(codingFlags(coding))
    .u8(checkRange("a pattern's width", width, 1, 255))
    .u8(checkRange("a pattern's height", height, 1, 255))
    .u32(patterns.length - 1)
    .bytes(encodeGeneric(joinBitmaps(patterns), coding === 'mmr' ? coding : patternTemplate(coding, width)))
    .finish();
}

/** The segment refers to the dictionary of its `patterns`. */
export interface HalftoneRegion extends Size, Placement, PatternDictionary {
  readonly grid: HalftoneGrid;
  /** The pattern of each cell, row by row. */
  readonly values: ArrayLike<number>;
  /** HENABLESKIP: leaves out the cells that lie outside the region. Not with MMR. */
  readonly skip?: boolean;
  /** HCOMBOP. The default is `or`. */
  readonly patternOperator?: Operator;
  /** HDEFPIXEL. */
  readonly defaultPixel?: 0 | 1;
}

export function writeHalftoneRegion(region: HalftoneRegion): Uint8Array {
  const { grid, coding, skip, patternOperator = 'or', defaultPixel } = region;
  if (skip && coding === 'mmr') throw cannotWrite('MMR cannot skip cells');
  if (region.values.length !== grid.columns * grid.rows) throw cannotWrite('the grid needs one value for each cell');
  return startRegion(region, region)
    .u8(codingFlags(coding) | flag(skip, 3) | (OPERATORS.indexOf(patternOperator) << 4) | flag(defaultPixel === 1, 7))
    .u32(grid.columns)
    .u32(grid.rows)
    .u32(grid.origin.x)
    .u32(grid.origin.y)
    .u16(checkRange("the grid vector's x", grid.vector.x, 0, 0xffff))
    .u16(checkRange("the grid vector's y", grid.vector.y, 0, 0xffff))
    .bytes(encodeValues(region))
    .finish();
}

/** Annex C. */
function encodeValues(region: HalftoneRegion): Uint8Array {
  const { grid, coding, patterns } = region;
  const skip = region.skip ? skippedCells(grid, patterns[0], region) : undefined;
  const planes = grayPlanes(region, skip).reverse();
  if (coding === 'mmr') return concatBytes(planes.map((plane) => encodeMmr(plane, true)));
  const coder = new MqEncoder();
  const encoder = new GenericEncoder({ template: coding });
  for (const plane of planes) encoder.encode(coder, plane, false, skip);
  return coder.finish();
}

/** The lowest plane first. */
function grayPlanes({ grid: { columns, rows }, values, patterns }: HalftoneRegion, skip?: Bitmap): Bitmap[] {
  const planes = Array.from({ length: bitsFor(patterns.length) }, () => createBitmap(columns, rows));
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      if (skip && getPixel(skip, x, y) === 1) continue;
      const value = checkRange("a cell's pattern", values[y * columns + x], 0, patterns.length - 1);
      for (let bits = value ^ (value >> 1); bits !== 0; bits &= bits - 1) {
        setPixel(planes[31 - Math.clz32(bits & -bits)], x, y);
      }
    }
  }
  return planes;
}
