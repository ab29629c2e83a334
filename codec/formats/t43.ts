import { HuefaxError } from '../errors.ts';
import { checkJbigSize } from '../jbig/decode.ts';
import { decodeT43Raster } from '../t43/decode.ts';
import { encodeT43 } from '../t43/encode.ts';
import { bitOrderOf } from '../t43/entries.ts';
import type { ImageType } from '../t43/header.ts';
import { readT43Layout } from '../t43/layout.ts';
import { t43Structure } from '../t43/structure.ts';
import type { ContainerWriter, StoredDocument, StoredPage } from './container.ts';
import type { ColourMode } from './options.ts';

const COLOUR_MODE_OF: Record<ImageType, ColourMode> = {
  rgb: 'rgb1',
  cmy: 'cmy1',
  cmyk: 'cmyk1',
  palette8: 'palette',
  palette12: 'palette',
  grey: 'grey',
  colour: 'full',
};

/** True also of a stream saved in the bit order of the line. */
export function isT43(data: Uint8Array): boolean {
  // Every entry begins with FF, which reads the same in both orders.
  return bitOrderOf(data) !== undefined && (data.length === 2 || data[2] === 0xff);
}

export function readT43(data: Uint8Array): StoredDocument {
  const layout = readT43Layout(data);
  const { resolution, imageType } = layout.header;
  checkJbigSize(layout.jbig.header);
  const page: StoredPage = {
    width: layout.jbig.header.width,
    height: layout.jbig.header.height,
    dpi: resolution > 0 ? { x: resolution, y: resolution } : undefined,
    coding: 't43',
    colour: COLOUR_MODE_OF[imageType],
    bytes: layout.end,
    decode: () => ({ raster: decodeT43Raster(layout), repairedLines: 0 }),
  };
  return { pages: [page], structure: () => t43Structure(layout) };
}

/** Indices are kept as given, so that the decoded page can be compared with the raster. */
export const t43Writer: ContainerWriter = {
  code(raster, { bits, interleave }) {
    if (raster.kind !== 'indexed' && raster.kind !== 'lab' && raster.kind !== 'primaries') {
      throw new HuefaxError('usage', 'T.43 holds a palette, CIELAB or one bit a primary: convert the page first');
    }
    const { width, height, dpi } = raster;
    return { width, height, dpi, coding: 't43', data: encodeT43(raster, { bits, interleave }) };
  },
  wrap(pages) {
    if (pages.length !== 1) throw new HuefaxError('usage', `a T.43 file holds one page, not ${pages.length}`);
    return pages[0].data;
  },
};
