import { HuefaxError } from '../../errors.ts';
import type { StructureNode } from '../container.ts';
import { layerName } from '../layers/model.ts';
import { pointsToDirectories, type Directory, type Entry, type TiffFile } from './file.ts';
import { describeJbig2 } from './jbig2/structure.ts';
import { TAG, tagName, TYPE, typeName } from './tags.ts';

const MOST_VALUES = 8;
const MOST_CHARACTERS = 200;
const DEEPEST = 3;
const MOST_CHILDREN = 4096;

const MEANINGS: Readonly<Partial<Record<number, Readonly<Partial<Record<number, string>>>>>> = {
  [TAG.Compression]: {
    1: 'none',
    2: 'MH without EOLs',
    3: 'T.4',
    4: 'T.6',
    5: 'LZW',
    6: 'old-style JPEG',
    7: 'JPEG',
    8: 'Deflate',
    9: 'T.85',
    10: 'T.43',
    32771: 'MH in 16-bit words',
    32773: 'PackBits',
    34661: 'JBIG',
    34715: 'JBIG2',
  },
  [TAG.PhotometricInterpretation]: {
    0: 'white is zero',
    1: 'black is zero',
    2: 'RGB',
    3: 'palette',
    5: 'CMYK',
    6: 'YCbCr',
    8: 'CIELAB',
    10: 'ITULAB',
  },
  [TAG.FillOrder]: { 1: 'high bit first', 2: 'low bit first' },
  [TAG.ResolutionUnit]: { 1: 'none', 2: 'inch', 3: 'centimetre' },
  [TAG.T4Options]: { 0: 'MH', 1: 'MR', 4: 'MH, EOLs aligned', 5: 'MR, EOLs aligned' },
  [TAG.ProfileType]: { 0: 'unspecified', 1: 'Group 3 fax' },
  [TAG.FaxProfile]: { 0: 'none', 1: 'S', 2: 'F', 3: 'J', 4: 'C', 5: 'L', 6: 'M', 7: 'T', 255: 'see MultiProfiles' },
};

/** The header, then each IFD with its fields and the IFDs that they point to. */
export function describeTiff(file: TiffFile): StructureNode[] {
  const shown = new Set(file.directories);
  const describeContent = describeJbig2(file);

  function describeDirectory(name: string, directory: Directory, depth: number): StructureNode {
    const { offset, end, entries } = directory;
    const children = [...entries.map((entry) => describeEntry(entry, depth)), ...describeContent(directory)];
    const layer = directory.entry(TAG.ImageLayer);
    const isSound = layer !== undefined && layer.length > 0 && layer.offset + layer.length <= file.bytes.length;
    const role = isSound ? { value: layerName(file.readValues(layer, 1)[0]) } : {};
    return { name, ...role, offset, length: end - offset, children };
  }

  function describeEntry(entry: Entry, depth: number): StructureNode {
    const name = tagName(entry.tag);
    try {
      const node = { name, value: describeValues(file, entry) };
      if (!pointsToDirectories(entry) || depth === DEEPEST) return node;
      const children: StructureNode[] = [];
      for (const first of file.readValues(entry, MOST_CHILDREN)) {
        for (let child = file.directoryAt(first); !shown.has(child);) {
          shown.add(child);
          children.push(describeDirectory('IFD', child, depth + 1));
          if (entry.tag === TAG.SubIFDs && child.next) child = file.directoryAt(child.next);
        }
      }
      return { ...node, children };
    } catch (error) {
      if (error instanceof HuefaxError) return { name, value: `unreadable: ${error.message}` };
      throw error;
    }
  }

  const header = {
    name: file.isBig ? 'BigTIFF header' : 'TIFF header',
    value: file.littleEndian ? 'little-endian' : 'big-endian',
    offset: 0,
    length: 2 * file.offsetBytes,
  };
  return [header, ...file.directories.map((directory, i) => describeDirectory(`IFD ${i}`, directory, 0))];
}

function describeValues(file: TiffFile, entry: Entry): string {
  const { tag, type, count, length } = entry;
  if (length === 0 || type === TYPE.UNDEFINED) return `${count} values of type ${typeName(type)}`;
  if (type === TYPE.ASCII || tag === TAG.VersionYear) {
    const codes = file.readValues(entry, MOST_CHARACTERS);
    // A file's text must not reach a terminal with its control characters.
    const text = codes.map((code) => (code >= 0x20 && code <= 0xff ? String.fromCharCode(code) : ' ')).join('');
    return text.replace(/[\x7f-\x9f]/g, ' ').trim() + (count > MOST_CHARACTERS ? ' …' : '');
  }
  const values = file.readValues(entry, MOST_VALUES).map((value) => Math.round(value * 1000) / 1000);
  const meaning = count === 1 ? MEANINGS[tag]?.[values[0]] : undefined;
  return values.join(' ') + (meaning ? ` (${meaning})` : count > MOST_VALUES ? ` … (${count} values)` : '');
}
