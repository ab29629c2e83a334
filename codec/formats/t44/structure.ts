import { field } from '../../jbig/structure.ts';
import type { StructureNode } from '../container.ts';
import { layerName } from '../layers/model.ts';
import type { StoredLayer, StoredStripe, T44Layout } from './layout.ts';
import { codingOf, FIRST_YCC_CODER, ID, IMAGE_CODERS, isCoded, MASK_CODERS } from './model.ts';
import type { Segment, Span } from './segments.ts';

const SEGMENT_NAMES: Readonly<Partial<Record<number, string>>> = {
  [ID.page]: 'start of page',
  [ID.stripe]: 'start of stripe',
  [ID.layer]: 'start of layer',
  [ID.endOfHeader]: 'end of header',
};

const placeOf = ({ offset, end }: Span): { offset: number; length: number } => ({ offset, length: end - offset });
const spaceOf = (coder: number): string => (coder < FIRST_YCC_CODER ? 'CIELAB' : 'YCC');
const listed = (names: readonly (string | number)[]): string => names.join(', ') || 'none';

function segmentNode(segment: Segment): StructureNode {
  const { id } = segment;
  return { name: id === undefined ? 'foreign segment' : (SEGMENT_NAMES[id] ?? `segment ${id}`), ...placeOf(segment) };
}

function layerNode(layer: StoredLayer): StructureNode {
  const { width, height, left, top, offset, data, segments } = layer;
  const coding = layer.isImage ? `${codingOf(layer)}, ${spaceOf(layer.coder)}` : codingOf(layer);
  return {
    name: layerName(layer.number),
    value: isCoded(layer) ? coding : 'no coded data',
    ...placeOf({ offset: segments.at(0)?.offset ?? offset, end: offset + data.length }),
    children: [
      field('place', `${width} x ${height} at ${left}, ${top}`),
      field('resolution', layer.resolution),
      ...(layer.isImage ? [field('base colour', layer.colour.join(' '))] : []),
      ...segments.map(segmentNode),
      ...(isCoded(layer) ? [{ name: 'coded data', offset, length: data.length }] : []),
    ],
  };
}

function stripeNode(stripe: StoredStripe, index: number): StructureNode {
  const start = { ...segmentNode(stripe.segment), children: [field('coded layers', listed(stripe.type))] };
  return {
    name: `stripe ${index + 1}`,
    value: `lines ${stripe.top + 1} to ${stripe.top + stripe.height}`,
    ...placeOf(stripe),
    children: [start, ...stripe.layers.map(layerNode)],
  };
}

export function t44Structure(layout: T44Layout): StructureNode[] {
  const imageCoder = (bit: number): string => `${IMAGE_CODERS.at(bit) ?? bit} (${spaceOf(bit)})`;
  const children = [
    field('version', layout.version),
    field('mode', layout.mode),
    field('mask coders', listed(layout.maskCoders.map((bit) => MASK_CODERS.at(bit) ?? bit))),
    field('image coders', listed(layout.imageCoders.map(imageCoder))),
    field('resolution', layout.resolution),
    field('width', layout.width),
  ];
  const body = [...layout.optionalSegments.map(segmentNode), ...layout.stripes.map(stripeNode)];
  return [
    { ...segmentNode(layout.segment), children },
    ...body.sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0)),
    { name: 'end of page', offset: layout.end - 4, length: 4 },
  ];
}
