import type { Resolution } from '../../codec/raster/raster.ts';
import { WIDTHS_AT } from '../../codec/t4/options.ts';

export interface Paper {
  readonly id: string;
  readonly label: string;
  /** In inches, upright. */
  readonly width: number;
  readonly height: number;
  /** Pixels in a scan line at 200 dpi (T.4 clause 2). */
  readonly lineWidth: number;
}

const MM = 1 / 25.4;

export const FAX_WIDTHS = WIDTHS_AT[200];

export const A4: Paper = { id: 'a4', label: 'A4', width: 210 * MM, height: 297 * MM, lineWidth: 1728 };
export const LETTER: Paper = { id: 'letter', label: 'Letter', width: 8.5, height: 11, lineWidth: 1728 };
export const LEGAL: Paper = { id: 'legal', label: 'Legal', width: 8.5, height: 14, lineWidth: 1728 };

/** The papers that a page is matched to when none is named. */
export const COMMON_PAPERS: readonly Paper[] = [
  A4,
  LETTER,
  LEGAL,
  { id: 'b4', label: 'B4', width: 250 * MM, height: 353 * MM, lineWidth: 2048 },
  { id: 'jis-b4', label: 'B4 (Japanese)', width: 257 * MM, height: 364 * MM, lineWidth: 2048 },
  { id: 'a3', label: 'A3', width: 297 * MM, height: 420 * MM, lineWidth: 2432 },
  { id: 'ledger', label: 'Ledger', width: 11, height: 17, lineWidth: 2432 },
];

export const PAPERS: readonly Paper[] = [
  ...COMMON_PAPERS,
  { id: 'a5', label: 'A5', width: 148 * MM, height: 210 * MM, lineWidth: 1728 },
  { id: 'b5', label: 'B5', width: 176 * MM, height: 250 * MM, lineWidth: 1728 },
];

/** The choices that are a rule rather than a size. */
export const PAPER_RULES = [
  { id: 'nearest', label: 'Nearest' },
  { id: 'narrow', label: 'Nearest of A4, Letter and Legal' },
  { id: 'keep', label: 'Keep the pixels as they are' },
] as const;

export type PaperChoice = Paper | (typeof PAPER_RULES)[number]['id'];

/** Metric and inch resolutions, such as 204 x 196 and 200 x 200, count as the same (RFC 3949 2.2.2). */
const SAME_RESOLUTION = 0.025;

const near = (a: number, b: number): boolean => Math.abs(a / b - 1) <= SAME_RESOLUTION;

export const sameResolution = (a: Resolution, b: Resolution): boolean => near(a.x, b.x) && near(a.y, b.y);

/** Pixels in a scan line at `dpiX`, for a line of `lineWidth` at 200 dpi. */
export function lineWidthAt(lineWidth: number, dpiX: number): number {
  const inchBased = Math.round(dpiX / 100) * 100;
  return Math.max(1, Math.round((lineWidth * (near(dpiX, inchBased) ? inchBased : dpiX)) / 200));
}
