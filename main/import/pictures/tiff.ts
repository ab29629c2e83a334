import type { FileBytes } from '../../../codec/bytes/file-bytes.ts';
import type { Rgb } from '../../../codec/colour/lab.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { TiffFile, type Directory } from '../../../codec/formats/tiff/file.ts';
import { readImage } from '../../../codec/formats/tiff/image.ts';
import { readTiff, type TiffPage } from '../../../codec/formats/tiff/read.ts';
import { COMPRESSION, PHOTOMETRIC, TAG, valueOf } from '../../../codec/formats/tiff/tags.ts';
import { once } from '../../../codec/once.ts';
import { bytesOnDisk, pieceOf } from '../piecewise.ts';
import { sourceOf, type SampledPage } from '../source-of.ts';
import type { OpenSource } from '../source.ts';
import { colourOfTable } from './colour.ts';
import { loadJpeg } from './jpeg.ts';
import { rebuildOldJpeg } from './old-jpeg.ts';
import { picturePage } from './picture.ts';
import { loadDirectory } from './tiff-directory.ts';

function colourTableOf(directory: Directory): Rgb[] {
  const map = directory.values(TAG.ColorMap);
  const length = Math.floor(map.length / 3);
  // Some old programs wrote 8-bit values here.
  const shift = map.some((value) => value > 255) ? 8 : 0;
  return Array.from({ length }, (_, i) => [map[i] >> shift, map[length + i] >> shift, map[2 * length + i] >> shift]);
}

function ordinaryPage(file: TiffFile, { directory: index, coding, colour, bytes }: TiffPage): SampledPage {
  const directory = file.directories[index];
  const stored = readImage(file, directory);
  const { width, height, dpi } = stored;
  return picturePage({
    subject: 'the TIFF picture',
    width,
    height,
    dpi,
    orientation: valueOf(directory, TAG.Orientation),
    coding,
    colour: colour === 'palette' ? colourOfTable(colourTableOf(directory)) : colour,
    bytes,
    load(vips, reduction) {
      // libtiff would hand over the samples as if they were RGB.
      if (valueOf(directory, TAG.PhotometricInterpretation) === PHOTOMETRIC.ituLab) {
        throw new HuefaxError('unsupported', `a TIFF page in ITU CIELAB with the coding "${coding}" is not read`);
      }
      if (stored.compression !== COMPRESSION.oldJpeg) return loadDirectory(vips, file, directory);
      return loadJpeg(vips, rebuildOldJpeg(file.data, stored), reduction);
    },
  });
}

/** Fax pages are decoded by the codec, and the others by libvips. */
export function openTiff(data: FileBytes): OpenSource {
  const document = readTiff(data);
  const file = once(() => new TiffFile(data));
  const pages = document.pages.map((page) => (page.isFax ? page : ordinaryPage(file(), page)));
  return sourceOf('tiff', pages, () => document.structure());
}

/** The file stays open until the source is closed. */
export function openLargeTiff(path: string): OpenSource {
  const bytes = bytesOnDisk(path, 0);
  try {
    const source = openTiff({ length: bytes.length, subarray: (start, end) => pieceOf(bytes, start, end - start) });
    return { ...source, close: () => bytes.close() };
  } catch (error) {
    bytes.close();
    throw error;
  }
}
