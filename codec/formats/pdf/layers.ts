/** Codes layered pages for PDF: pictures, and JBIG2 stencils that share their dictionaries. */
import { concatBytes } from '../../bytes/bytes.ts';
import { labToSrgb } from '../../colour/lab.ts';
import { drawBitmap, filledBitmap } from '../../jbig2/bitmaps.ts';
import { encodeJbig2Pages } from '../../jbig2/encode/index.ts';
import { MARKER } from '../../jpeg/markers.ts';
import { segmentsOf } from '../../jpeg/segments.ts';
import type { LayeredRaster, LayerPicture, Overlay, Raster } from '../../raster/raster.ts';
import { toTone } from '../../raster/to-srgb.ts';
import { boundsOf, cutMask } from '../layers/masks.ts';
import { boxOf, layersToWrite, overlayNames, sumLayers, type LayerBytes, type PlacedMask } from '../layers/model.ts';
import { Pieces, type Range } from '../layers/pieces.ts';
import type { CodingOptions } from '../options.ts';
import { codeIndexed, codeJpeg, MOST_PDF_COLOURS } from './images.ts';
import type { Drawing, PdfImage, PdfPage } from './page.ts';

interface Stencil {
  readonly mask: PlacedMask;
  readonly picture?: LayerPicture;
}

/** A picture's stencil must be its own size. What no picture covers takes the colour, cropped to the ink. */
function stencilsOf({ mask, paint }: Overlay): Stencil[] {
  const rest = paint.pictures.length > 0 ? cutMask(mask, { ...mask, left: 0, top: 0 }).bitmap : mask;
  for (const picture of paint.pictures) drawBitmap(rest, filledBitmap(picture, 0), picture.left, picture.top, 'and');
  const bounds = boundsOf(rest);
  const pictures = paint.pictures.map((picture) => ({ picture, mask: cutMask(mask, picture) }));
  return [
    ...(bounds ? [{ mask: cutMask(rest, bounds) }] : []),
    ...pictures.filter(({ mask }) => boundsOf(mask.bitmap)),
  ];
}

/** The PDF already says all that JFIF's own segment would. */
function withoutJfifSegment(data: Uint8Array): Uint8Array {
  const [, second] = segmentsOf(data);
  return second.marker === MARKER.APP0
    ? concatBytes([data.subarray(0, second.offset), data.subarray(second.end)])
    : data;
}

function codePicture({ raster, jpeg }: LayerPicture, options: CodingOptions): PdfImage {
  if (raster.kind === 'indexed' && !jpeg && raster.palette.length <= MOST_PDF_COLOURS) return codeIndexed(raster);
  const { quality, subsampling, huffman, restartInterval } = options;
  const image = codeJpeg(toTone(raster), { quality, subsampling, huffman, restartInterval, ...jpeg });
  return { ...image, data: withoutJfifSegment(image.data) };
}

function assemblePage(
  page: LayeredRaster,
  stencils: readonly (readonly Stencil[])[],
  streams: ReadonlyMap<Stencil, Uint8Array>,
  options: CodingOptions,
): PdfPage {
  const pieces = new Pieces();
  const sizes: LayerBytes[] = [];
  const add = (name: string, coding: string, data: Uint8Array): Range => {
    sizes.push({ name, coding, bytes: data.length });
    return pieces.add(data);
  };
  const addPicture = (name: string, picture: LayerPicture): Drawing => {
    const { data, ...form } = codePicture(picture, options);
    const { left, top, width, height } = picture;
    return { box: { left, top, width, height }, picture: { ...form, range: add(name, form.coding, data) } };
  };

  const drawings = page.background.pictures.map((picture) => addPicture('background', picture));
  const overlays = page.overlays.map((overlay, index) => {
    const names = overlayNames(page.overlays, overlay);
    const drawings = stencils[index].map((stencil) => ({
      stencil: add(names.mask, 'jbig2', streams.get(stencil) ?? new Uint8Array(0)),
      ...(stencil.picture ? addPicture(names.paint, stencil.picture) : { box: boxOf(stencil.mask) }),
    }));
    return { colour: labToSrgb(overlay.paint.colour), drawings };
  });
  const { width, height, dpi } = page;
  const background = { colour: labToSrgb(page.background.colour), drawings };
  const { coding } = options;
  return { width, height, dpi, coding, background, overlays, data: pieces.finish(), layers: sumLayers(sizes) };
}

export function codeLayeredPages(rasters: readonly Raster[], options: CodingOptions): PdfPage[] {
  const pages = rasters.map((raster) => layersToWrite(raster, options));
  const stencils = pages.map(({ overlays }) => overlays.map(stencilsOf));
  const all = stencils.flat(2);
  const bitmaps = all.map(({ mask }) => mask.bitmap);
  const batch = all.length > 0 ? encodeJbig2Pages(bitmaps, options) : undefined;
  const streams = new Map(batch?.pages.map((data, i) => [all[i], data]));
  const shared = batch && batch.globals.length > 0 ? { shared: batch.globals } : {};
  return pages.map((page, i) => ({ ...assemblePage(page, stencils[i], streams, options), ...shared }));
}
