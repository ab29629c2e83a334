/** Page make-up (8.2). */
import type { Rgb } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { invertInPlace, type Bitmap } from '../../raster/bitmap.ts';
import { COLOUR_DPI, type IndexedRaster, type RgbRaster } from '../../raster/raster.ts';
import { cutBitmap, drawBitmap, filledBitmap } from '../bitmaps.ts';
import { STEPS_A_REFINED_PIXEL } from '../coding/refinement-decoder.ts';
import { Budget, stepsFor } from '../limits.ts';
import { isIntermediate, regionKindOf, type Point, type RegionInformation } from '../model.ts';
import type { RefinementHeader, RegionHeader } from '../read/headers.ts';
import { corrupt, inSegment } from '../read/names.ts';
import type { PageOutline } from '../read/pages.ts';
import { parseSegment, type SegmentBody } from '../read/parse.ts';
import type { StoredSegment } from '../read/segments.ts';
import { decodeRefinementRegion } from './direct.ts';
import { paintPage, rgbOf, type Stroke } from './paint.ts';
import { decodeDirectRegion, type DecodedRegion } from './region.ts';
import { SegmentStore } from './store.ts';

/** `x` and `y` place the top left corner of `bitmap` on the page. */
export interface PageInstance extends Point {
  /** Among the symbols of its region. */
  readonly id: number;
  /** The dictionary's bitmap: the same object for every instance of that symbol, in whatever region. */
  readonly symbol: Bitmap;
  /** What is drawn: the symbol, or its refinement. */
  readonly bitmap: Bitmap;
  /** In sRGB; only in a coloured region. */
  readonly colour: Rgb | undefined;
  /** Its text region, which clips it: the same object for every instance there. */
  readonly region: RegionInformation;
}

export interface DecodedJbig2Page {
  /** On a coloured page, black wherever there is ink of any colour. */
  readonly bitmap: Bitmap;
  /** Only for a coloured page. Indexed up to 65,536 colours, with white paper as entry 0. */
  readonly colours: IndexedRaster | RgbRaster | undefined;
  /** Of all the text regions, in the order of their coding. Their bitmaps are shared: do not change them. */
  readonly instances: readonly PageInstance[];
}

const BLACK = 0;

export function refuseNecessaryExtension(body: SegmentBody): void {
  if (body.kind === 'extension' && body.isNecessary) {
    throw new HuefaxError(
      'unsupported',
      `it is needed for decoding, but its type 0x${body.type.toString(16)} is unknown`,
    );
  }
}

class PageBuilder {
  readonly bitmap: Bitmap;
  readonly instances: PageInstance[] = [];
  /** Left empty on a page without colour. */
  readonly strokes: Stroke[] = [];
  /** The auxiliary buffers, by the number of the segment that filled each. */
  private readonly buffers = new Map<number, Bitmap>();
  private readonly store: SegmentStore;
  private readonly coloured: boolean;
  /** From this row down nothing is drawn yet, so that OR is a plain copy. */
  private whiteFrom: number;

  constructor(outline: PageOutline, store: SegmentStore) {
    const { mayBeColoured, defaultPixel } = outline.information;
    const pixel = mayBeColoured || outline.coloured ? 0 : defaultPixel;
    this.bitmap = filledBitmap(outline, pixel);
    this.whiteFrom = pixel === 0 ? 0 : Infinity;
    this.store = store;
    this.coloured = outline.coloured;
  }

  add(segment: StoredSegment, header: RegionHeader): void {
    const { region } = header;
    const mayBeColoured = (header.kind === 'text' || header.kind === 'generic') && !isIntermediate(segment.type);
    if (region.coloured && !mayBeColoured) {
      throw new HuefaxError(
        'unsupported',
        'it is coloured, which T.88 defines only for text and generic regions on the page',
      );
    }
    const decoded: DecodedRegion =
      header.kind === 'refinement'
        ? { bitmap: this.refine(segment, header) }
        : decodeDirectRegion(segment, header, this.store);
    this.list(decoded, region);
    if (isIntermediate(segment.type)) this.buffers.set(segment.number, decoded.bitmap);
    else this.draw(decoded, region);
  }

