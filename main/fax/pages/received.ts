import { HuefaxError } from '../../../codec/errors.ts';
import type { CodedPage, DecodedPage, StoredDocument } from '../../../codec/formats/container.ts';
import { readJbg } from '../../../codec/formats/jbg.ts';
import { readJpg } from '../../../codec/formats/jpg.ts';
import { readT43 } from '../../../codec/formats/t43.ts';
import { readT44 } from '../../../codec/formats/t44/read.ts';
import { tiffWriter } from '../../../codec/formats/tiff/write.ts';
import { checkDimensions } from '../../../codec/limits.ts';
import { bilevelRaster } from '../../../codec/raster/raster.ts';
import { BitReader } from '../../../codec/t4/bit-reader.ts';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { openLines } from '../../../codec/t4/lines.ts';
import type { T4Coding } from '../../../codec/t4/options.ts';
import type { LineCoding, PageFormat } from '../t30/call.ts';

/** A page as it came off the line. */
export interface LinePage extends PageFormat {
  readonly data: Uint8Array;
}

export interface PageVerdict {
  /** 0 where nothing of it can be decoded. */
  readonly height: number;
  readonly repairedLines: number;
  /** Data follows that cannot be decoded, so the page lacks its foot. */
  readonly breaksOff: boolean;
}

interface Decoded extends DecodedPage {
  readonly breaksOff: boolean;
  /** Of a stream that can be kept as it is. */
  readonly bytes?: number;
}

const READERS: Readonly<Record<Exclude<LineCoding, T4Coding>, (data: Uint8Array) => StoredDocument>> = {
  jbig: readJbg,
  jpeg: readJpg,
  t43: readT43,
  mrc: readT44,
};

/** As far as the data goes, so that a page cut off by a broken call keeps its top. */
function decodeRows({ data, width, dpi }: LinePage, coding: T4Coding): Decoded {
  const lines = openLines(new BitReader(data), width, { coding });
  let height = 0;
  let line = lines.next();
  for (; line === 'good' || line === 'damaged'; line = lines.next()) checkDimensions(width, ++height);
  if (height === 0) throw new HuefaxError('corrupt', 'the page has no lines');
  const { bitmap, repairedLines } = decodeT4(data, { coding, width, height, runsOn: true });
  return { raster: bilevelRaster(bitmap, dpi), repairedLines, breaksOff: line === 'lost' };
}

function decode(page: LinePage): Decoded {
  const { coding, data } = page;
  if (coding === 'mh' || coding === 'mr' || coding === 'mmr') return decodeRows(page, coding);
  const [stored] = READERS[coding](data).pages;
  return { ...stored.decode(), breaksOff: false, bytes: stored.bytes };
}

export function judgePage(page: LinePage): PageVerdict {
  try {
    const { raster, repairedLines, breaksOff } = decode(page);
    return { height: raster.height, repairedLines, breaksOff };
  } catch (error) {
    if (error instanceof HuefaxError) return { height: 0, repairedLines: 0, breaksOff: true };
    throw error;
  }
}

/** JBIG, JPEG and T.43 keep their bytes. T.4 and T.6 are coded again without the line's fill and faults. */
function forTiff(page: LinePage): CodedPage {
  const { coding, dpi, data } = page;
  const { raster, bytes } = decode(page);
  if (coding === 'mrc') {
    const isSingleMask = raster.kind !== 'layered' || raster.overlays.length <= 1;
    return tiffWriter.code(raster, { coding: isSingleMask ? 'mrc' : 'tags', quality: 'high' });
  }
  if (bytes === undefined) return tiffWriter.code(raster, { coding });
  // A colour stream states its own resolution.
  const stated = raster.kind === 'bilevel' ? dpi : raster.dpi;
  return { width: raster.width, height: raster.height, dpi: stated, coding, data: data.subarray(0, bytes) };
}

export const receivedTiff = (pages: readonly LinePage[]): Uint8Array => tiffWriter.wrap(pages.map(forTiff));
