import { HuefaxError } from '../../errors.ts';
import { encodeJbig2Pages } from '../../jbig2/encode/index.ts';
import type { BilevelRaster, Raster } from '../../raster/raster.ts';
import type { CodedPage } from '../container.ts';
import type { CodingOptions } from '../options.ts';

export function bilevelFor(raster: Raster, { coding }: CodingOptions): BilevelRaster {
  if (raster.kind === 'bilevel') return raster;
  throw new HuefaxError('usage', `${coding.toUpperCase()} holds only black and white: convert the page first`);
}

/** Black-and-white pages as embedded streams with no end of page, which share their dictionaries. */
export function codeJbig2Pages(rasters: readonly Raster[], options: CodingOptions): CodedPage[] {
  if (rasters.length === 0) return [];
  const bitmaps = rasters.map((raster) => bilevelFor(raster, options));
  const { globals, pages } = encodeJbig2Pages(bitmaps, options);
  const shared = globals.length > 0 ? { shared: globals } : {};
  return rasters.map(({ width, height, dpi }, i) => ({
    width,
    height,
    dpi,
    coding: 'jbig2',
    data: pages[i],
    ...shared,
  }));
}
