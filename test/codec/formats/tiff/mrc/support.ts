import type { LayerOptions } from '../../../../../codec/formats/layers/model.ts';
import {
  assembleTiff,
  longField,
  offsetField,
  rationalField,
  shortField,
} from '../../../../../codec/formats/tiff/assemble.ts';
import { stripFields, type Block, type DirectoryPlan, type Field } from '../../../../../codec/formats/tiff/assemble.ts';
import { checkTiffFx } from '../../../../../codec/formats/tiff/check.ts';
import { TiffFile, type Directory } from '../../../../../codec/formats/tiff/file.ts';
import { SharedData, SharedDataWriter } from '../../../../../codec/formats/tiff/jbig2/shared-data.ts';
import { childrenOf } from '../../../../../codec/formats/tiff/mrc/tree.ts';
import { readTiff } from '../../../../../codec/formats/tiff/read.ts';
import { TAG } from '../../../../../codec/formats/tiff/tags.ts';
import { tiffWriter } from '../../../../../codec/formats/tiff/write.ts';
import type { Raster } from '../../../../../codec/raster/raster.ts';
import { changed, type Change } from '../support.ts';

export const write = (options: LayerOptions, ...rasters: Raster[]) =>
  tiffWriter.wrap(tiffWriter.codeTogether(rasters, options));
export const read = (file: Uint8Array) => readTiff(file).pages[0].decode().raster;
export const report = (...given: Parameters<typeof checkTiffFx>) =>
  checkTiffFx(...given)
    .map(({ clause, message }) => `${clause}: ${message}`)
    .join('\n');

/** The first page's own IFD, then its layers'. */
export function directoriesOf(file: Uint8Array) {
  const [primary] = new TiffFile(file).directories;
  return [primary, ...childrenOf(primary)];
}

export function stripOf(directory: Directory) {
  const [offset] = directory.values(TAG.StripOffsets);
  return Buffer.from(directory.file.data.subarray(offset, offset + directory.values(TAG.StripByteCounts)[0]));
}

const POINTERS: number[] = [
  TAG.StripOffsets,
  TAG.StripByteCounts,
  TAG.GlobalParametersIFD,
  TAG.SubIFDs,
  TAG.SharedData,
];
const fieldsOf = (directory: Directory) =>
  directory.entries
    .filter(({ tag }) => !POINTERS.includes(tag))
    .map(({ tag, type }) => ({ tag, type, values: directory.values(tag) }));

interface Edits {
  /** By place in `directoriesOf`. */
  [index: number]: Change[];
  global?: Change[];
  /** In place of the shared JBIG2 segments. */
  shared?: Uint8Array;
  more?: DirectoryPlan[];
}

/** The first page, assembled again with changes. SubIFDs then lists every child, as RFC 3949 8.1.2 also allows. */
export function rebuild(data: Uint8Array, edits: Edits = {}) {
  const directories = directoriesOf(data);
  const { file } = directories[0];
  const blocks = new Map<number, Block>();
  // A foreground of tags comes after its mask, and has the longer strip.
  for (const each of directories) blocks.set(each.values(TAG.StripOffsets)[0], { data: stripOf(each) });
  const [primary, ...children] = directories.map((each, index) => {
    const changes = edits[index] ?? [];
    const hasOwnStrips = changes.some((change) => typeof change === 'object' && 'strips' in change);
    const strip = blocks.get(each.values(TAG.StripOffsets)[0]);
    const pointers = hasOwnStrips ? [] : stripFields([strip], each.values(TAG.StripByteCounts));
    return changed({ fields: [...fieldsOf(each), ...pointers] }, ...changes);
  });
  const [stored, shared] = [SharedData.of(file), new SharedDataWriter()];
  stored.entries.forEach((_, id) => shared.idsFor(edits.shared ?? stored.block(id).data, 0));
  const tables = shared.finish();
  const fields = [
    ...fieldsOf(file.globalDirectory()),
    ...tables.slice(0, 1).map((table) => offsetField(TAG.SharedData, table)),
  ];
  const layers = [...children, ...(edits.more ?? [])];
  const page = changed(primary, shortField(TAG.PageNumber, 0, 1), {
    blocks: [...blocks.values(), ...tables],
    children: [
      { tag: TAG.GlobalParametersIFD, directories: [changed({ fields }, ...(edits.global ?? []))] },
      ...(layers.length > 0 ? [{ tag: TAG.SubIFDs, directories: layers }] : []),
    ],
  });
  return assembleTiff([page]);
}

/** An IFD that is only a colour, as RFC 3949 8.2.3 lists its fields. */
export function colourOnly(
  layer: number[],
  [width, height, left = 0, top = 0]: number[],
  colour: number[],
  ...more: Field[]
) {
  const fields = [
    longField(TAG.NewSubfileType, 16),
    longField(TAG.ImageLayer, ...layer),
    longField(TAG.ImageWidth, width),
    longField(TAG.ImageLength, height),
    longField(TAG.RowsPerStrip, height),
    shortField(TAG.BitsPerSample, 8, 8, 8),
    shortField(TAG.PhotometricInterpretation, 10),
    shortField(TAG.SamplesPerPixel, 3),
    shortField(TAG.Compression, 1),
    rationalField(TAG.XResolution, 200),
    rationalField(TAG.YResolution, 200),
    rationalField(TAG.XPosition, left / 200),
    rationalField(TAG.YPosition, top / 200),
    longField(TAG.StripOffsets, 0),
    longField(TAG.StripByteCounts, 0),
    shortField(TAG.ImageBaseColor, ...colour),
  ];
  return changed({ fields }, ...more);
}

const u32 = (value: number) => Buffer.from(Uint32Array.of(value).buffer);

/** A little-endian JBIG2 strip that needs no shared data, with extensions by type (E1.6.5.1). */
export const jbig2Strip = (block: Uint8Array, ...extensions: [number, Uint8Array][]) =>
  Buffer.concat([
    Buffer.of(0, 0, 0),
    u32(block.length),
    block,
    ...extensions.flatMap(([type, data]) => [Buffer.of(type, 0), u32(data.length), data]),
  ]);
