import type { Resolution, Size } from '../../codec/raster/raster.ts';

export const PER_INCH = 1;
export const PER_CENTIMETRE = 2.54;
export const PER_METRE = 0.0254;

const USUAL_DPI = [72, 75, 96, 98, 100, 150, 196, 200, 204, 240, 300, 391, 400, 408, 600, 1200];

/** Undoes the rounding of a stored resolution, which is known only to within `doubt`: 199.9996 was 200. */
export function snapDpi(dpi: number, doubt: number): number {
  const meant = [...USUAL_DPI, Math.round(dpi)].find((whole) => whole > 0 && Math.abs(whole - dpi) <= doubt);
  return meant ?? Number(dpi.toPrecision(6));
}

/** From pixels a unit. `step` is the least difference that the file could have stored. */
export function statedDpi(x: number, y: number, unit: number, step: number): Resolution | undefined {
  if (![x, y].every((value) => Number.isFinite(value) && value > 0)) return undefined;
  const doubt = Math.max(0.02, unit === PER_INCH ? 0 : step * unit * 0.8);
  return { x: snapDpi(x * unit, doubt), y: snapDpi(y * unit, doubt) };
}

/** The resolution of a page once it is stretched from one size to another. */
export function stretchedDpi(dpi: Resolution, from: Size, to: Size): Resolution {
  const scaled = (value: number, before: number, after: number): number =>
    before === after ? value : (value * after) / before;
  return { x: scaled(dpi.x, from.width, to.width), y: scaled(dpi.y, from.height, to.height) };
}

export function isSameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}
