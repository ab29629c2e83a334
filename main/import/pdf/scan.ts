import { HuefaxError } from '../../../codec/errors.ts';
import type { ColourMode } from '../../../codec/formats/options.ts';
import type { Size } from '../../../codec/raster/raster.ts';
import { hasVisibleAnnotation } from './annotations.ts';
import type { LoadedPage } from './document.ts';
import { drawPage } from './draw.ts';
import type { Pdfium } from './pdfium.ts';

const OBJECT = { text: 1, image: 3, form: 5 } as const;
const INVISIBLE_TEXT = 3;
const COLOUR_SPACE = { deviceGray: 1, calGray: 4, iccBased: 7, indexed: 10 } as const;

/** How far, in points, a picture's edge may miss the page's: programs round page sizes to whole points. */
const EDGE_DOUBT = 1.5;
/** A picture coarser than this (pixels a point, so 36 dpi) is a backdrop, not a scan. */
const MIN_DENSITY = 0.5;
/** PDFium rounds a picture's edges outwards, so they are kept this part of a pixel inside the page's. */
const EDGE_INSET = 0.02;

const CODINGS: Readonly<Record<string, string | undefined>> = {
  CCITTFaxDecode: 'mmr',
  CCF: 'mmr',
  JBIG2Decode: 'jbig2',
  DCTDecode: 'jpeg',
  DCT: 'jpeg',
  JPXDecode: 'jpeg2000',
  FlateDecode: 'deflate',
  Fl: 'deflate',
  LZWDecode: 'lzw',
  LZW: 'lzw',
  RunLengthDecode: 'rle',
  RL: 'rle',
};

type Box = readonly [left: number, bottom: number, right: number, top: number];

/** A page that is one picture and no more. Its size is the picture's, turned as the page shows it. */
export interface Scan extends Size {
  readonly image: number;
  /** The object of the page that is the picture, or that holds it. */
  readonly holder: number;
  /** The picture's columns and rows along the page's own axes, before the page is rotated. */
  readonly unrotated: Size;
  readonly pageBox: Box;
  readonly imageBox: Box;
  readonly isAnnotated: boolean;
}

interface Placed {
  readonly object: number;
  readonly holder: number;
  /** a, b, c, d, e and f, from the object's space to the page's. */
  readonly matrix: readonly number[];
}

function concatenate([a, b, c, d, e, f]: readonly number[], [g, h, i, j, k, l]: readonly number[]): number[] {
  return [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + l];
}

/** What leaves a mark, which the hidden text of OCR does not. */
function* visibleObjects(pdfium: Pdfium, page: number, form?: Placed): Generator<Placed, undefined> {
  const { api, memory } = pdfium;
  const count = form ? api.FPDFFormObj_CountObjects(form.object) : api.FPDFPage_CountObjects(page);
  for (let i = 0; i < count; i++) {
    const object = form ? api.FPDFFormObj_GetObject(form.object, i) : api.FPDFPage_GetObject(page, i);
    const type = api.FPDFPageObj_GetType(object);
    if (type === OBJECT.text && api.FPDFTextObj_GetTextRenderMode(object) === INVISIBLE_TEXT) continue;
    const own = memory.floats(6, (result) => api.FPDFPageObj_GetMatrix(object, result));
    const placed = { object, holder: form?.holder ?? object, matrix: form ? concatenate(own, form.matrix) : own };
    if (type === OBJECT.form) yield* visibleObjects(pdfium, page, placed);
    else yield placed;
  }
}

export function findScan(pdfium: Pdfium, { page }: LoadedPage): Scan | undefined {
  const { api, memory } = pdfium;
  const objects = visibleObjects(pdfium, page);
  const only = objects.next().value;
  if (!only || api.FPDFPageObj_GetType(only.object) !== OBJECT.image || objects.next().value) return undefined;

  const [a, b, c, d, e, f] = only.matrix;
  const isNil = (...values: number[]): boolean => values.every((value) => Math.abs(value) < 0.001);
  if (!isNil(b, c) && !isNil(a, d)) return undefined;
  const [x, y] = [e + a + c, f + b + d];
  const imageBox: Box = [Math.min(e, x), Math.min(f, y), Math.max(e, x), Math.max(f, y)];
  const [left, top, right, bottom] = memory.floats(4, (result) => api.FPDF_GetPageBoundingBox(page, result));
  const pageBox: Box = [left, bottom, right, top];
  if (!pageBox.every((edge, i) => Math.abs(edge - imageBox[i]) <= EDGE_DOUBT)) return undefined;

  const pixels = memory.words(2, (result) => api.FPDFImageObj_GetImagePixelSize(only.object, result, result + 4));
  const [across, up] = isNil(b, c) ? pixels : pixels.reverse();
  if (!(across / Math.abs(x - e) >= MIN_DENSITY && up / Math.abs(y - f) >= MIN_DENSITY)) return undefined;
  const unrotated = { width: across, height: up };
  const size = api.FPDFPage_GetRotation(page) % 2 === 0 ? unrotated : { width: up, height: across };
  const isAnnotated = hasVisibleAnnotation(pdfium, page);
  return { ...size, image: only.object, holder: only.holder, unrotated, pageBox, imageBox, isAnnotated };
}

