import type { FileBytes } from '../../bytes/file-bytes.ts';
import { HuefaxError } from '../../errors.ts';
import { turnResolution, turnSize } from '../../raster/turn.ts';
import type { StoredDocument, StoredPage } from '../container.ts';
import { isTiff, TiffFile, type Directory } from './file.ts';
import { readImage } from './image.ts';
import { findPageReader, OTHER_PAGE } from './page-readers.ts';
import { describeTiff } from './structure.ts';
import { hasFlag, SUBFILE, TAG, valueOf } from './tags.ts';
import { correctionFor, makeUpright } from './upright.ts';

export { isTiff };

/** Its size and resolution are those of the upright page. */
export interface TiffPage extends StoredPage {
  /** Its IFD's place in the main chain, from 0, counting thumbnails too. */
  readonly directory: number;
  /** Where this is false the page is an ordinary picture, and `decode` throws `unsupported`. */
  readonly isFax: boolean;
}

export interface TiffDocument extends StoredDocument {
  readonly pages: readonly TiffPage[];
}

/** The value for a thumbnail in the field that NewSubfileType replaced. */
const OLD_REDUCED = 2;

/** Lists every page of any TIFF file, in the order of its IFDs, as viewers show them. */
export function readTiff(data: FileBytes): TiffDocument {
  const file = new TiffFile(data);
  const pages = pageDirectories(file).map((directory) => readPage(file, directory));
  return { pages, structure: () => describeTiff(file) };
}

/** The IFDs that are not thumbnails or transparency masks, unless those are all that there is. */
export function pageDirectories(file: TiffFile): Directory[] {
  const pictures = file.directories.filter(({ entries }) => entries.length > 0);
  if (pictures.length === 0) throw new HuefaxError('corrupt', 'the TIFF file has no pages');
  const pages = pictures.filter(
    (fields) =>
      !hasFlag(fields, TAG.NewSubfileType, SUBFILE.reduced | SUBFILE.transparencyMask) &&
      valueOf(fields, TAG.SubfileType) !== OLD_REDUCED,
  );
  return pages.length > 0 ? pages : pictures;
}

function readPage(file: TiffFile, directory: Directory): TiffPage {
  const image = readImage(file, directory);
  const faxReader = findPageReader(directory);
  const reader = faxReader ?? OTHER_PAGE;
  const correction = correctionFor(directory);
  return {
    ...turnSize(image, correction.turns),
    dpi: image.dpi && turnResolution(image.dpi, correction.turns),
    coding: reader.coding(directory),
    colour: reader.colour(directory),
    bytes: reader.bytes?.(image) ?? image.bytes,
    directory: file.directories.indexOf(directory),
    isFax: faxReader !== undefined,
    decode() {
      const { raster, repairedLines } = reader.decode(image);
      return { raster: makeUpright(raster, correction), repairedLines };
    },
  };
}
