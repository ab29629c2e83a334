import { HuefaxError } from '../../errors.ts';
import { checkFaxJpeg } from '../../jpeg/check.ts';
import { decodeFaxJpeg, encodeFaxJpeg, readFaxJpegHeader } from '../../jpeg/fax.ts';
import { jpegStructure } from '../../jpeg/structure.ts';
import type { ContentCodec } from './content.ts';
import { CODING_TYPE, SUBSAMPLING } from './model.ts';

/** T.503 Annex B. */
export const jpegContent: ContentCodec = {
  code(raster, { quality, subsampling, huffman, restartInterval }) {
    if (raster.kind !== 'lab') throw new HuefaxError('usage', 'CIELAB JPEG holds only grey or full colour');
    return { data: encodeFaxJpeg(raster, { quality, subsampling, huffman, restartInterval, group: 4 }) };
  },
  open(data) {
    const header = readFaxJpegHeader(data);
    const { width, height, colour, depth, subsampling, group, space } = header;
    return {
      width,
      height,
      colour,
      attributes: {
        codingType: CODING_TYPE.jpeg,
        componentBits: colour === 'grey' ? [depth, 0, 0] : [depth, depth, depth],
        ...(subsampling && { subsampling: SUBSAMPLING[subsampling] }),
        jpegMode: header.mode,
        // The tables are sent all the same, and B.9.2 gives the profile no place to declare this.
        ...(header.preferredHuffman && { preferredHuffman: 1 }),
      },
      dpi: header.dpi?.x,
      group,
      space,
      decode: (dpi) => ({ raster: { ...decodeFaxJpeg(data).raster, dpi }, repairedLines: 0 }),
      structure: () => jpegStructure(data),
    };
  },
  check: ({ data }) => checkFaxJpeg(data),
};
