import { HuefaxError } from '../../errors.ts';
import { COLOUR_DPI, type Resolution } from '../../raster/raster.ts';
import type { DecodedPage, StoredDocument, StoredPage, StructureNode } from '../container.ts';
import type { ColourMode } from '../options.ts';
import { tagName, type Element } from './ber.ts';
import type { Content } from './content.ts';
import { parseT503 } from './decode.ts';
import { ContentPlace } from './offsets.ts';
import { attempt, openContent, resolvePage, type ResolvedPage } from './page.ts';
import { A4, BMU_AN_INCH, lineWidthOf, paperOf } from './paper.ts';
import { BASIC_BITS, densityOf, depthOf, describeCodingType, isColourCoding } from './values.ts';

/** A machine sends a page in thousands of pieces, which nobody wants listed. */
const MOST_PIECES_SHOWN = 16;

interface OpenPage {
  readonly stored: StoredPage;
  structure(): StructureNode[];
}

/**
 * Pages come whole: neither discarded pels nor the page's dimensions crop them. A page whose content is damaged
 * shows the size of its paper, and fails only when it is decoded, so that the others still open.
 */
export function readT503(data: Uint8Array): StoredDocument {
  const { document, elements, contents } = parseT503(data);
  const pages = document.pages.map((page, i) => openPage(resolvePage(page, document.root), contents[i], i + 1));
  return {
    pages: pages.map(({ stored }) => stored),
    structure() {
      const pageOf = new Map(contents.map((element, i) => [element, pages[i]]));
      return elements.map((element) => nodeOf(element, pageOf));
    },
  };
}

function promisedColour({ coding, content }: ResolvedPage): ColourMode {
  if (!isColourCoding(coding)) return 'bw';
  return depthOf(content.componentBits ?? BASIC_BITS)?.colour ? 'full' : 'grey';
}

function openPage(page: ResolvedPage, string: Element, number: number): OpenPage {
  // Content is opened on first use: the height of T.6 costs a pass over it.
  let opened: Content | HuefaxError | undefined;
  const open = (): Content | HuefaxError => (opened ??= attempt(() => openContent(page)));
  const whole = (): Content | undefined => (open() instanceof HuefaxError ? undefined : (opened as Content));
  const inFile = (error: HuefaxError): HuefaxError => new ContentPlace(string).error(error, number);

  function resolution(): Resolution | undefined {
    const ofPage = densityOf(page.density)?.dpi;
    const prefersContent = isColourCoding(page.coding) && (!page.statesDensity || ofPage === undefined);
    const dpi = (prefersContent ? whole()?.dpi : undefined) ?? ofPage;
    return dpi === undefined ? undefined : { x: dpi, y: dpi };
  }

  const dpiOrBasic = (): Resolution => resolution() ?? COLOUR_DPI;
  const paper = paperOf(page.dimensions) ?? A4;

  const stored: StoredPage = {
    get width() {
      return whole()?.width ?? lineWidthOf(paper, dpiOrBasic().x);
    },
    get height() {
      return whole()?.height ?? Math.round((paper.height * dpiOrBasic().y) / BMU_AN_INCH);
    },
    get dpi() {
      return resolution();
    },
    get colour() {
      return whole()?.colour ?? promisedColour(page);
    },
    coding: page.coding ?? describeCodingType(page.codingType),
    bytes: page.content.data.length,
    decode(): DecodedPage {
      const content = open();
      const result = content instanceof HuefaxError ? content : attempt(() => content.decode(dpiOrBasic()));
      if (result instanceof HuefaxError) throw inFile(result);
      return result;
    },
  };

  function structure(): StructureNode[] {
    const content = open();
    const nodes = content instanceof HuefaxError ? content : attempt(() => content.structure());
    if (nodes instanceof HuefaxError) return [{ name: 'Unreadable content', value: inFile(nodes).message }];
    return [{ name: `${describeCodingType(page.codingType)} data`, children: new ContentPlace(string).nodes(nodes) }];
  }

  return { stored, structure };
}

function nodeOf(element: Element, pageOf: ReadonlyMap<Element, OpenPage>): StructureNode {
  const { tag, name = tagName(tag), meaning, offset, end, indefinite, children = [] } = element;
  const page = pageOf.get(element);
  const shown = page ? children.slice(0, MOST_PIECES_SHOWN) : children;
  const nodes = shown.map((child) => nodeOf(child, pageOf));
  if (shown.length < children.length) nodes.push({ name: `${children.length - shown.length} more pieces` });
  if (page) nodes.push(...page.structure());
  const value = [meaning, indefinite ? 'indefinite length' : undefined].filter(Boolean).join(', ');
  return { name, ...(value && { value }), offset, length: end - offset, ...(nodes.length > 0 && { children: nodes }) };
}
