import { openJbig2, type Jbig2Page } from '../../jbig2/decode.ts';
import { jbig2Structure } from '../../jbig2/structure.ts';
import { bilevelRaster, FINE_DPI } from '../../raster/raster.ts';
import type { StoredDocument, StoredPage } from '../container.ts';

/** For any container's JBIG2 page. Its `bytes` leave out the dictionaries that it shares with other pages. */
export function storedJbig2Page(page: Jbig2Page): StoredPage {
  const { width, height, dpi, coloured, bytes } = page;
  return {
    width,
    height,
    dpi,
    coding: coloured ? 'tags' : 'jbig2',
    colour: coloured ? 'palette' : 'bw',
    bytes,
    decode() {
      const { bitmap, colours } = page.decode();
      return { raster: colours ?? bilevelRaster(bitmap, dpi ?? FINE_DPI), repairedLines: 0 };
    },
  };
}

export function readJb2(data: Uint8Array): StoredDocument {
  const file = openJbig2(data);
  return { pages: file.pages.map(storedJbig2Page), structure: () => jbig2Structure(file) };
}
