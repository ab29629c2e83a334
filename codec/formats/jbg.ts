import { HuefaxError } from '../errors.ts';
import { fromGrayCode, mergeBitPlanes } from '../jbig/bit-planes.ts';
import { checkJbigSize, decodeJbigPlanes } from '../jbig/decode.ts';
import { encodeJbig } from '../jbig/encode.ts';
import { headerLengthOf, OPTION, readJbigHeader, type JbigHeader } from '../jbig/header.ts';
import { readJbigLayout } from '../jbig/layout.ts';
import { findMarker, MARKER } from '../jbig/segments.ts';
import { jbigStructure } from '../jbig/structure.ts';
import type { Bitmap } from '../raster/bitmap.ts';
import { bilevelRaster, FINE_DPI, type Raster } from '../raster/raster.ts';
import type { ContainerWriter, StoredDocument, StoredPage } from './container.ts';

/** Far beyond any page, yet below what the first bytes of an icon or a font would mean. */
const BELIEVABLE_SIDE = 2 ** 24;
const BELIEVABLE_LAYERS = 24;

function isBelievable({ lastLayer, width, height, options }: JbigHeader): boolean {
  const heightFits = height < BELIEVABLE_SIDE || (options & OPTION.VLENGTH) !== 0;
  return lastLayer < BELIEVABLE_LAYERS && width < BELIEVABLE_SIDE && heightFits;
}

/**
 * JBIG has no magic number, so this judges the header and the first marker: ask it after the formats that have one.
 * True of progressive files too, which `readJbg` then refuses by name.
 */
export function isJbig(data: Uint8Array): boolean {
  let header: JbigHeader;
  try {
    header = readJbigHeader(data);
  } catch (error) {
    if (error instanceof HuefaxError) return false;
    throw error;
  }
  if (!isBelievable(header)) return false;
  const marker = findMarker(data, headerLengthOf(header));
  return marker < 0 || (data[marker + 1] >= MARKER.SDNORM && data[marker + 1] <= MARKER.COMMENT);
}

/** Several planes are a Gray-coded lightness, as JBIG-KIT makes them of a PGM file. The file states no resolution. */
function rasterOf(planes: Bitmap[]): Raster {
  if (planes.length === 1) return bilevelRaster(planes[0], FINE_DPI);
  const [{ width, height }] = planes;
  const highest = planes.slice(0, 8);
  const data = mergeBitPlanes(fromGrayCode(highest)) as Uint8Array;
  const scale = 255 / (2 ** highest.length - 1);
  if (scale > 1) for (let i = 0; i < data.length; i++) data[i] = data[i] * scale + 0.5;
  return { kind: 'grey', width, height, dpi: FINE_DPI, data };
}

export function readJbg(data: Uint8Array): StoredDocument {
  const layout = readJbigLayout(data);
  checkJbigSize(layout.header);
  const { width, height, planeCount } = layout.header;
  const page: StoredPage = {
    width,
    height,
    dpi: undefined,
    coding: 'jbig',
    colour: planeCount === 1 ? 'bw' : 'grey',
    bytes: layout.end,
    decode: () => ({ raster: rasterOf(decodeJbigPlanes(data, layout)), repairedLines: 0 }),
  };
  return { pages: [page], structure: () => jbigStructure(data, layout) };
}

export const jbgWriter: ContainerWriter = {
  code(raster) {
    if (raster.kind !== 'bilevel') throw new HuefaxError('usage', 'a T.85 file holds only black and white');
    const { width, height, dpi } = raster;
    return { width, height, dpi, coding: 'jbig', data: encodeJbig([raster]) };
  },
  wrap(pages) {
    if (pages.length !== 1) throw new HuefaxError('usage', `a JBIG file holds one page, not ${pages.length}`);
    return pages[0].data;
  },
};
