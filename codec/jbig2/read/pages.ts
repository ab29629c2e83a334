/** Which segments make each page, and what they say of it before it is decoded. */
import { checkDimensions, checkPageCount } from '../../limits.ts';
import type { Resolution, Size } from '../../raster/raster.ts';
import { regionKindOf, SEGMENT, type PageInformation } from '../model.ts';
import { corrupt, inSegment } from './names.ts';
import { parseSegment } from './parse.ts';
import type { StoredSegment } from './segments.ts';

export interface PageOutline extends Size {
  readonly information: PageInformation;
  /** Undefined where the page states none. */
  readonly dpi: Resolution | undefined;
  /** Whether any region is coloured. */
  readonly coloured: boolean;
  /** Of the page's own segments, with their headers. */
  readonly bytes: number;
  readonly segments: readonly StoredSegment[];
}

export function bytesIn(segments: readonly StoredSegment[]): number {
  return segments.reduce((sum, { headerLength, data }) => sum + headerLength + data.length, 0);
}

/** By page association, in the order in which the pages begin. A number that is used again begins another page. */
export function groupByPage(segments: readonly StoredSegment[]): { shared: StoredSegment[]; pages: StoredSegment[][] } {
  const shared: StoredSegment[] = [];
  const pages: StoredSegment[][] = [];
  const open = new Map([[0, shared]]);
  const described = new Set([shared]);
  for (const segment of segments) {
    const isInformation = segment.type === SEGMENT.pageInformation && segment.page > 0;
    const number = segment.type === SEGMENT.endOfFile ? 0 : segment.page;
    let page = open.get(number);
    if (!page || (isInformation && described.has(page))) {
      open.set(number, (page = []));
      checkPageCount(pages.push(page));
    }
    if (isInformation) described.add(page);
    page.push(segment);
  }
  return { shared, pages };
}

/** A whole number where the pixels a metre are the nearest to one: 7874 is 200 dpi. */
function dotsPerInch(pixelsPerMetre: number): number {
  const dpi = pixelsPerMetre * 0.0254;
  return Math.abs(dpi - Math.round(dpi)) < 0.0254 ? Math.round(dpi) : dpi;
}

export function resolutionOf({ pixelsPerMetre }: PageInformation): Resolution | undefined {
  const dpi = { x: dotsPerInch(pixelsPerMetre.x), y: dotsPerInch(pixelsPerMetre.y) };
  return dpi.x > 0 && dpi.y > 0 ? dpi : undefined;
}

/** 7.4.9. Without an end of stripe, the page is as tall as its regions reach. */
function heightFromStripes(segments: readonly StoredSegment[]): number {
  const stripes = segments.filter(({ type }) => type === SEGMENT.endOfStripe);
  const telling = stripes.length > 0 ? stripes : segments.filter(({ type }) => regionKindOf(type));
  return telling.reduce((height, segment) => {
    const body = parseSegment(segment);
    if (body.kind === 'endOfStripe') return Math.max(height, body.lastRow + 1);
    return 'region' in body ? Math.max(height, body.region.y + body.region.height) : height;
  }, 0);
}

/** `segments` is not empty. */
export function outlinePage(segments: readonly StoredSegment[]): PageOutline {
  const first = segments.find(({ type }) => type === SEGMENT.pageInformation) ?? segments[0];
  return inSegment(first, () => {
    const body = parseSegment(first);
    if (body.kind !== 'page') throw corrupt('its page has no page information');
    const { page: information } = body;
    const { width, height = heightFromStripes(segments) } = information;
    checkDimensions(width, height);
    const coloured = segments.some(({ type, data }) => regionKindOf(type) && (data[16] & 8) !== 0);
    return { information, width, height, dpi: resolutionOf(information), coloured, bytes: bytesIn(segments), segments };
  });
}
