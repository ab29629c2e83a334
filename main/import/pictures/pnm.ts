import type { StoredPage } from '../../../codec/formats/container.ts';
import { unpackBitmap } from '../../../codec/raster/bitmap.ts';
import type { Raster, Size } from '../../../codec/raster/raster.ts';
import { isSameSize } from '../resolution.ts';
import type { SampledPage } from '../source-of.ts';
import { stretchRaster } from './picture.ts';

async function stretched(raster: Raster, size: Size): Promise<Raster> {
  if (raster.kind === 'grey' || raster.kind === 'rgb') return stretchRaster(raster, size);
  if (raster.kind !== 'bilevel' || isSameSize(raster, size)) return raster;
  const { width, height, dpi } = raster;
  return stretchRaster({ kind: 'grey', width, height, dpi, data: unpackBitmap(raster, 255, 0) }, size);
}

/** The codec reads PNM, but it is an ordinary picture: it comes at the size that is asked for. */
export function pnmPage(page: StoredPage): SampledPage {
  return {
    ...page,
    decode: async (size = page) => ({ raster: await stretched(page.decode().raster, size), repairedLines: 0 }),
  };
}
