import type { Resolution, Size } from '../../codec/raster/raster.ts';
import { turnResolution, turnSize } from '../../codec/raster/turn.ts';
import type { Note } from '../engine/engine.ts';
import type { SourcePage } from '../import/source.ts';
import { A4, COMMON_PAPERS, FAX_WIDTHS, LEGAL, LETTER, lineWidthAt, sameResolution } from './paper.ts';
import type { Paper, PaperChoice } from './paper.ts';

export interface LayoutRules {
  readonly paper: PaperChoice;
  /** What the person asked for, if anything. */
  readonly dpi: Resolution | undefined;
  /** What the person says that the input's resolution is. */
  readonly inputDpi: Resolution | undefined;
  readonly defaultDpi: Resolution;
  /** The fax resolutions of the coding. */
  readonly resolutions: readonly Resolution[];
  /** Which resolutions the file can state at all. */
  readonly allowed: 'any' | 'square' | 'listed';
}

/** What a person's edits ask of the layout. Lengths are in inches. */
export interface Fitting {
  /** The pixels that are left after correcting and cropping. */
  readonly shape?: Size & { readonly corrected: boolean };
  readonly margin?: number;
  /** Kept clear above the page, and above its margin. */
  readonly header?: number;
}

/** White added around the content, in pixels, before it goes on the sheet. */
export interface Frame {
  readonly width: number;
  readonly top: number;
  readonly bottom: number;
}

/** Where a page goes on its sheet. Nothing is ever cut off: `content` is never larger than `sheet`. */
export interface Layout {
  /** Quarter turns clockwise, on top of the person's own, that stand a landscape page upright. */
  readonly turnsToFit: number;
  readonly content: Size;
  readonly sheet: Size;
  readonly frame?: Frame;
  readonly dpi: Resolution;
  readonly notes: readonly Note[];
}

/** A page's pixels with the resolution that we take them to have. */
interface Measured extends Size {
  readonly dpi: Resolution;
  /** False where the size is only a guess, so that the page may be scaled freely. */
  readonly known: boolean;
}

/** Cameras and screens write 72 or 96 whatever they saw. The coarsest fax has 98 lines an inch. */
const LOWEST_BELIEVABLE_DPI = 97;
const SHORTEST_INCHES = 0.5;
const LONGEST_SHORT_SIDE_INCHES = 48;
/** A strip such as a till roll keeps its size up to a metre; many machines cut off what is longer. */
const LONGEST_STRIP_INCHES = 1000 / 25.4;
const NOTICEABLY_SHRUNK = 0.97;
const ANTICLOCKWISE = 3;
const FAX_DENSITIES = [100, 200, 240, 300, 400, 600, 1200];

const inchesOf = ({ width, height, dpi }: Measured): Size => ({ width: width / dpi.x, height: height / dpi.y });
const pixels = (count: number): number => Math.max(1, Math.round(count));
const scaleToFit = (page: Size, area: Size): number => Math.min(area.width / page.width, area.height / page.height);

export function isBelievable({ width, height }: Size, dpi: Resolution): boolean {
  const sides = [width / dpi.x, height / dpi.y];
  return (
    Math.max(dpi.x, dpi.y) >= LOWEST_BELIEVABLE_DPI &&
    Math.max(...sides) >= SHORTEST_INCHES &&
    Math.min(...sides) <= LONGEST_SHORT_SIDE_INCHES
  );
}

function measure(page: SourcePage, rules: LayoutRules): Measured {
  const { width, height, dpi } = page;
  if (rules.inputDpi && !page.scalable) return { width, height, dpi: rules.inputDpi, known: true };
  if (dpi && isBelievable(page, dpi)) return { width, height, dpi, known: true };
  if (FAX_WIDTHS.includes(width)) return { width, height, dpi: rules.defaultDpi, known: true };
  // The multiples are also the widths of many cameras' pictures, so only black-and-white pages are taken for faxes.
  const finer = rules.resolutions.find(
    ({ x, y }) => x === y && FAX_WIDTHS.some((lineWidth) => lineWidthAt(lineWidth, x) === width),
  );
  if (finer && page.colour === 'bw') return { width, height, dpi: finer, known: true };
  const x = pixels(width / (typeof rules.paper === 'string' ? A4 : rules.paper).width);
  return { width, height, dpi: { x, y: dpi ? (x * dpi.y) / dpi.x : x }, known: false };
}

