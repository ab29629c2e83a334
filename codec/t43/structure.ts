import { describeGamut, describeIlluminant, GAMUT_ENTRY, ILLUMINANT_ENTRY } from '../colour/fax-entries.ts';
import type { StructureNode } from '../formats/container.ts';
import { field, jbigStructure } from '../jbig/structure.ts';
import { END_ENTRY, END_MARKER, entryName, MAGIC_NUMBER, MAIN_ENTRY, PALETTE_ENTRY } from './entries.ts';
import { IMAGE_TYPES, type ImageType, type T43Header } from './header.ts';
import type { T43Layout } from './layout.ts';
import { colourCountOf, type PaletteTable } from './palette-table.ts';

const MAX_COLOURS_SHOWN = 256;

const IMAGE_TYPE_NAMES: Record<ImageType, string> = {
  rgb: 'one bit each of RGB',
  cmy: 'one bit each of CMY',
  cmyk: 'one bit each of CMYK',
  palette8: 'palette with an 8-bit table',
  palette12: 'palette with a 12-bit table',
  grey: 'continuous-tone grey',
  colour: 'continuous-tone CIELAB',
};

type Content = Pick<StructureNode, 'value' | 'children'>;

function mainContent({ version, resolution, imageType, depths }: T43Header): Content {
  return {
    children: [
      field('version', version),
      field('resolution', `${resolution} dpi`),
      field('coding mode', '0 (JBIG)'),
      field('image type', `${IMAGE_TYPES[imageType].code} (${IMAGE_TYPE_NAMES[imageType]})`),
      field('bit planes', depths.join('/')),
    ],
  };
}

function paletteContent(table: PaletteTable): Content {
  const count = colourCountOf(table);
  const children = Array.from({ length: Math.min(count, MAX_COLOURS_SHOWN) }, (_, index) =>
    field(`index ${index}`, table.samples.subarray(index * 3, index * 3 + 3).join(', ')),
  );
  if (count > MAX_COLOURS_SHOWN) children.push({ name: `and ${count - MAX_COLOURS_SHOWN} more` });
  return { value: `palette of ${count} colours, ${table.bits} bits a component`, children };
}

/** What the entries that were heeded say, by their numbers. */
function contentsOf(header: T43Header): Map<number | undefined, Content> {
  const contents = new Map<number | undefined, Content>([
    [MAIN_ENTRY, mainContent(header)],
    [GAMUT_ENTRY, { value: `gamut: ${describeGamut(header.space.gamut)}` }],
    [ILLUMINANT_ENTRY, { value: `illuminant ${describeIlluminant(header.space.illuminant)}` }],
    [END_ENTRY, { value: 'end of the header' }],
  ]);
  return header.palette ? contents.set(PALETTE_ENTRY, paletteContent(header.palette)) : contents;
}

export function t43Structure({ data, bitOrder, entries, header, jbig }: T43Layout): StructureNode[] {
  const contents = contentsOf(header);
  const children = entries.map((entry): StructureNode => {
    const content = contents.get(entry.identifier?.number) ?? { value: 'skipped' };
    contents.delete(entry.identifier?.number);
    return { name: entryName(entry), ...content, offset: entry.offset, length: entry.end - entry.offset };
  });
  const magic = { name: 'magic number', value: 'FF A8', offset: 0, length: MAGIC_NUMBER.length };
  return [
    ...(bitOrder === 'line' ? [field('bit order', 'low bit first, as on the line')] : []),
    { name: 'T.43 header', offset: 0, length: jbig.start, children: [magic, ...children] },
    ...jbigStructure(data, jbig),
    { name: 'end marker', value: 'FF A9', offset: jbig.end, length: END_MARKER.length },
  ];
}
