import type { StructureNode } from '../formats/container.ts';
import { flagNames, headerLengthOf, OPTION, ORDER } from './header.ts';
import type { JbigLayout, PlacedStripe } from './layout.ts';
import { COMMENT_HEAD_LENGTH, type Segment } from './segments.ts';

const MAX_COMMENT_SHOWN = 200;

export const field = (name: string, value: string | number): StructureNode => ({ name, value: String(value) });

/** Anything but printable ASCII is escaped, so that a comment cannot steer a terminal. */
function commentText(bytes: Uint8Array): string {
  const shown = Array.from(bytes.subarray(0, MAX_COMMENT_SHOWN), (byte) =>
    byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, '0')}`,
  );
  return shown.join('') + (bytes.length > MAX_COMMENT_SHOWN ? '...' : '');
}

function headerNode({ header, announcedHeight, start }: JbigLayout): StructureNode {
  return {
    name: 'JBIG header',
    offset: start,
    length: headerLengthOf(header),
    children: [
      field('layers (DL to D)', `${header.firstLayer} to ${header.lastLayer}`),
      field('planes (P)', header.planeCount),
      field('width (XD)', header.width),
      field('height (YD)', announcedHeight),
      field('lines a stripe (L0)', header.stripeHeight),
      field('reach of the adaptive pixel (MX, MY)', `${header.maxAtX}, ${header.maxAtY}`),
      field('order', flagNames(header.order, ORDER).join(' ') || 'none'),
      field('options', flagNames(header.options, OPTION).join(' ') || 'none'),
    ],
  };
}

function stripePlace(stripe: PlacedStripe | undefined, { header }: JbigLayout): string {
  if (!stripe) return 'no lines';
  const lines = `lines ${stripe.top + 1} to ${Math.min(header.height, stripe.top + header.stripeHeight)}`;
  return header.planeCount > 1 ? `plane ${stripe.plane + 1}, ${lines}` : lines;
}

/** The header, stripes and markers of a JBIG picture. Lines and planes count from 1. */
export function jbigStructure(data: Uint8Array, layout: JbigLayout): StructureNode[] {
  const places = new Map<Segment, PlacedStripe>(layout.stripes.map((stripe) => [stripe.segment, stripe]));
  const describe = (segment: Segment): StructureNode => {
    switch (segment.kind) {
      case 'stripe':
        return field('stripe', `${stripePlace(places.get(segment), layout)}, ${segment.resets ? 'SDRST' : 'SDNORM'}`);
      case 'atmove':
        return field('ATMOVE', `YAT ${segment.line}, tX ${segment.left}, tY ${segment.up}`);
      case 'newlen':
        return field('NEWLEN', `${segment.height} lines`);
      case 'comment':
        return field('COMMENT', commentText(data.subarray(segment.offset + COMMENT_HEAD_LENGTH, segment.end)));
    }
  };
  const { segments, stripes, end } = layout;
  const offset = segments[0].offset;
  const children = segments.map((segment) => ({
    ...describe(segment),
    offset: segment.offset,
    length: segment.end - segment.offset,
  }));
  const value = stripes.length === 1 ? '1 stripe' : `${stripes.length} stripes`;
  return [headerNode(layout), { name: 'JBIG data', value, offset, length: end - offset, children }];
}
