import type { Resolution } from '../../raster/raster.ts';

/** Those of colour fax. 600 and 1200 came after RFC 3949. */
export const LAYER_RESOLUTIONS: readonly number[] = [100, 200, 300, 400, 600, 1200];

const COARSEST = 16;

/**
 * By what whole numbers a picture may be coarser than its page, rising from 1; undefined where any will do. In fax each
 * layer has a fax resolution that divides the page's (RFC 3949 8.1.1). A page that has none itself need only be divided.
 * A fax writer enlarges any other picture to the nearest of these, at a cost in bytes.
 */
export function allowedReductions(container: string, dpi: Resolution): readonly number[] | undefined {
  if (container === 'pdf') return undefined;
  const figure = Math.round(dpi.x);
  const divisors = Array.from({ length: COARSEST }, (_, i) => i + 1).filter((by) => figure % by === 0);
  const isFax = LAYER_RESOLUTIONS.includes(figure);
  return divisors.filter((by) => !isFax || LAYER_RESOLUTIONS.includes(figure / by));
}
