import { unzlibSync, zlibSync } from 'fflate';
import { labToSrgb, srgbToLab, type Lab } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { openEmbeddedJbig2, type Jbig2Globals } from '../../jbig2/decode.ts';
import { decodeJfif, encodeJfif, type JfifOptions } from '../../jpeg/jfif.ts';
import { checkDimensions } from '../../limits.ts';
import { bilevelRaster, type FlatRaster, type IndexedRaster, type Raster } from '../../raster/raster.ts';
import type { Resolution, ToneRaster } from '../../raster/raster.ts';
import { decodeT4 } from '../../t4/decode.ts';
import { encodeT4 } from '../../t4/encode.ts';
import type { CodingOptions } from '../options.ts';
import type { PdfImage } from './page.ts';

export const MOST_PDF_COLOURS = 256;

export function codeIndexed({ width, height, data, palette }: IndexedRaster): PdfImage {
  const bits = [1, 2, 4, 8].find((depth) => palette.length <= 2 ** depth);
  if (bits === undefined)
    throw new HuefaxError('usage', `a palette in a PDF holds at most ${MOST_PDF_COLOURS} colours`);
  const stride = Math.ceil((width * bits) / 8);
  const rows = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0, bit = 0; x < width; x++, bit += bits) {
      rows[y * stride + (bit >> 3)] |= data[y * width + x] << (8 - bits - (bit & 7));
    }
  }
  const colours = Uint8Array.from(palette.flatMap(labToSrgb));
  const packed = zlibSync(rows, { level: 8 });
  return { width, height, coding: 'indexed', bitsPerComponent: bits, isGrey: false, palette: colours, data: packed };
}

function decodeIndexed(image: PdfImage, colours: Uint8Array, dpi: Resolution): IndexedRaster {
  const { width, height, data, bitsPerComponent: bits } = image;
  const stride = Math.ceil((width * bits) / 8);
  checkDimensions(width, height);
  const rows = unzlibSync(data);
  if (rows.length !== stride * height)
    throw new HuefaxError('corrupt', 'a picture in the PDF is not of its stated size');
  const indices = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0, bit = 0; x < width; x++, bit += bits) {
      indices[y * width + x] = (rows[y * stride + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
    }
  }
  const palette: Lab[] = [];
  for (let i = 0; i < colours.length; i += 3) palette.push(srgbToLab([colours[i], colours[i + 1], colours[i + 2]]));
  return { kind: 'indexed', width, height, dpi, data: indices, palette };
}

export function codeJpeg(raster: ToneRaster, options: JfifOptions): PdfImage {
  const { width, height, kind } = raster;
  return {
    width,
    height,
    coding: 'jpeg',
    bitsPerComponent: 8,
    isGrey: kind === 'grey',
    data: encodeJfif(raster, options),
  };
}

/** For the codings in which pages share nothing. */
export function codePdfImage(raster: Raster, options: CodingOptions): PdfImage {
  const { coding, quality, subsampling, huffman, restartInterval } = options;
  const { width, height } = raster;
  if (coding === 'mmr' && raster.kind === 'bilevel') {
    return { width, height, coding, bitsPerComponent: 1, isGrey: true, data: encodeT4(raster, { coding }) };
  }
  if (coding === 'jpeg' && (raster.kind === 'grey' || raster.kind === 'rgb')) {
    return codeJpeg(raster, { quality, subsampling, huffman, restartInterval });
  }
  if (coding === 'indexed' && raster.kind === 'indexed') return codeIndexed(raster);
  throw new HuefaxError('usage', `a PDF cannot hold a page of kind ${raster.kind} as ${coding}`);
}

export function decodePdfImage(image: PdfImage, dpi: Resolution, globals?: Jbig2Globals): FlatRaster {
  if (image.palette) return decodeIndexed(image, image.palette, dpi);
  const { width, height, coding, data } = image;
  if (coding === 'jpeg') return { ...decodeJfif(data), dpi };
  const { bitmap } =
    coding === 'jbig2' ? openEmbeddedJbig2(data, globals).decode() : decodeT4(data, { coding: 'mmr', width, height });
  return bilevelRaster(bitmap, dpi);
}
