import { hasBytes, reverseBitOrder } from '../bytes/bytes.ts';
import { HuefaxError } from '../errors.ts';
import { bilevelRaster } from '../raster/raster.ts';
import { countRows, decodeT4, type T4DecodeOptions } from '../t4/decode.ts';
import { encodeT4 } from '../t4/encode.ts';
import { FAX_WIDTHS, guessResolution, kForResolution, type BitOrder } from '../t4/options.ts';
import { surveyT4, type T4Guess } from '../t4/survey.ts';
import type { ContainerWriter, DecodedPage, StoredDocument, StructureNode } from './container.ts';
import { isTiff } from './tiff/file.ts';

/** Digifax, and mgetty after it, put a header of 64 bytes before the codes. One byte of it marks fine resolution. */
const DIGIFAX = { signature: '\0PC Research, Inc', length: 64, fineFlag: 29 };

/** Raw data has no signature, so it must earn its name: this many good rows, unless it is a flawless small page. */
const CONVINCING_ROWS = 16;

/** Whether the data is raw T.4, or raw T.6. */
export function isG3(data: Uint8Array): boolean {
  return !isTiff(data) && (findT4Layout(data) !== undefined || eofbOrders(data).length > 0);
}

/** Finds the coding, the bit order and the width from the codes themselves. */
export function readG3(data: Uint8Array): StoredDocument {
  const layout = findT4Layout(data) ?? findMmrLayout(data);
  const { coding, width, origin = 0 } = layout;
  const codes = data.subarray(origin);
  const height = countRows(codes, layout);
  const stated = hasBytes(data, DIGIFAX.signature) ? { x: 204, y: data[DIGIFAX.fineFlag] ? 196 : 98 } : undefined;
  const dpi = stated ?? guessResolution({ width, height });

  function structure(): StructureNode[] {
    const { repairedLines, endOfBlock } = decodeT4(codes, layout);
    const children = [
      { name: 'Bit order', value: layout.bitOrder === 'lsb' ? 'low bit first' : 'high bit first' },
      { name: 'Size', value: `${width} x ${height}` },
      { name: 'Damaged lines', value: String(repairedLines) },
      { name: coding === 'mmr' ? 'EOFB' : 'RTC', value: endOfBlock ? 'present' : 'absent' },
    ];
    const page = { name: `${coding.toUpperCase()} data`, offset: origin, length: codes.length, children };
    return stated ? [{ name: 'Digifax header', offset: 0, length: DIGIFAX.length }, page] : [page];
  }

  const facts = { width, height, dpi: stated, coding, colour: 'bw', bytes: codes.length } as const;
  const decode = (): DecodedPage => {
    const { bitmap, repairedLines } = decodeT4(codes, { ...layout, height });
    return { raster: bilevelRaster(bitmap, dpi), repairedLines };
  };
  return { pages: [{ ...facts, decode }], structure };
}

function findT4Layout(data: Uint8Array): T4DecodeOptions | undefined {
  const origin = hasBytes(data, DIGIFAX.signature) ? DIGIFAX.length : 0;
  const guess = surveyT4(data.subarray(origin)).find(isConvincing);
  if (!guess) return undefined;
  const { coding, bitOrder, width } = guess;
  return { coding, bitOrder, width, eols: true, fromFirstEol: true, origin };
}

function isConvincing({ width, goodRows, damagedRows, startsWell, endsWithRtc }: T4Guess): boolean {
  const flawless = startsWell && goodRows > 0 && damagedRows === 0;
  if (FAX_WIDTHS.includes(width)) return flawless || (goodRows >= CONVINCING_ROWS && goodRows >= damagedRows / 3);
  return (flawless && endsWithRtc) || (startsWell && width >= 64 && goodRows >= CONVINCING_ROWS + 4 * damagedRows);
}

/** MMR does not say where a row ends, so each fax width is tried, narrowest first. */
function findMmrLayout(data: Uint8Array): T4DecodeOptions {
  const orders = eofbOrders(data);
  if (orders.length === 0) throw new HuefaxError('corrupt', 'the data is not raw MH, MR or MMR');
  const layouts = FAX_WIDTHS.flatMap((width) =>
    orders.map((bitOrder) => ({ coding: 'mmr', bitOrder, width }) as const),
  );
  const fitting = layouts.find((layout) => decodesCleanly(data, layout));
  if (fitting) return fitting;
  throw new HuefaxError('unsupported', 'this is raw MMR of unknown width: it states none, and no fax width fits it');
}

function decodesCleanly(data: Uint8Array, layout: T4DecodeOptions): boolean {
  try {
    countRows(data, layout);
    return true;
  } catch (error) {
    if (error instanceof HuefaxError) return false;
    throw error;
  }
}

/** The bit orders in which the data, less its padding, ends in two EOLs that are not part of a longer series. */
function eofbOrders(data: Uint8Array): BitOrder[] {
  let end = data.length;
  while (end > 0 && data[end - 1] === 0) end--;
  const tail = data.subarray(Math.max(0, end - 6), end);
  return (['msb', 'lsb'] as const).filter((order) => {
    const bytes = order === 'lsb' ? reverseBitOrder(tail) : tail;
    const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
    // Before them stands the last row's final code word, and up to seven bits that align it.
    return /(?<!0{11})10{0,10}(0{11}1){2}0*$/.test(bits);
  });
}

/** High bit first and closed by RTC, as netpbm and mgetty expect it. */
export const g3Writer: ContainerWriter = {
  code(raster, { coding }) {
    if (raster.kind !== 'bilevel' || (coding !== 'mh' && coding !== 'mr')) {
      throw new HuefaxError('usage', 'raw T.4 holds only black and white, as MH or MR');
    }
    const { width, height, dpi } = raster;
    return { width, height, dpi, coding, data: encodeT4(raster, { coding, k: kForResolution(dpi) }) };
  },
  wrap(pages) {
    if (pages.length !== 1) throw new HuefaxError('usage', `raw T.4 holds one page, not ${pages.length}`);
    return pages[0].data;
  },
};