/** The resolution that a page is taken to have when it is kept as it is. */
export function assumedResolution(page: SourcePage, rules: LayoutRules): Resolution {
  return measure(page, rules).dpi;
}

function unpadded(content: Size, dpi: Resolution): Layout {
  const size = { width: content.width, height: content.height };
  return { turnsToFit: 0, content: size, sheet: size, dpi, notes: [] };
}

function nearestOf(resolutions: readonly Resolution[], dpi: Resolution): Resolution {
  const distance = ({ x, y }: Resolution): number => Math.abs(x - dpi.x) + Math.abs(y - dpi.y);
  return resolutions.reduce((nearest, other) => (distance(other) < distance(nearest) ? other : nearest));
}

function nearestAllowed(dpi: Resolution, { allowed, resolutions }: LayoutRules): Resolution {
  if (allowed === 'any') return dpi;
  const finer = pixels(Math.max(dpi.x, dpi.y));
  const listed = nearestOf(resolutions, { x: finer, y: finer });
  return allowed === 'listed' || (dpi.x !== dpi.y && sameResolution(dpi, listed)) ? listed : { x: finer, y: finer };
}

function keepPixels(page: Measured, rules: LayoutRules): Layout {
  const dpi = rules.dpi ?? nearestAllowed(page.dpi, rules);
  const keepsItsShape = !rules.dpi && sameResolution(page.dpi, { x: page.dpi.y, y: page.dpi.x });
  if (sameResolution(page.dpi, dpi)) return unpadded(page, dpi);
  if (keepsItsShape) {
    const text = `This file cannot state ${Math.round(page.dpi.x)} dpi, so the page will print at another size, as ${dpi.x} dpi.`;
    return { ...unpadded(page, dpi), notes: [{ kind: 'nonstandard', text }] };
  }
  const { width, height } = inchesOf(page);
  return unpadded({ width: pixels(width * dpi.x), height: pixels(height * dpi.y) }, dpi);
}

/** A page that is already a fax keeps its length, and its pixels too unless another resolution is required. */
function asExistingFax(page: Measured, { paper, dpi, defaultDpi, resolutions }: LayoutRules): Layout | undefined {
  const lineWidth = FAX_WIDTHS.find((width) => lineWidthAt(width, page.dpi.x) === page.width);
  const isFaxResolution = FAX_DENSITIES.some((x) =>
    FAX_DENSITIES.some((y) => y >= x / 2 && y <= x * 2 && sameResolution(page.dpi, { x, y })),
  );
  if (lineWidth === undefined || !isFaxResolution) return undefined;
  if (paper !== 'nearest' && lineWidth !== (typeof paper === 'string' ? A4 : paper).lineWidth) return undefined;

  const nearest = nearestOf(resolutions, page.dpi);
  const target = dpi ?? (sameResolution(page.dpi, nearest) ? nearest : defaultDpi);
  const nominal = (dotsAnInch: number): number => lineWidthAt(A4.lineWidth, dotsAnInch);
  const height = pixels((page.height * nominal(target.y)) / nominal(page.dpi.y));
  return unpadded({ width: lineWidthAt(lineWidth, target.x), height }, target);
}

function nearestPaper(page: Size, known: boolean, narrow: boolean): Paper {
  const best = (papers: readonly Paper[], distance: (paper: Paper) => number): Paper =>
    papers.reduce((nearest, paper) => (distance(paper) < distance(nearest) ? paper : nearest));
  const byShape = (paper: Paper): number => Math.abs(page.height / page.width - paper.height / paper.width);
  if (known && page.width <= A4.width && page.height <= LETTER.height) return best([A4, LETTER], byShape);
  if (!known || narrow || page.width <= LEGAL.width) {
    const fitting = [LETTER, A4, LEGAL].find((paper) => scaleToFit(page, paper) >= NOTICEABLY_SHRUNK);
    const nearest = best([A4, LETTER, LEGAL], byShape);
    return known && fitting && nearest === LEGAL ? fitting : nearest;
  }
  return best(COMMON_PAPERS, (paper) => Math.abs(paper.width - page.width) + Math.abs(paper.height - page.height));
}

