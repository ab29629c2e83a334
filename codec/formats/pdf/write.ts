import { joinPieces } from '../../bytes/file-bytes.ts';
import type { Raster } from '../../raster/raster.ts';
import type { CodedPage, ContainerWriter } from '../container.ts';
import { codeJbig2Pages } from '../layers/jbig2-pages.ts';
import { wholeOf } from '../layers/model.ts';
import type { CodingOptions } from '../options.ts';
import { codePdfImage } from './images.ts';
import { codeLayeredPages } from './layers.ts';
import { PAPER, type ImageForm, type PdfPage } from './page.ts';
import { pdfInPieces } from './wrap.ts';

const EXTENDED_TEMPLATE = 'The page uses the extended template of T.88 Amendment 2, which PDF viewers do not read.';

function onPaper(page: CodedPage, form: ImageForm): PdfPage {
  const drawing = { box: wholeOf(page), picture: { ...form, range: [0, page.data.length] as const } };
  return { ...page, background: { colour: PAPER, drawings: [drawing] }, overlays: [] };
}

function codeWithJbig2(rasters: readonly Raster[], options: CodingOptions): PdfPage[] {
  if (options.coding !== 'jbig2') return codeLayeredPages(rasters, options);
  return codeJbig2Pages(rasters, options).map((page) =>
    onPaper(page, { width: page.width, height: page.height, coding: 'jbig2', bitsPerComponent: 1, isGrey: true }),
  );
}

function codeTogether(rasters: readonly Raster[], options: CodingOptions): PdfPage[] {
  const { coding, extendedTemplate, profile } = options;
  if (coding === 'jbig2' || coding === 'mrc' || coding === 'tags') {
    const pages = codeWithJbig2(rasters, options);
    return extendedTemplate || profile === 8 ? pages.map((page) => ({ ...page, caveat: EXTENDED_TEMPLATE })) : pages;
  }
  return rasters.map((raster) => {
    const { data, ...form } = codePdfImage(raster, options);
    return onPaper({ width: raster.width, height: raster.height, dpi: raster.dpi, coding, data }, form);
  });
}

export const pdfWriter = {
  code: (raster, options): PdfPage => codeTogether([raster], options)[0],
  codeTogether,
  wrap: (pages): Uint8Array => joinPieces(pdfInPieces(pages)),
  wrapInPieces: pdfInPieces,
} satisfies ContainerWriter<PdfPage>;
