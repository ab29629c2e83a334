/** The fields that several kinds of segment share. */
import { ByteWriter } from '../../bytes/writer.ts';
import { HuefaxError } from '../../errors.ts';
import type { Size } from '../../raster/raster.ts';
import type { Field, TableChoice, TableChoices, TableSelector } from '../coding/code-tables.ts';
import { atOf, isEarlier, NOMINAL_AT, NOMINAL_REFINEMENT_AT, refinementAtOf } from '../coding/templates.ts';
import { OPERATORS, type GenericTemplate, type Placement, type Point, type RefinementTemplate } from '../model.ts';

export function cannotWrite(reason: string): HuefaxError {
  return new HuefaxError('usage', `JBIG2 cannot be written as asked: ${reason}`);
}

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw cannotWrite(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

export const flag = (isSet: boolean | undefined, bit: number): number => (isSet ? 1 << bit : 0);

/** Starts a region segment's data with its information field (7.4.1). */
export function startRegion({ width, height }: Size, placement: Placement, coloured = false): ByteWriter {
  const { x = 0, y = 0, operator = coloured ? 'replace' : 'or' } = placement;
  return new ByteWriter()
    .u32(width)
    .u32(height)
    .u32(checkRange("a region's x", x, 0, 0xffffffff))
    .u32(checkRange("a region's y", y, 0, 0xffffffff))
    .u8(OPERATORS.indexOf(operator) | flag(coloured, 3));
}

/** `earlier` is how many of the pixels lie in the bitmap being coded. */
function writePixels(writer: ByteWriter, pixels: readonly Point[], count: number, earlier: number): void {
  if (pixels.length !== count) throw cannotWrite(`the template has ${count} adaptive pixels, not ${pixels.length}`);
  if (!pixels.slice(0, earlier).every(isEarlier)) throw cannotWrite('an adaptive pixel is not yet coded when needed');
  for (const { x, y } of pixels) {
    writer.u8(checkRange("an adaptive pixel's x", x, -128, 127)).u8(checkRange("an adaptive pixel's y", y, -128, 127));
  }
}

export function writeAt(writer: ByteWriter, coding: GenericTemplate, extended = false): void {
  const count = extended && coding.template === 0 ? 12 : NOMINAL_AT[coding.template].length;
  writePixels(writer, atOf(coding), count, count);
}

export function writeRefinementAt(writer: ByteWriter, coding: RefinementTemplate): void {
  writePixels(writer, refinementAtOf(coding), NOMINAL_REFINEMENT_AT[coding.template].length, 1);
}

/** The flags that pick these tables, and the choices with each gap filled by the first standard table. */
export function selectTables(
  selectors: Readonly<Record<string, TableSelector>>,
  choices: TableChoices,
  refines: boolean,
): { flags: number; tables: TableChoices } {
  const tables: Record<string, TableChoice> = {};
  let flags = 0;
  for (const [field, { shift, bits, standard, hasOob = false, onlyWithRefinement }] of Object.entries(selectors)) {
    if (onlyWithRefinement && !refines) continue;
    const choice = (tables[field] = choices[field as Field] ?? standard[0]);
    const fits = typeof choice === 'number' ? standard.includes(choice) : hasOob === (choice.oobPrefix !== undefined);
    if (!fits) throw cannotWrite(`the Huffman table for ${field} is not one that it may use`);
    flags |= (typeof choice === 'number' ? standard.indexOf(choice) : (1 << bits) - 1) << shift;
  }
  return { flags, tables };
}
