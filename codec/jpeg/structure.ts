import { describeGamut, describeIlluminant, GAMUT_ENTRY, ILLUMINANT_ENTRY } from '../colour/fax-entries.ts';
import type { StructureNode } from '../formats/container.ts';
import { BASIC_ENTRY, entryName, faxEntryOf, readBasicEntry, readGamutEntry, readIlluminantEntry } from './entries.ts';
import type { FaxEntry } from './entries.ts';
import { isLossless, isProgressive, MODE_NAMES, readFrame, type Frame } from './frame.ts';
import { isSameTable } from './huffman.ts';
import { isApplication, isStartOfFrame, MARKER, markerName } from './markers.ts';
import { PREFERRED_AC, PREFERRED_DC } from './preferred-tables.ts';
import type { Scan } from './scan.ts';
import { numberIn, type Segment } from './segments.ts';
import { readJpegStream, type JpegStream } from './stream.ts';
import { readConditioning, readHuffmanTables, readQuantisationTables, readRestartInterval } from './tables.ts';

type Details = Pick<StructureNode, 'value' | 'children'>;

const LONGEST_TEXT = 80;

/** The printable ASCII at the start. */
function leadingText(body: Uint8Array): string {
  return /^[ -~]*/.exec(String.fromCharCode(...body.subarray(0, LONGEST_TEXT)))?.[0] ?? '';
}

function entryFields(entry: FaxEntry, frame: Frame): StructureNode[] {
  switch (entry.number) {
    case BASIC_ENTRY: {
      const { version, resolution } = readBasicEntry(entry);
      return [
        { name: 'Version', value: String(version) },
        { name: 'Resolution', value: `${resolution} dpi` },
      ];
    }
    case GAMUT_ENTRY:
      return [{ name: 'Gamut', value: describeGamut(readGamutEntry(entry, frame.components.length === 1)) }];
    case ILLUMINANT_ENTRY: {
      const illuminant = readIlluminantEntry(entry);
      return [{ name: 'Illuminant', value: illuminant ? describeIlluminant(illuminant) : 'unknown' }];
    }
    default:
      return [{ name: 'Reserved', value: `${entry.content.length} bytes` }];
  }
}

function frameDetails({ mode, precision, width, height, components }: Frame): Details {
  return {
    value: MODE_NAMES[mode],
    children: [
      { name: 'Size', value: `${width} x ${height}` },
      { name: 'Bits a sample', value: String(precision) },
      ...components.map(({ id, h, v, quantisationTable }) => ({
        name: `Component ${id}`,
        value: `sampling ${h} x ${v}, quantisation table ${quantisationTable}`,
      })),
    ],
  };
}

function scanFields(scan: Scan, { mode, components }: Frame): StructureNode[] {
  const { first, last, previousShift, shift, start, end } = scan;
  const fields: StructureNode[] = scan.components.map(({ index, dc, ac }) => ({
    name: `Component ${components[index].id}`,
    value: `DC table ${dc.slot}, AC table ${ac.slot}`,
  }));
  if (isProgressive(mode))
    fields.push({ name: 'Band', value: `${first} to ${last}, Ah ${previousShift}, Al ${shift}` });
  if (isLossless(mode)) fields.push({ name: 'Predictor', value: `${first}, point transform ${shift}` });
  return [...fields, { name: 'Coded data', offset: start, length: end - start }];
}

function tableFields(segment: Segment): StructureNode[] {
  if (segment.marker === MARKER.DQT) {
    return readQuantisationTables(segment).map(({ slot, bits, steps }) => ({
      name: `Table ${slot}`,
      value: `${bits}-bit steps: DC ${steps[0]}, AC ${Math.min(...steps.subarray(1))} to ${Math.max(...steps.subarray(1))}`,
    }));
  }
  if (segment.marker === MARKER.DAC) {
    return readConditioning(segment).map(({ tableClass, slot, value }) => ({
      name: `${tableClass.toUpperCase()} table ${slot}`,
      value: tableClass === 'dc' ? `L ${value & 15}, U ${value >> 4}` : `Kx ${value}`,
    }));
  }
  return readHuffmanTables(segment).map((table) => {
    const isPreferred = [...PREFERRED_DC, ...PREFERRED_AC].some((preferred) => isSameTable(table, preferred));
    return {
      name: `${table.tableClass.toUpperCase()} table ${table.slot}`,
      value: `${table.symbols.length} codes${isPreferred ? ', preferred' : ''}`,
    };
  });
}

function detailsOf(segment: Segment, { frame, scans }: JpegStream): Details {
  const { marker, offset, body } = segment;
  const entry = faxEntryOf(segment);
  if (entry) return { value: entryName(entry), children: entryFields(entry, frame) };
  if (isApplication(marker) || marker === MARKER.COM) return { value: leadingText(body) };
  if (isStartOfFrame(marker)) return frameDetails(readFrame(segment));
  switch (marker) {
    case MARKER.DQT:
    case MARKER.DHT:
    case MARKER.DAC:
      return { children: tableFields(segment) };
    case MARKER.DRI:
      return { value: `restart every ${readRestartInterval(segment)} MCUs` };
    case MARKER.DNL:
      return { value: `${numberIn(segment, 'T.81 B.2.5')} lines` };
    case MARKER.SOS:
      return { children: scans.filter((scan) => scan.offset === offset).flatMap((scan) => scanFields(scan, frame)) };
    default:
      return {};
  }
}

/** A node for each marker. `origin` is where the stream lies in its file; `tables` are a container's shared ones. */
export function jpegStructure(data: Uint8Array, origin = 0, tables?: Uint8Array): StructureNode[] {
  const stream = readJpegStream(data, tables);
  const moved = (node: StructureNode): StructureNode => ({
    ...node,
    ...(node.offset !== undefined && { offset: origin + node.offset }),
    ...(node.children && { children: node.children.map(moved) }),
  });
  return stream.segments.map((segment) => {
    const { marker, offset, end } = segment;
    return moved({ name: markerName(marker), offset, length: end - offset, ...detailsOf(segment, stream) });
  });
}
