import { HuefaxError } from '../../errors.ts';
import { t43Content, t85Content } from './content-jbig.ts';
import { jpegContent } from './content-jpeg.ts';
import { t6Content } from './content-t6.ts';
import type { Content, ContentCodec } from './content.ts';
import { CODING_TYPE, type LayoutRoot, type PageDimensions, type T503Page } from './model.ts';
import { A4, lineWidthOf, paperFor, paperOf } from './paper.ts';
import { BASIC_DENSITY, BASIC_DPI, CODING_TYPES, densityOf, describeCodingType, type Group4Coding } from './values.ts';

export const CONTENT_CODECS: Readonly<Record<Group4Coding, ContentCodec>> = {
  mmr: t6Content,
  jbig: t85Content,
  jpeg: jpegContent,
  t43: t43Content,
};

/** A page with the root's defaults, and then the standard's, filled in (Tables 3 to 6). */
export interface ResolvedPage extends T503Page {
  readonly dimensions: PageDimensions;
  readonly density: number;
  /** Whether the page or the root gave the density. */
  readonly statesDensity: boolean;
  readonly codingType: string;
  /** Undefined where T.503 does not have the coding type. */
  readonly coding: Group4Coding | undefined;
  readonly pelsPerLine: number;
}

export function resolvePage(page: T503Page, root: LayoutRoot | undefined): ResolvedPage {
  const defaults = root?.defaults ?? {};
  const dimensions = page.dimensions ?? defaults.dimensions ?? { width: A4.width, height: A4.height, variable: false };
  const stated = page.density ?? defaults.density;
  const density = stated ?? BASIC_DENSITY;
  const { codingType = CODING_TYPE.t6, pelsPerLine } = page.content;
  const paper = paperOf(dimensions) ?? paperFor(dimensions);
  return {
    ...defaults,
    ...page,
    dimensions,
    density,
    statesDensity: stated !== undefined,
    codingType,
    coding: CODING_TYPES.get(codingType)?.coding,
    pelsPerLine: pelsPerLine ?? lineWidthOf(paper, densityOf(density)?.dpi ?? BASIC_DPI),
  };
}

export function openContent({ coding, codingType, content, pelsPerLine }: ResolvedPage): Content {
  if (coding) return CONTENT_CODECS[coding].open(content.data, pelsPerLine);
  throw new HuefaxError('unsupported', `its type of coding is ${describeCodingType(codingType)}, which T.503 lacks`, 0);
}

/** The result, or the error that Huefax gave instead. */
export function attempt<Result>(action: () => Result): Result | HuefaxError {
  try {
    return action();
  } catch (error) {
    if (error instanceof HuefaxError) return error;
    throw error;
  }
}
