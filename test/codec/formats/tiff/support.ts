import { DEFAULT_LAB_SPACE, snapToTable } from '../../../../codec/colour/t42.ts';
import type { Coding } from '../../../../codec/formats/options.ts';
import { assembleTiff, type DirectoryPlan, type Field } from '../../../../codec/formats/tiff/assemble.ts';
import { TiffFile } from '../../../../codec/formats/tiff/file.ts';
import { readTiff } from '../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../codec/formats/tiff/tags.ts';
import { tiffWriter } from '../../../../codec/formats/tiff/write.ts';
import { bilevelRaster, COLOUR_DPI, createSamples, FINE_DPI, type Raster } from '../../../../codec/raster/raster.ts';
import { fingerprint, randomBitmap, seededRandom, sha256 } from '../../../support/pictures.ts';

export const faxPage = (width = 1728, height = 12, dpi = FINE_DPI) =>
  bilevelRaster(randomBitmap(width, height, 6), dpi);

export const write = (coding: Coding, ...rasters: Raster[]) =>
  tiffWriter.wrap(rasters.map((raster) => tiffWriter.code(raster, { coding })));

export const pixelsOf = (raster: Raster) =>
  raster.kind === 'lab' ? raster.planes.map(sha256).join() : fingerprint(raster);

export const decodeAll = (file: Uint8Array) => readTiff(file).pages.map((page) => page.decode());
export const readPixels = (file: Uint8Array) => decodeAll(file).map(({ raster }) => pixelsOf(raster));

/** A page of each image type of T.43. */
export function colourPages(width = 1728, height = 4, dpi = COLOUR_DPI) {
  const random = seededRandom(width);
  const samples = (levels: number) =>
    createSamples(width * height, Math.log2(levels)).map(() => random() ** 9 * levels);
  const size = { width, height, dpi };
  const primaries = (name: 'rgb' | 'cmy' | 'cmyk') =>
    ({ ...size, kind: 'primaries', primaries: name, data: samples(2 ** name.length) }) as Raster;
  const indexed = (count: number): Raster => ({
    ...size,
    kind: 'indexed',
    data: samples(count),
    palette: Array.from({ length: count }, () => snapToTable([random() * 100, random() * 60, random() * -60], 8)),
  });
  const lab = (...depths: number[]): Raster => ({
    ...size,
    kind: 'lab',
    depths,
    planes: depths.map((bits) => samples(2 ** bits)),
    space: DEFAULT_LAB_SPACE,
  });
  return {
    rgb: primaries('rgb'),
    cmy: primaries('cmy'),
    cmyk: primaries('cmyk'),
    palette: indexed(5),
    widePalette: indexed(300),
    hugePalette: indexed(5000),
    grey: lab(8),
    deepGrey: lab(12),
    colour: lab(8, 8, 8),
    shallowColour: lab(5, 3, 3),
  };
}

const POINTERS: number[] = [TAG.StripOffsets, TAG.StripByteCounts, TAG.GlobalParametersIFD];

/** A file's pages, without their global fields, in a form that can be changed and assembled again. */
export function plansOf(data: Uint8Array) {
  return new TiffFile(data).directories.map((directory) => ({
    fields: directory.entries
      .filter(({ tag }) => !POINTERS.includes(tag))
      .map(({ tag, type }) => ({ tag, type, values: directory.values(tag) })),
    strips: directory
      .values(TAG.StripOffsets)
      .map((offset, i) => data.slice(offset, offset + directory.values(TAG.StripByteCounts)[i])),
  }));
}

/** A field to set, a tag to remove, or other parts to put in place. */
export type Change = Field | number | Partial<DirectoryPlan>;

export function changed(plan: DirectoryPlan, ...changes: Change[]) {
  return changes.reduce<DirectoryPlan>((result, change) => {
    const without = (unwanted: number) => result.fields.filter(({ tag }) => tag !== unwanted);
    if (typeof change === 'number') return { ...result, fields: without(change) };
    return 'tag' in change ? { ...result, fields: [...without(change.tag), change] } : { ...result, ...change };
  }, plan);
}

export const edit = (data: Uint8Array, ...changes: Change[]) => assembleTiff([changed(plansOf(data)[0], ...changes)]);

/** A copy with 32 bits overwritten, at a place worked out from its IFDs. */
export function patch(data: Uint8Array, place: (file: TiffFile) => number | undefined, value: number) {
  const copy = Buffer.from(data);
  copy.writeUInt32LE(value, place(new TiffFile(data)));
  return copy;
}