  /** 7.4.7.4. */
  private refine(segment: StoredSegment, header: RefinementHeader): Bitmap {
    const { region } = header;
    const decoding = this.store.open(segment);
    const number = segment.refersTo.at(0);
    if (number === undefined) {
      decoding.budget.reserve(region);
      return decodeRefinementRegion(header, cutBitmap(this.bitmap, region.x, region.y, region), decoding);
    }
    const reference = this.buffers.get(number);
    if (!reference) throw corrupt(`it refines segment ${number}, which is not an intermediate region before it`);
    return decodeRefinementRegion(header, reference, decoding);
  }

  private list({ instances = [], symbols = [], colours }: DecodedRegion, region: RegionInformation): void {
    instances.forEach(({ id, x, y, bitmap }, index) => {
      const colour = colours && rgbOf(colours[index]);
      this.instances.push({ id, x: region.x + x, y: region.y + y, symbol: symbols[id], bitmap, colour, region });
    });
  }

  /** The white of a coloured region is transparent (6.2.7), so its REPLACE replaces only where it has ink. */
  private draw({ bitmap, instances, colours }: DecodedRegion, { x, y, operator, coloured }: RegionInformation): void {
    this.store.budget.draw(this.bitmap, bitmap);
    const adds = coloured || operator === 'or';
    const isCopy = y >= this.whiteFrom && x === 0 && bitmap.width === this.bitmap.width;
    drawBitmap(this.bitmap, bitmap, x, y, adds ? (isCopy ? 'replace' : 'or') : operator);
    this.whiteFrom = Math.max(this.whiteFrom, y + bitmap.height);
    if (!this.coloured || (!coloured && operator === 'and')) return;
    // XNOR makes new ink where the region is white.
    if (!coloured && operator === 'xnor') invertInPlace(bitmap);
    const region = { bitmap, x, y };
    this.strokes.push({ ...region, region, colour: instances || !colours ? BLACK : colours[0] });
    if (!colours) return;
    instances?.forEach((instance, index) => {
      this.strokes.push({
        bitmap: instance.bitmap,
        x: x + instance.x,
        y: y + instance.y,
        region,
        colour: colours[index],
      });
    });
  }
}

/** Adds up the least that the regions' headers ask for, so that a page past the limit is refused before any work. */
function checkRegions(segments: readonly StoredSegment[], budget: Budget): void {
  for (const segment of segments.filter(({ type }) => regionKindOf(type))) {
    inSegment(segment, () => {
      const body = parseSegment(segment);
      if (body.kind === 'refinement') budget.reserve(body.region, STEPS_A_REFINED_PIXEL);
      else if (body.kind === 'generic' && body.coding !== 'mmr') budget.reserve(body.region, 1);
      else if ('region' in body) budget.reserve(body.region);
    });
  }
}

export function decodePage(outline: PageOutline, shared: SegmentStore): DecodedJbig2Page {
  const { segments, width, height, bytes, coloured, dpi = COLOUR_DPI } = outline;
  const steps = stepsFor(bytes, width * height);
  checkRegions(segments, new Budget(steps));
  const budget = new Budget(steps);
  const builder = new PageBuilder(outline, new SegmentStore(segments, budget, shared));
  for (const segment of segments) {
    inSegment(segment, () => {
      const body = parseSegment(segment);
      refuseNecessaryExtension(body);
      if ('region' in body) builder.add(segment, body);
    });
  }
  const { bitmap, instances, strokes } = builder;
  const colours = coloured ? inSegment(segments[0], () => paintPage(bitmap, strokes, dpi, budget)) : undefined;
  return { bitmap, colours, instances };
}
