import type { Size } from '../../raster/raster.ts';
import type { PageDimensions } from './model.ts';

export const BMU_AN_INCH = 1200;

export interface Group4Paper {
  readonly name: string;
  /** In BMU. */
  readonly width: number;
  readonly height: number;
  /** Pels in a line at 200 dpi. These are Group 3's widths, standing in for the tables of T.563. */
  readonly line: number;
}

export const A4: Group4Paper = { name: 'ISO A4', width: 9920, height: 14030, line: 1728 };

/** Table 3. The first of each line width is the one that a page of variable length gets. */
export const GROUP4_PAPERS: readonly Group4Paper[] = [
  A4,
  { name: 'North American letter', width: 10200, height: 13200, line: 1728 },
  { name: 'North American legal', width: 10200, height: 16800, line: 1728 },
  { name: 'Japanese letter', width: 8598, height: 12141, line: 1728 },
  { name: 'ISO B4', width: 11811, height: 16677, line: 2048 },
  { name: 'Japanese legal', width: 12141, height: 17196, line: 2048 },
  { name: 'ISO A3', width: 14030, height: 19840, line: 2432 },
  { name: 'North American ledger', width: 13200, height: 20400, line: 2432 },
];

export const lineWidthOf = ({ line }: Group4Paper, dpi: number): number => Math.round((line * dpi) / 200);

/** How far pels may miss a paper's edge, in BMU: one pel, and the 3 BMU by which Table 3 rounds A3 down. */
export const slackAt = (dpi: number): number => BMU_AN_INCH / dpi + 3;

/** A variable length is arbitrary (Table 1, note 2), and whoever takes a paper takes it so (Table 3, note 2). */
export function fitsPaper(page: PageDimensions, paper: Size): boolean {
  return page.width === paper.width && (page.variable || page.height === paper.height);
}

export function paperOf(dimensions: PageDimensions): Group4Paper | undefined {
  const fitting = GROUP4_PAPERS.filter((paper) => fitsPaper(dimensions, paper));
  return fitting.find(({ height }) => height === dimensions.height) ?? fitting.at(0);
}

const leastBy = (papers: readonly Group4Paper[], cost: (paper: Group4Paper) => number): Group4Paper =>
  papers.reduce((best, paper) => (cost(paper) < cost(best) ? paper : best));

/** The smallest paper that holds a size in BMU; else the nearest that is wide enough; else the nearest. */
export function paperFor({ width, height }: Size, slack = 0): Group4Paper {
  const wideEnough = GROUP4_PAPERS.filter((paper) => paper.width + slack >= width);
  const holding = wideEnough.filter((paper) => paper.height + slack >= height);
  if (holding.length > 0) return leastBy(holding, (paper) => paper.width * paper.height);
  const distance = (paper: Group4Paper): number => Math.hypot(paper.width - width, paper.height - height);
  return leastBy(wideEnough.length > 0 ? wideEnough : GROUP4_PAPERS, distance);
}

/** The page for a picture of this many pels. Its length is fixed only where the picture has the paper's height. */
export function dimensionsFor(pels: Size, dpi: number): PageDimensions {
  const size = { width: (pels.width * BMU_AN_INCH) / dpi, height: (pels.height * BMU_AN_INCH) / dpi };
  const slack = slackAt(dpi);
  const hasItsHeight = ({ height }: Group4Paper): boolean => Math.abs(height - size.height) <= slack;
  const ofThisLine = GROUP4_PAPERS.filter((paper) => lineWidthOf(paper, dpi) === pels.width);
  const paper = ofThisLine.find(hasItsHeight) ?? ofThisLine.at(0) ?? paperFor(size, slack);
  return { width: paper.width, height: paper.height, variable: !hasItsHeight(paper) };
}

export function describeDimensions(dimensions: PageDimensions): string {
  const { width, height, variable } = dimensions;
  return `${paperOf(dimensions)?.name ?? `${width} x ${height} BMU`}${variable ? ' of variable length' : ''}`;
}
