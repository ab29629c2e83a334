import { HuefaxError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { createBitmap, strideOf, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';

/** For one page. A few bytes can name a layer, and each layer can be as large as the page. */
export const LAYER_LIMITS = {
  /** Inks and foregrounds. Each is a mask of the whole page. */
  overlays: 256,
  /** Layers in all stripes together; or IFDs and strips. */
  parts: 16_384,
  /** Each has JBIG2's own limits besides. */
  jbig2Strips: 256,
  /** Of all masks, both as they are coded and as the size of the page. */
  maskBytes: LIMITS.pixels,
  /** How many times over the pictures may cover the page, counting a small page as `leastPixels`. */
  cover: { times: 16, leastPixels: 1_000_000 },
} as const;

export function checkLayerCount(count: number, limit: 'overlays' | 'parts' | 'jbig2Strips'): void {
  if (count <= LAYER_LIMITS[limit]) return;
  const things = { overlays: 'inks', parts: 'pieces of layers', jbig2Strips: 'JBIG2 strips' }[limit];
  throw new HuefaxError('limit', `a page has more ${things} than the limit of ${LAYER_LIMITS[limit]}`);
}

/** What decoding a page's layers may still take. Each is paid for before it is made. */
export class LayerBudget {
  private maskBytes: number = LAYER_LIMITS.maskBytes;
  private picturePixels: number;

  constructor({ width, height }: Size) {
    const { times, leastPixels } = LAYER_LIMITS.cover;
    this.picturePixels = Math.min(2 * LIMITS.pixels, times * Math.max(leastPixels, width * height));
  }

  spendOnMask({ width, height }: Size, count = 1): void {
    this.maskBytes -= strideOf(width) * height * count;
    if (this.maskBytes >= 0) return;
    throw new HuefaxError('limit', `the masks of a page take more than the limit of ${LIMITS.pixels / 1e6} MB`);
  }

  createMask(size: Size): Bitmap {
    this.spendOnMask(size);
    return createBitmap(size.width, size.height);
  }

  /** `covered` is in page pixels. */
  spendOnPicture(covered: Size): void {
    this.picturePixels -= covered.width * covered.height;
    if (this.picturePixels >= 0) return;
    throw new HuefaxError('limit', 'the pictures of a page cover it more often than the limit allows');
  }
}
