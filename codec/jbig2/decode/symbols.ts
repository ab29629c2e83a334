/** The symbol dictionary decoding procedure (6.5). */
import { clearSpareBits, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { cutBitmap } from '../bitmaps.ts';
import { OOB } from '../coding/code-tables.ts';
import { GenericDecoder } from '../coding/generic-decoder.ts';
import { bitsFor } from '../coding/integers.ts';
import { RefinementDecoder } from '../coding/refinement-decoder.ts';
import { createBitmapContexts, type BitmapContexts } from '../coding/templates.ts';
import { checkCount, type Budget } from '../limits.ts';
import { AGGREGATE_LAYOUT } from '../model.ts';
import { bytesOf, SpanBits } from '../read/bits.ts';
import type { DictionaryHeader } from '../read/headers.ts';
import { corrupt } from '../read/names.ts';
import { decodeMmr, type Decoding } from './direct.ts';
import { drawInstances, readInstances, readRefinement, type InstanceSource } from './text.ts';
import { ArithmeticReader, HuffmanReader, type Tables, type ValueReader } from './values.ts';

export interface DecodedDictionary {
  readonly header: DictionaryHeader;
  /** SDNEWSYMS and SDEXSYMS. */
  readonly symbols: readonly Bitmap[];
  readonly exports: readonly Bitmap[];
  /** The highest REFAGGNINST. */
  readonly mostParts: number;
  readonly retained: BitmapContexts | undefined;
}

/** Cuts a collective bitmap into pieces of these widths. */
export function splitBitmap(collective: Bitmap, widths: readonly number[], budget: Budget): Bitmap[] {
  let x = 0;
  return widths.map((width) => {
    const size = { width, height: collective.height };
    budget.reserve(size);
    x += width;
    return cutBitmap(collective, x - width, 0, size);
  });
}

/** 6.5.9. */
function readCollective(widths: number[], height: number, values: HuffmanReader, decoding: Decoding): Bitmap[] {
  const size = { width: widths.reduce((sum, width) => sum + width, 0), height };
  const length = values.number('bitmapSize');
  const { budget } = decoding;
  if (length !== 0) return splitBitmap(decodeMmr(size, values.bits.bytes(length), decoding).bitmap, widths, budget);
  const collective = budget.bitmap(size);
  collective.data.set(bytesOf(values.bits.bytes(collective.data.length)));
  clearSpareBits(collective);
  return splitBitmap(collective, widths, budget);
}

/** 6.5.8.2. */
function readAggregate(size: Size, partCount: number, source: InstanceSource, refiner: RefinementDecoder): Bitmap {
  const { values, symbols, budget } = source;
  if (partCount < 1) throw corrupt(`a symbol is said to be made of ${partCount} others`, values.offset);
  if (partCount === 1) return readRefinement(size, symbols[values.id(symbols.length)], source, refiner).bitmap;
  return drawInstances(size, AGGREGATE_LAYOUT, readInstances(partCount, AGGREGATE_LAYOUT, source), budget);
}

/** 6.5.10. */
function readExports(symbols: readonly Bitmap[], stated: number, values: ValueReader, { note }: Decoding): Bitmap[] {
  const exports: Bitmap[] = [];
  for (let index = 0, run = 0; index < symbols.length; run++) {
    const end = index + values.number('exportRun');
    if (end < index || end > symbols.length) throw corrupt('its export flags run outside its symbols', values.offset);
    // The ITU's sample encoder writes two empty runs and no more. The stated count leaves no doubt what is meant.
    if (run === 1 && end === 0 && stated === symbols.length) {
      note('6.5.10', 'exports all its symbols, but its export flags are two empty runs');
      return [...symbols];
    }
    for (; index < end; index++) if (run % 2 === 1) exports.push(symbols[index]);
  }
  if (exports.length !== stated) {
    throw corrupt(`it exports ${exports.length} symbols, not the ${stated} stated`, values.offset);
  }
  return exports;
}

function openValues(
  { huffman, coded }: DictionaryHeader,
  total: number,
  tables: Tables,
  budget: Budget,
): ArithmeticReader | HuffmanReader {
  if (!huffman) return new ArithmeticReader(coded, total, budget);
  const bits = new SpanBits(coded);
  return new HuffmanReader(bits, tables, () => bits.read(Math.max(1, bitsFor(total))));
}

/** 6.5.5. `retained` is what the dictionary starts from, if its header says that it does. */
export function decodeSymbolDictionary(
  header: DictionaryHeader,
  inputs: readonly Bitmap[],
  tables: Tables,
  retained: BitmapContexts | undefined,
  decoding: Decoding,
): DecodedDictionary {
  const { coding, refinement } = header;
  const { budget } = decoding;
  const total = inputs.length + header.newCount;
  checkCount(total, 'symbols');
  const contexts = createBitmapContexts(coding, retained);
  budget.spend(total, header.retainsContexts ? contexts.generic.length + contexts.refinement.length : 0);
  const values = openValues(header, total, tables, budget);
  const decoder = new GenericDecoder(coding, contexts.generic);
  const refiner = refinement && new RefinementDecoder(refinement, contexts.refinement);
  const symbols = [...inputs];
  const source = { values, symbols, refiner, budget };
  let mostParts = 0;

  for (let height = 0; symbols.length < total;) {
    height += values.number('deltaHeight');
    const widths: number[] = [];
    for (let width = values.numberOrOob('deltaWidth'); width !== OOB; width += values.numberOrOob('deltaWidth')) {
      if (symbols.length + widths.length === total) {
        throw corrupt(`it has more than the ${header.newCount} symbols stated`, values.offset);
      }
      if (refiner) {
        const partCount = values.number('partCount');
        mostParts = Math.max(mostParts, partCount);
        symbols.push(readAggregate({ width, height }, partCount, source, refiner));
      } else if (values instanceof HuffmanReader) widths.push(width);
      else symbols.push(decoder.decode(values.coder, budget.bitmap({ width, height }, decoder.stepsAPixel)));
    }
    if (values instanceof HuffmanReader && !refiner) {
      for (const symbol of readCollective(widths, height, values, decoding)) symbols.push(symbol);
    }
  }

  return {
    header,
    symbols: symbols.slice(inputs.length),
    exports: readExports(symbols, header.exportCount, values, decoding),
    mostParts,
    retained: header.retainsContexts ? contexts : undefined,
  };
}
