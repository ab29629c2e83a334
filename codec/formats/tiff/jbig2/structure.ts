import { HuefaxError } from '../../../errors.ts';
import { readEmbeddedSegments } from '../../../jbig2/read/segments.ts';
import { jbig2Structure } from '../../../jbig2/structure.ts';
import { readT45Header } from '../../../t45/read.ts';
import type { StructureNode } from '../../container.ts';
import type { Directory, TiffFile } from '../file.ts';
import { readImage, type Piece, type TiffImage } from '../image.ts';
import { COMPRESSION, TAG, valueOf } from '../tags.ts';
import { SharedData } from './shared-data.ts';
import { readJbig2Strip, type StripPart } from './strip.ts';

function moved(node: StructureNode, by: number): StructureNode {
  const { offset, children } = node;
  return {
    ...node,
    ...(offset !== undefined && { offset: offset + by }),
    ...(children && { children: children.map((child) => moved(child, by)) }),
  };
}

function segmentNodes({ data, offset }: StripPart): StructureNode[] {
  return jbig2Structure(readEmbeddedSegments(data)).map((node) => moved(node, offset));
}

function orFault(describe: () => StructureNode[]): StructureNode[] {
  try {
    return describe();
  } catch (error) {
    if (error instanceof HuefaxError) return [{ name: 'JBIG2 data', value: `unreadable: ${error.message}` }];
    throw error;
  }
}

function stripNodes(image: TiffImage, piece: Piece): StructureNode[] {
  const { ids, block, tags } = readJbig2Strip(image, piece);
  const shared = { name: 'shared data', value: ids.slice(0, 16).join(' ') || 'none' };
  if (!tags) return [shared, ...segmentNodes(block)];
  // The segments are listed under the mask, whose strip this also is.
  const value = `${readT45Header(tags.data).count} values in T.45`;
  return [shared, { name: 'colour tags', value, offset: tags.offset, length: tags.data.length }];
}

/** Returns what lists the JBIG2 strips or the shared data that an IFD points to. */
export function describeJbig2(file: TiffFile): (directory: Directory) => StructureNode[] {
  // A mask and its tags share their bytes. No sound file overlaps more than that.
  let allowance = 2 * file.bytes.length;
  const node = (
    name: string,
    { offset, length }: Piece | SharedData['entries'][number],
    open: () => StructureNode[],
  ): StructureNode => {
    allowance -= Math.min(length, file.bytes.length) + 1;
    return { name, offset, length, children: allowance < 0 ? [] : orFault(open) };
  };

  const describe = (directory: Directory): StructureNode[] => {
    if (directory.entry(TAG.SharedData) && directory === file.globalDirectory()) {
      const shared = SharedData.of(file);
      return shared.entries.map((entry, id) => node(`shared data ${id}`, entry, () => segmentNodes(shared.block(id))));
    }
    if (valueOf(directory, TAG.Compression) !== COMPRESSION.jbig2) return [];
    const image = readImage(file, directory);
    return image.pieces().map((piece, i) => node(`strip ${i}`, piece, () => stripNodes(image, piece)));
  };
  return (directory) => orFault(() => describe(directory));
}
