/**
 * The data of a text region segment (7.4.3). The segment refers to the dictionaries whose exports make up `symbols`,
 * to a code table segment for each custom table (in the order of TEXT_SELECTORS), and to any palettes.
 */
import type { Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { writeT45 } from '../../t45/write.ts';
import { TEXT_SELECTORS, type TableChoices, type TextField } from '../coding/code-tables.ts';
import { assignCodes, huffmanLengths } from '../coding/prefix-codes.ts';
import { RefinementEncoder } from '../coding/refinement-encoder.ts';
import {
  CORNERS,
  OPERATORS,
  type Placement,
  type RefinementTemplate,
  type SymbolInstance,
  type TextLayout,
} from '../model.ts';
import { cannotWrite, checkRange, flag, selectTables, startRegion, writeRefinementAt } from './fields.ts';
import { writeIdCodeLengths } from './huffman.ts';
import { writeInstances } from './instances.ts';
import { ArithmeticWriter, HuffmanWriter, type FieldValues, type ValueWriter } from './values.ts';

/** The layout's defaults are strips of 1, `bottom-left`, not transposed, no offset, `or`, and 0. */
export interface TextRegion extends Size, Placement, Partial<TextLayout> {
  /** SBSYMS. */
  readonly symbols: readonly Bitmap[];
  /** Placed within the region, and coded in this order: see `sortInstances`. */
  readonly instances: readonly SymbolInstance[];
  /** Sets SBREFINE. */
  readonly refinement?: RefinementTemplate;
  /** Sets SBHUFF. A table that is left out is the first standard one. The symbols' codes follow from their use. */
  readonly huffman?: TableChoices<TextField>;
  /** A colour id, up to 255, for each instance: makes the region coloured (6.4.12). */
  readonly colours?: ArrayLike<number>;
  /** The initial STRIPT, in strips above the region. The default is 0, or with Huffman coding the least that serves. */
  readonly stripsAbove?: number;
}

function layoutOf(region: TextRegion): TextLayout {
  const { stripSize = 1, corner = 'bottom-left', transposed = false, gapOffset = 0 } = region;
  const { symbolOperator = 'or', defaultPixel = 0 } = region;
  return { stripSize, corner, transposed, gapOffset, symbolOperator, defaultPixel };
}

function flagsOf(region: TextRegion): number {
  const { stripSize, corner, transposed, gapOffset, symbolOperator, defaultPixel } = layoutOf(region);
  return (
    flag(region.huffman !== undefined, 0) |
    flag(region.refinement !== undefined, 1) |
    (Math.log2(stripSize) << 2) |
    (CORNERS.indexOf(corner) << 4) |
    flag(transposed, 6) |
    (OPERATORS.indexOf(symbolOperator) << 7) |
    (defaultPixel << 9) |
    ((checkRange('the gap offset', gapOffset, -16, 15) & 31) << 10) |
    flag(region.refinement?.template === 1, 15)
  );
}

function writeBody(region: TextRegion, values: ValueWriter, leastDeltaT: number): void {
  const { symbols, instances, refinement, stripsAbove } = region;
  const refiner = refinement && new RefinementEncoder(refinement);
  writeInstances(instances, { values, symbols, layout: layoutOf(region), refiner, leastDeltaT, stripsAbove });
}

function huffmanBody(region: TextRegion): HuffmanWriter {
  const uses = region.symbols.map(() => 0);
  for (const { id } of region.instances) uses[checkRange('a symbol ID', id, 0, uses.length - 1)]++;
  const lengths = huffmanLengths(uses, 31);
  const codes = assignCodes(lengths);
  const values = new HuffmanWriter((id) => ({ value: codes[id], bits: lengths[id] }));
  values.bytes(writeIdCodeLengths(lengths));
  writeBody(region, values, 1);
  return values;
}

/** The numbers that Huffman coding of this region would put through its tables, whichever they are. */
export function textRegionValues(region: TextRegion): FieldValues {
  return huffmanBody(region).values;
}

export function writeTextRegion(region: TextRegion): Uint8Array {
  const { symbols, instances, refinement, huffman, colours } = region;
  const selection = huffman && selectTables(TEXT_SELECTORS, huffman, refinement !== undefined);
  const writer = startRegion(region, region, colours !== undefined).u16(flagsOf(region));
  if (selection) writer.u16(selection.flags);
  if (refinement) writeRefinementAt(writer, refinement);
  writer.u32(instances.length);

  if (selection) {
    writer.bytes(huffmanBody(region).finish(selection.tables));
  } else {
    const values = new ArithmeticWriter(symbols.length);
    writeBody(region, values, -Infinity);
    writer.bytes(values.coder.finish());
  }

  if (colours) {
    if (colours.length !== instances.length) throw cannotWrite('a coloured region needs one colour for each instance');
    const section = writeT45({ components: 1, componentBytes: 1, values: colours });
    writer.bytes(section).u32(section.length + 4);
  }
  return writer.finish();
}
