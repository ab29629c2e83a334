import { fromGrayCode, mergeBitPlanes } from '../jbig/bit-planes.ts';
import { decodeJbigPlanes } from '../jbig/decode.ts';
import { BrokenRule } from '../formats/rule.ts';
import { COLOUR_DPI, type IndexedRaster, type LabRaster, type PrimariesRaster } from '../raster/raster.ts';
import type { T43Header } from './header.ts';
import { readT43Layout, type T43Layout } from './layout.ts';
import { coloursOfTable } from './palette-table.ts';
import { findSampleFrom } from './samples.ts';

export type T43Raster = IndexedRaster | LabRaster | PrimariesRaster;

export interface DecodedT43 {
  /** A palette comes as CIELAB under D50. Continuous tone keeps its samples, and names their space. */
  readonly raster: T43Raster;
  readonly header: T43Header;
  readonly bytesRead: number;
}

export function decodeT43Raster({ data, header, jbig }: T43Layout): T43Raster {
  const { resolution, imageType, depths, space } = header;
  const { width, height } = jbig.header;
  const page = { width, height, dpi: resolution > 0 ? { x: resolution, y: resolution } : COLOUR_DPI };
  const bitPlanes = decodeJbigPlanes(data, jbig);
  if (header.palette) {
    const palette = coloursOfTable(header.palette, space);
    const indices = mergeBitPlanes(bitPlanes);
    const stray = palette.length < 2 ** depths[0] ? findSampleFrom(indices, palette.length) : -1;
    if (stray < 0) return { kind: 'indexed', ...page, data: indices, palette };
    const y = Math.floor(stray / width);
    const stripe = jbig.stripes.find(({ top }) => y < top + jbig.header.stripeHeight);
    const message = `line ${y + 1} uses index ${indices[stray]}, but the palette has ${palette.length} entries`;
    throw new BrokenRule('T.43 6.2.2', message, stripe?.segment.offset ?? jbig.start);
  }
  if (imageType === 'rgb' || imageType === 'cmy' || imageType === 'cmyk') {
    return { kind: 'primaries', ...page, primaries: imageType, data: mergeBitPlanes(bitPlanes) as Uint8Array };
  }
  const planes = depths.map((depth) => mergeBitPlanes(fromGrayCode(bitPlanes.splice(0, depth))));
  return { kind: 'lab', ...page, planes, depths, space };
}

/** Decodes a T.43 stream in either bit order. */
export function decodeT43(data: Uint8Array): DecodedT43 {
  const layout = readT43Layout(data);
  return { raster: decodeT43Raster(layout), header: layout.header, bytesRead: layout.end };
}
