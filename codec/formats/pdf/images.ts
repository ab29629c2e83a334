import { unzlibSync, zlibSync } from 'fflate';
import { labToSrgb, srgbToLab, type Lab } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { decodeJfif, encodeJfif } from '../../jpeg/jfif.ts';
import { bilevelRaster, type IndexedRaster, type Raster } from '../../raster/raster.ts';
import { decodeT4 } from '../../t4/decode.ts';
import { encodeT4 } from '../../t4/encode.ts';
import type { CodedPage } from '../container.ts';
import type { Coding, CodingOptions } from '../options.ts';

/** The one picture that fills a PDF page. */
export interface PdfImage extends CodedPage {
  readonly bitsPerComponent: number;
  readonly isGrey: boolean;
  /** Three sRGB bytes an entry, where the picture is indexed. */
  readonly palette?: Uint8Array;
}

export const FILTERS: Readonly<Partial<Record<Coding, string>>> = {
  mmr: 'CCITTFaxDecode',
  indexed: 'FlateDecode',
  jpeg: 'DCTDecode',
};

function codeIndexed({ width, height, dpi, data, palette }: IndexedRaster): PdfImage {
  const bits = [1, 2, 4, 8].find((depth) => palette.length <= 2 ** depth);
  if (bits === undefined) throw new HuefaxError('usage', 'a palette in a PDF holds at most 256 colours');
  const stride = Math.ceil((width * bits) / 8);
  const rows = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0, bit = 0; x < width; x++, bit += bits) {
      rows[y * stride + (bit >> 3)] |= data[y * width + x] << (8 - bits - (bit & 7));
    }
  }
  const colours = Uint8Array.from(palette.flatMap(labToSrgb));
  const packed = zlibSync(rows, { level: 8 });
  return {
    width,
    height,
    dpi,
    coding: 'indexed',
    bitsPerComponent: bits,
    isGrey: false,
    palette: colours,
    data: packed,
  };
}

function decodeIndexed({ width, height, dpi, data, bitsPerComponent: bits }: PdfImage, colours: Uint8Array): Raster {
  const stride = Math.ceil((width * bits) / 8);
  const rows = unzlibSync(data);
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

export function codePdfImage(raster: Raster, options: CodingOptions): PdfImage {
  const { coding, quality, subsampling, huffman, restartInterval } = options;
  const { width, height, dpi } = raster;
  if (coding === 'mmr' && raster.kind === 'bilevel') {
    return { width, height, dpi, coding, bitsPerComponent: 1, isGrey: true, data: encodeT4(raster, { coding }) };
  }
  if (coding === 'jpeg' && (raster.kind === 'grey' || raster.kind === 'rgb')) {
    const data = encodeJfif(raster, { quality, subsampling, huffman, restartInterval });
    return { width, height, dpi, coding, bitsPerComponent: 8, isGrey: raster.kind === 'grey', data };
  }
  if (coding === 'indexed' && raster.kind === 'indexed') return codeIndexed(raster);
  throw new HuefaxError('usage', `a PDF cannot hold a page of kind ${raster.kind} as ${coding}`);
}

export function decodePdfImage(image: PdfImage): Raster {
  if (image.palette) return decodeIndexed(image, image.palette);
  const { width, height, dpi, data } = image;
  if (image.coding === 'jpeg') return decodeJfif(data);
  return bilevelRaster(decodeT4(data, { coding: 'mmr', width, height }).bitmap, dpi);
}
