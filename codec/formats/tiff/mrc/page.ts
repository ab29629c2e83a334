/** A coded page of profile M or T, and the IFDs that it becomes. */
import type { CodedPage } from '../../container.ts';
import { LAYER, type LayerBytes } from '../../layers/model.ts';
import { pieceOf, type Range } from '../../layers/pieces.ts';
import { longField, shortField, stripFields, type Block, type DirectoryPlan, type Field } from '../assemble.ts';
import type { SharedDataWriter } from '../jbig2/shared-data.ts';
import { writeJbig2Strip } from '../jbig2/strip.ts';
import { FILL_ORDER, SUBFILE, TAG } from '../tags.ts';

export type Strip =
  | { readonly kind: 'plain'; readonly range: Range }
  /** Without `globals`, its dictionaries are the page's `shared`. */
  | { readonly kind: 'jbig2'; readonly range: Range; readonly globals?: Range; readonly tags?: Range }
  /** That of the mask before it, with its tags. */
  | { readonly kind: 'tags' }
  | { readonly kind: 'empty' };

/** One IFD. Each has a single strip, which RFC 3949 8.2.3 lets be as tall as the page. */
export interface CodedImage {
  readonly layer: number;
  /** Those on its coding, and for a child its size and place. */
  readonly fields: readonly Field[];
  readonly strip: Strip;
}

export interface MrcPage extends CodedPage {
  /** The main mask is among them. Each layer's are in the order of drawing. */
  readonly images: readonly CodedImage[];
  readonly layers?: readonly LayerBytes[];
}

export const isMrcPage = (page: CodedPage): page is MrcPage => 'images' in page;

/** `number` is the page's, from 1. The children are chained layer by layer, as RFC 3949 8.1.2 prefers. */
export function planMrcPage(page: MrcPage, number: number, shared: SharedDataWriter): DirectoryPlan {
  const layers = new Map<number, DirectoryPlan[]>();
  let latest: Block = { data: new Uint8Array(0) };

  function store(strip: Strip): Pick<DirectoryPlan, 'fields' | 'blocks'> {
    if (strip.kind === 'empty') return { fields: [longField(TAG.StripOffsets, 0), longField(TAG.StripByteCounts, 0)] };
    if (strip.kind === 'tags') return { fields: stripFields([latest], [latest.data.length]) };
    latest = { data: pieceOf(page, strip.range) };
    if (strip.kind === 'plain') return { fields: stripFields([latest], [latest.data.length]), blocks: [latest] };
    const ids = shared.idsFor(strip.globals ? pieceOf(page, strip.globals) : page.shared, number);
    const { data, maskLength } = writeJbig2Strip(ids, latest.data, strip.tags && pieceOf(page, strip.tags));
    latest = { data };
    return { fields: stripFields([latest], [maskLength]), blocks: [latest] };
  }

  for (const { layer, fields, strip } of page.images) {
    const earlier = layers.get(layer) ?? [];
    const stored = store(strip);
    const common = [
      longField(TAG.NewSubfileType, SUBFILE.mrc | (layer === LAYER.mask ? SUBFILE.page : 0)),
      shortField(TAG.FillOrder, FILL_ORDER.msb),
      longField(TAG.ImageLayer, layer, earlier.length + 1),
    ];
    layers.set(layer, [...earlier, { ...stored, fields: [...common, ...fields, ...stored.fields] }]);
  }
  const [primary] = layers.get(LAYER.mask) ?? [];
  const directories = [...layers]
    .filter(([layer]) => layer !== LAYER.mask)
    .sort(([a], [b]) => a - b)
    .map(([, plans]) => plans.reduceRight((next, plan) => ({ ...plan, next })));
  return directories.length > 0 ? { ...primary, children: [{ tag: TAG.SubIFDs, directories }] } : primary;
}
