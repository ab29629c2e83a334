import type { Resolution } from '../../../codec/raster/raster.ts';
import type { BitName } from './bits.ts';

export interface LineResolution {
  readonly dpi: Resolution;
  /** The same pixels by the millimetre, where T.4 has that. Bit 44 of a DCS tells the two apart. */
  readonly metric?: Resolution;
  /** A DIS offers it, and a DCS selects it, with all of these. */
  readonly bits: readonly BitName[];
}

/** Finest first. */
export const BILEVEL_RESOLUTIONS: readonly LineResolution[] = [
  { dpi: { x: 1200, y: 1200 }, bits: ['dpi1200'] },
  { dpi: { x: 600, y: 1200 }, bits: ['dpi600x1200'] },
  { dpi: { x: 600, y: 600 }, bits: ['dpi600'] },
  { dpi: { x: 400, y: 800 }, bits: ['dpi400x800'] },
  { dpi: { x: 300, y: 600 }, bits: ['dpi300x600'] },
  { dpi: { x: 400, y: 400 }, metric: { x: 408, y: 391 }, bits: ['dpi400'] },
  { dpi: { x: 300, y: 300 }, bits: ['dpi300'] },
  { dpi: { x: 200, y: 400 }, metric: { x: 204, y: 391 }, bits: ['superfine'] },
  { dpi: { x: 200, y: 200 }, metric: { x: 204, y: 196 }, bits: ['fine'] },
  { dpi: { x: 200, y: 100 }, metric: { x: 204, y: 98 }, bits: [] },
];

/** Of grey and colour, finest first. Every such machine has 200 dpi. */
export const TONE_RESOLUTIONS: readonly LineResolution[] = [
  { dpi: { x: 1200, y: 1200 }, bits: ['dpi1200', 'colour1200'] },
  { dpi: { x: 600, y: 600 }, bits: ['dpi600', 'colour600'] },
  { dpi: { x: 400, y: 400 }, bits: ['dpi400', 'colour300Or400'] },
  { dpi: { x: 300, y: 300 }, bits: ['dpi300', 'colour300Or400'] },
  { dpi: { x: 200, y: 200 }, bits: ['fine'] },
  { dpi: { x: 100, y: 100 }, bits: ['colour100'] },
];

const WIDTHS_AT_100 = [864, 1024, 1216];

const hundreds = (dpi: number): number => Math.round(dpi / 100);

/** Pixels across paper 0, 1 or 2 (T.4 2). */
export const widthOf = (paper: number, dpi: Resolution): number => WIDTHS_AT_100[paper] * hundreds(dpi.x);

/** The narrowest paper that holds so many pixels, or else the widest. */
export function paperOf(width: number, dpi: Resolution): number {
  const paper = WIDTHS_AT_100.findIndex((_, candidate) => widthOf(candidate, dpi) >= width);
  return paper < 0 ? WIDTHS_AT_100.length - 1 : paper;
}

/** 196 counts as 200, and 391 as 400. */
export const isNoFinerThan = (a: Resolution, b: Resolution): boolean =>
  hundreds(a.x) <= hundreds(b.x) && hundreds(a.y) <= hundreds(b.y);

export const isSameResolution = (a: Resolution | undefined, b: Resolution): boolean => a?.x === b.x && a.y === b.y;
