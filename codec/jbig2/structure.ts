/** The segments and their parameters, for `huefax inspect`. Nothing is decoded. */
import { HuefaxError } from '../errors.ts';
import type { StructureNode } from '../formats/container.ts';
import { field } from '../jbig/structure.ts';
import { atOf, isExtended, refinementAtOf } from './coding/templates.ts';
import { FILE_FLAG, type GenericCoding, type PageInformation, type Point, type RefinementTemplate } from './model.ts';
import type { TableSelection } from './read/fields.ts';
import type { DictionaryHeader, RegionHeader } from './read/headers.ts';
import { typeName } from './read/names.ts';
import { resolutionOf } from './read/pages.ts';
import { parseSegment, type SegmentBody } from './read/parse.ts';
import type { Jbig2Stream, StoredSegment } from './read/segments.ts';

/** By name; one that is undefined is left out. */
type Facts = Readonly<Record<string, string | number | boolean | undefined>>;

const MOST_SHOWN = 200;

const point = ({ x, y }: Point): string => `(${x}, ${y})`;
const hex = (value: number): string => `0x${value.toString(16).padStart(8, '0')}`;
const clip = (text: string): string => (text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}...` : text);

/** Control characters are escaped, so that a comment cannot steer a terminal. */
function printable(text: string): string {
  return clip(text).replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16) ?? ''}}`);
}

function nodesOf(facts: Facts): StructureNode[] {
  return Object.entries(facts).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return field(name, typeof value === 'boolean' ? (value ? 'yes' : 'no') : value);
  });
}

function codingFacts(coding: GenericCoding): Facts {
  if (coding === 'mmr') return { coding: 'MMR' };
  return {
    coding: `arithmetic, ${isExtended(coding) ? 'extended ' : ''}template ${coding.template}`,
    'adaptive pixels': atOf(coding).map(point).join(' '),
  };
}

function refinementFacts(coding: RefinementTemplate | undefined): Facts {
  return {
    refinement: coding ? `template ${coding.template}` : 'none',
    'refinement adaptive pixels': coding?.template === 0 ? refinementAtOf(coding).map(point).join(' ') : undefined,
  };
}

function huffmanFacts(selection: TableSelection): Facts {
  const tables = Object.values(selection).map((choice) => (choice === 'custom' ? choice : `B.${choice}`));
  return { coding: `Huffman, tables ${tables.join(' ')}` };
}

function dictionaryFacts(header: DictionaryHeader): Facts {
  return {
    'new symbols': header.newCount,
    'exported symbols': header.exportCount,
    ...(header.huffman ? huffmanFacts(header.huffman) : codingFacts(header.coding)),
    ...refinementFacts(header.refinement),
    'uses retained contexts': header.usesContexts,
    'retains its contexts': header.retainsContexts,
  };
}

function regionFacts(header: RegionHeader): Facts {
  switch (header.kind) {
    case 'generic':
      return { ...codingFacts(header.coding), 'typical prediction': header.typicalPrediction, colour: header.colour };
    case 'refinement':
      return { ...refinementFacts(header.coding), 'typical prediction': header.typicalPrediction };
    case 'halftone':
      return {
        ...codingFacts(header.coding),
        grid: `${header.grid.columns} x ${header.grid.rows}`,
        'grid origin and vector, in 256ths': `${point(header.grid.origin)} ${point(header.grid.vector)}`,
        'skips cells': header.skip,
        'pattern operator': header.patternOperator.toUpperCase(),
        'default pixel': header.defaultPixel,
      };
    case 'text':
      return {
        instances: header.instanceCount,
        ...(header.huffman ? huffmanFacts(header.huffman) : { coding: 'arithmetic' }),
        ...refinementFacts(header.refinement),
        'strip size': header.layout.stripSize,
        'reference corner': header.layout.corner,
        transposed: header.layout.transposed,
        'gap offset': header.layout.gapOffset,
        'symbol operator': header.layout.symbolOperator.toUpperCase(),
        'default pixel': header.layout.defaultPixel,
        'colour tags (T.45)': header.colours && `${header.colours.end - header.colours.start} bytes`,
      };
  }
}