/** The sheet grows, so that the page keeps every pixel. */
function withRoom(layout: Layout, { margin = 0, header = 0 }: Fitting): Layout {
  if (margin + header === 0) return layout;
  const { content, dpi } = layout;
  const [top, bottom] = [Math.round((margin + header) * dpi.y), Math.round(margin * dpi.y)];
  const width = content.width + 2 * Math.round(margin * dpi.x);
  return { ...layout, sheet: { width, height: top + content.height + bottom }, frame: { width, top, bottom } };
}

function fitToPaper(page: Measured, rules: LayoutRules, { margin = 0, header = 0 }: Fitting): Layout {
  const named = typeof rules.paper === 'string' ? undefined : rules.paper;
  const asItCame = inchesOf(page);
  const fitsAsItIs = page.known && !named && asItCame.width <= LETTER.width;
  const turnsToFit = asItCame.width > asItCame.height && !fitsAsItIs ? ANTICLOCKWISE : 0;
  const size = turnSize(asItCame, turnsToFit);
  const paper = named ?? nearestPaper(size, page.known, rules.paper === 'narrow');
  const dpi = rules.dpi ?? rules.defaultDpi;

  const lineWidth = lineWidthAt(paper.lineWidth, dpi.x);
  const isStrip = !named && turnsToFit === 0 && paper === LEGAL && size.height * NOTICEABLY_SHRUNK > LEGAL.height;
  const area = {
    width: Math.min(paper.width, lineWidth / dpi.x) - 2 * margin,
    height: (isStrip ? LONGEST_STRIP_INCHES : paper.height) - 2 * margin - header,
  };
  const scale = Math.min(scaleToFit(size, area), page.known && !named ? 1 : Infinity);
  const content = {
    width: Math.min(lineWidth, pixels(size.width * scale * dpi.x)),
    height: pixels(size.height * scale * dpi.y),
  };

  const notes: Note[] = [];
  if (turnsToFit !== 0) notes.push({ kind: 'turned', text: 'The page is landscape, so it goes on its side.' });
  if (page.known && scale < NOTICEABLY_SHRUNK * (1 - header / paper.height)) {
    notes.push({ kind: 'shrunk', text: `The page is reduced to ${Math.round(scale * 100)} % to fit ${paper.label}.` });
  }
  const [top, bottom] = [Math.floor((margin + header) * dpi.y), Math.floor(margin * dpi.y)];
  const sheet = { width: lineWidth, height: Math.max(top + content.height + bottom, pixels(paper.height * dpi.y)) };
  return { turnsToFit, content, sheet, dpi, notes, ...(top > 0 && { frame: { width: lineWidth, top, bottom } }) };
}

/** `turns` are the person's own, clockwise. */
export function layOut(source: SourcePage, turns: number, rules: LayoutRules, fitting: Fitting = {}): Layout {
  const { dpi, known } = measure(source, rules);
  const { shape, margin = 0 } = fitting;
  const page = {
    ...turnSize(shape ?? source, turns),
    dpi: turnResolution(dpi, turns),
    known: known && !shape?.corrected,
  };
  if (rules.paper === 'keep') return withRoom(keepPixels(page, rules), fitting);
  const existing = page.known && margin === 0 ? asExistingFax(page, rules) : undefined;
  return existing ? withRoom(existing, fitting) : fitToPaper(page, rules, fitting);
}

/** The page's true proportions, with square pixels, at most `longSide` long. */
export function thumbnailSize({ width, height, dpi }: SourcePage, longSide: number): Size {
  const size = { width: width / (dpi?.x ?? 1), height: height / (dpi?.y ?? 1) };
  const scale = longSide / Math.max(size.width, size.height);
  return { width: pixels(size.width * scale), height: pixels(size.height * scale) };
}
