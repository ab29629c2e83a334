import { HuefaxError } from '../errors.ts';
import { faxEntryOf } from '../jpeg/entries.ts';
import { decodeFaxJpeg, encodeFaxJpeg, readFaxJpegHeader } from '../jpeg/fax.ts';
import { MARKER } from '../jpeg/markers.ts';
import { segmentsOf } from '../jpeg/segments.ts';
import { jpegStructure } from '../jpeg/structure.ts';
import type { ContainerWriter, DecodedPage, StoredDocument } from './container.ts';

/** Whether a fax entry stands anywhere before the picture. Other software may have put its own segments first. */
export function isFaxJpeg(data: Uint8Array): boolean {
  try {
    for (const segment of segmentsOf(data)) {
      if (faxEntryOf(segment)) return true;
      if (segment.marker === MARKER.SOS) break;
    }
  } catch (error) {
    if (!(error instanceof HuefaxError)) throw error;
  }
  return false;
}

export function readJpg(data: Uint8Array): StoredDocument {
  const { width, height, dpi, colour, bytesRead } = readFaxJpegHeader(data);
  const decode = (): DecodedPage => ({ raster: decodeFaxJpeg(data).raster, repairedLines: 0 });
  return {
    pages: [{ width, height, dpi, coding: 'jpeg', colour, bytes: bytesRead, decode }],
    structure: () => jpegStructure(data),
  };
}

export const jpgWriter: ContainerWriter = {
  code(raster, { quality, subsampling, huffman, restartInterval }) {
    if (raster.kind !== 'lab') throw new HuefaxError('usage', 'CIELAB JPEG holds only grey or full colour');
    const { width, height, dpi } = raster;
    const data = encodeFaxJpeg(raster, { quality, subsampling, huffman, restartInterval });
    return { width, height, dpi, coding: 'jpeg', data };
  },
  wrap(pages) {
    if (pages.length !== 1) throw new HuefaxError('usage', `a JPEG file holds one page, not ${pages.length}`);
    return pages[0].data;
  },
};