function pageFacts(page: PageInformation): Facts {
  const dpi = resolutionOf(page);
  return {
    size: `${page.width} x ${page.height ?? 'unknown'}`,
    resolution: dpi ? `${Number(dpi.x.toFixed(2))} x ${Number(dpi.y.toFixed(2))} dpi` : 'unknown',
    lossless: page.lossless,
    'default pixel': page.defaultPixel,
    'default operator': page.defaultOperator.toUpperCase(),
    'operator may be overridden': page.operatorOverridden,
    'may be refined': page.mayRefine,
    'needs auxiliary buffers': page.needsAuxiliaryBuffers,
    'may be coloured': page.mayBeColoured,
    'most rows a stripe': page.stripeSize,
  };
}

function bodyFacts(body: SegmentBody): Facts {
  if ('region' in body) {
    const { width, height, operator } = body.region;
    const region = `${width} x ${height} at ${point(body.region)}`;
    return { region, operator: operator.toUpperCase(), ...regionFacts(body) };
  }
  switch (body.kind) {
    case 'symbols':
      return dictionaryFacts(body);
    case 'patterns':
      return { patterns: body.count, size: `${body.size.width} x ${body.size.height}`, ...codingFacts(body.coding) };
    case 'page':
      return pageFacts(body.page);
    case 'endOfStripe':
      return { 'last row': body.lastRow };
    case 'profiles':
      return { profiles: clip(body.ids.map(hex).join(' ')) };
    case 'table': {
      const { low, high, lines, oobPrefix } = body.table;
      return { range: `${low} to ${high - 1}`, lines: lines.length, 'out-of-band value': oobPrefix !== undefined };
    }
    case 'palette': {
      const { space, components, componentBytes, values } = body.palette;
      return { colours: values.length / components, space, components, 'bytes a component': componentBytes };
    }
    case 'extension': {
      const comment = body.comment && printable(body.comment.map((pair) => pair.join(': ')).join('; '));
      return { type: hex(body.type), necessary: body.isNecessary, comment };
    }
    default:
      return {};
  }
}

/** A segment that cannot be parsed is still listed, since that is when a listing is wanted most. */
function describe(segment: StoredSegment): Facts {
  try {
    return bodyFacts(parseSegment(segment));
  } catch (error) {
    if (error instanceof HuefaxError) return { fault: error.message };
    throw error;
  }
}

function segmentNode(segment: StoredSegment): StructureNode {
  const { number, type, page, refersTo, headerOffset, headerLength, offset, data } = segment;
  const isWhole = headerOffset + headerLength === offset;
  return {
    name: `segment ${number}`,
    value: typeName(type),
    offset: isWhole ? headerOffset : offset,
    length: data.length + (isWhole ? headerLength : 0),
    children: nodesOf({
      page: page === 0 ? 'none' : page,
      'refers to': refersTo.length > 0 ? clip(refersTo.join(' ')) : undefined,
      'length in the header': segment.unknownLength ? 'unknown' : undefined,
      ...describe(segment),
    }),
  };
}

export function jbig2Structure({ organisation, flags, statedPageCount, segments }: Jbig2Stream): StructureNode[] {
  const nodes = segments.map(segmentNode);
  if (organisation === 'embedded') return nodes;
  const children = nodesOf({
    organisation,
    pages: statedPageCount ?? 'unknown',
    'extended template': (flags & FILE_FLAG.extendedTemplate) !== 0,
    coloured: (flags & FILE_FLAG.coloured) !== 0,
  });
  return [{ name: 'JBIG2 file header', offset: 0, length: statedPageCount === undefined ? 9 : 13, children }, ...nodes];
}
