/** The text region decoding procedure (6.4): first the instances, then their picture. */
import { invertInPlace, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { drawBitmap } from '../bitmaps.ts';
import { OOB } from '../coding/code-tables.ts';
import { isOverfull } from '../coding/prefix-codes.ts';
import { RefinementDecoder, STEPS_A_REFINED_PIXEL } from '../coding/refinement-decoder.ts';
import { checkCount, JBIG2_LIMITS, type Budget } from '../limits.ts';
import type { Refinement, SymbolInstance, TextLayout } from '../model.ts';
import { SpanBits } from '../read/bits.ts';
import type { TextHeader } from '../read/headers.ts';
import { corrupt } from '../read/names.ts';
import type { Decoding } from './direct.ts';
import { PrefixDecoder, readIdCodeLengths } from './huffman.ts';
import { ArithmeticReader, HuffmanReader, type Tables, type ValueReader } from './values.ts';

export interface DecodedInstance extends SymbolInstance {
  /** What is drawn: the symbol, or its refinement. */
  readonly bitmap: Bitmap;
}

export interface InstanceSource {
  readonly values: ValueReader;
  readonly symbols: readonly Bitmap[];
  readonly refiner: RefinementDecoder | undefined;
  readonly budget: Budget;
}

/** Counts the copy that a page lists, too. */
const BYTES_AN_INSTANCE = 160;
/** A reference that lies further off is as white as one that lies this far, and the sums stay within 32 bits. */
const FURTHEST = JBIG2_LIMITS.side * 2;

export function readRefinement(
  size: Size,
  symbol: Bitmap,
  { values, budget }: InstanceSource,
  refiner: RefinementDecoder,
  [x, y] = [0, 0],
): Refinement {
  const clamp = (offset: number): number => Math.max(-FURTHEST, Math.min(FURTHEST, offset));
  const dx = clamp(x + values.number('refinedX'));
  const dy = clamp(y + values.number('refinedY'));
  const refinement = { bitmap: budget.bitmap(size, STEPS_A_REFINED_PIXEL), dx, dy };
  refiner.decode(values.refinementCoder(), refinement, symbol);
  return refinement;
}

/** 6.4.11. */
function readInstanceRefinement(symbol: Bitmap, source: InstanceSource): Refinement | undefined {
  const { values, refiner } = source;
  if (!refiner || values.plain('isRefined', 1) === 0) return undefined;
  const wider = values.number('refinedWidth');
  const taller = values.number('refinedHeight');
  const size = { width: symbol.width + wider, height: symbol.height + taller };
  return readRefinement(size, symbol, source, refiner, [wider >> 1, taller >> 1]);
}

/** 6.4.5. Along a strip every corner comes to the same: S is the instance's first pixel, and moves on to its last. */
export function readInstances(count: number, layout: TextLayout, source: InstanceSource): DecodedInstance[] {
  const { values, symbols, budget } = source;
  const { stripSize, corner, transposed, gapOffset } = layout;
  checkCount(count, 'instances');
  const isFarCorner = transposed ? corner.endsWith('right') : corner.startsWith('bottom');
  const offsetBits = Math.log2(stripSize);
  const instances: DecodedInstance[] = [];
  let stripT = 0 - values.number('deltaT') * stripSize;
  let firstS = 0;

  while (instances.length < count) {
    stripT += values.number('deltaT') * stripSize;
    firstS += values.number('firstS');
    for (let s = firstS; s !== OOB; s += values.numberOrOob('deltaS') + gapOffset) {
      if (instances.length === count) throw corrupt(`it has more than the ${count} instances stated`, values.offset);
      budget.spend(BYTES_AN_INSTANCE / 2, BYTES_AN_INSTANCE);
      const cornerT = stripT + (stripSize > 1 ? values.plain('offsetT', offsetBits) : 0);
      const id = values.id(symbols.length);
      const refinement = readInstanceRefinement(symbols[id], source);
      const bitmap = refinement?.bitmap ?? symbols[id];
      const t = isFarCorner ? cornerT - (transposed ? bitmap.width : bitmap.height) + 1 : cornerT;
      instances.push({ id, x: transposed ? t : s, y: transposed ? s : t, bitmap, refinement });
      s += (transposed ? bitmap.height : bitmap.width) - 1;
    }
  }
  return instances;
}

export function drawInstances(
  size: Size,
  { symbolOperator, defaultPixel }: TextLayout,
  instances: readonly DecodedInstance[],
  budget: Budget,
): Bitmap {
  const region = budget.bitmap(size);
  for (const { bitmap } of instances) budget.draw(region, bitmap);
  if (defaultPixel === 1) invertInPlace(region);
  for (const { bitmap, x, y } of instances) drawBitmap(region, bitmap, x, y, symbolOperator);
  return region;
}

function openHuffman({ coded }: TextHeader, symbolCount: number, tables: Tables, { note }: Decoding): ValueReader {
  const bits = new SpanBits(coded);
  const lengths = readIdCodeLengths(bits, symbolCount);
  if (isOverfull(lengths)) note('7.4.3.1.7', 'has more symbol codes than their lengths can tell apart');
  const ids = new PrefixDecoder(lengths);
  return new HuffmanReader(bits, tables, () => ids.read(bits));
}

/** 7.4.3.2. */
export function decodeTextInstances(
  header: TextHeader,
  symbols: readonly Bitmap[],
  tables: Tables,
  decoding: Decoding,
): DecodedInstance[] {
  const { huffman, refinement, instanceCount, layout, coded } = header;
  const { budget } = decoding;
  const values = huffman
    ? openHuffman(header, symbols.length, tables, decoding)
    : new ArithmeticReader(coded, symbols.length, budget);
  const refiner = refinement && new RefinementDecoder(refinement);
  return readInstances(instanceCount, layout, { values, symbols, refiner, budget });
}
