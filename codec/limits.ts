import { HuefaxError } from './errors.ts';

/** Set above what people really bring: A3 at 1200 dpi is 289 million pixels. */
export const LIMITS = {
  pixels: 400_000_000,
  side: 200_000,
  pages: 10_000,
} as const;

/** Call before allocating for dimensions that came from a file. */
export function checkDimensions(width: number, height: number): void {
  if (!Number.isInteger(width) || !Number.isInteger(height) || width < 1 || height < 1) {
    throw new HuefaxError('corrupt', `the page is said to be ${width} x ${height} pixels`);
  }
  if (Math.max(width, height) > LIMITS.side || width * height > LIMITS.pixels) {
    throw new HuefaxError(
      'limit',
      `the page is ${width} x ${height} pixels; the limit is ${LIMITS.side} a side and ${LIMITS.pixels / 1e6} million in all`,
    );
  }
}

export function checkPageCount(count: number): void {
  if (count > LIMITS.pages) throw new HuefaxError('limit', `there are more pages than the limit of ${LIMITS.pages}`);
}