/** The picture's size on the page as shown, in points. */
export function extentOf({ api }: Pdfium, { page }: LoadedPage, { imageBox: [left, bottom, right, top] }: Scan): Size {
  const [width, height] = [right - left, top - bottom];
  return api.FPDFPage_GetRotation(page) % 2 === 0 ? { width, height } : { width: height, height: width };
}

/**
 * Draws the page with one pixel for each of the picture's. Taking the picture out instead would lose its masks,
 * clipping and annotations. Call it once for a loaded page, as it moves the picture.
 */
export function drawScan(pdfium: Pdfium, loaded: LoadedPage, scan: Scan, kind: 'grey' | 'rgb'): Uint8Array {
  const { pageBox, imageBox, unrotated, holder } = scan;
  const fit = (axis: number, pixels: number): readonly [scale: number, shift: number] => {
    const length = pageBox[axis + 2] - pageBox[axis];
    const inset = (length / pixels) * EDGE_INSET;
    const scale = (length - 2 * inset) / (imageBox[axis + 2] - imageBox[axis]);
    return [scale, pageBox[axis] + inset - imageBox[axis] * scale];
  };
  const [[xScale, xShift], [yScale, yShift]] = [fit(0, unrotated.width), fit(1, unrotated.height)];
  pdfium.api.FPDFPageObj_Transform(holder, xScale, 0, 0, yScale, xShift, yShift);
  pdfium.api.FPDFPageObj_TransformClipPath(holder, xScale, 0, 0, yScale, xShift, yShift);
  return drawPage(pdfium, loaded, scan, kind);
}

function isBlackAndWhite(rgb: Uint8Array): boolean {
  for (let i = 0; i < rgb.length; i += 3) {
    if ((rgb[i] !== 0 && rgb[i] !== 255) || rgb[i] !== rgb[i + 1] || rgb[i] !== rgb[i + 2]) return false;
  }
  return true;
}

export function describeScan(
  pdfium: Pdfium,
  loaded: LoadedPage,
  scan: Scan,
): { readonly coding: string; readonly colour: ColourMode; readonly bytes: number } {
  const { api, memory } = pdfium;
  const { image } = scan;
  const [depth, space] = memory
    .words(7, (result) => api.FPDFImageObj_GetImageMetadata(image, loaded.page, result))
    .slice(4);
  // PDFium would leave the page blank without a word.
  if (depth === 0) throw new HuefaxError('corrupt', 'the picture that fills a page of the PDF is damaged');
  const last = api.FPDFImageObj_GetImageFilterCount(image) - 1;
  const filter = memory.text(32, (result, capacity) => api.FPDFImageObj_GetImageFilter(image, last, result, capacity));
  const coding = CODINGS[filter] ?? 'none';
  const isIndexed = space === COLOUR_SPACE.indexed;
  const isGrey =
    depth <= 8 && [COLOUR_SPACE.deviceGray, COLOUR_SPACE.calGray, COLOUR_SPACE.iccBased].some((grey) => grey === space);

  const colourOf = (): ColourMode => {
    if (scan.isAnnotated) return 'full';
    if (depth !== 1) return isIndexed ? 'palette' : isGrey ? 'grey' : 'full';
    // PDFium does not tell which two colours a palette or a stencil has.
    return isGrey || isBlackAndWhite(drawScan(pdfium, loaded, scan, 'rgb')) ? 'bw' : 'palette';
  };
  return {
    coding: isIndexed && coding === 'deflate' ? 'indexed' : coding,
    colour: colourOf(),
    bytes: api.FPDFImageObj_GetImageDataRaw(image, 0, 0),
  };
}
