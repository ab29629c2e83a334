import type { Bitmap } from '../../raster/bitmap.ts';
import type { RegionHeader, RefinementHeader } from '../read/headers.ts';
import { corrupt } from '../read/names.ts';
import type { StoredSegment } from '../read/segments.ts';
import { colourWithId, instanceColours } from './colours.ts';
import { decodeGeneric } from './direct.ts';
import { decodeHalftone } from './halftone.ts';
import { symbolsOf, tablesOf, type SegmentStore } from './store.ts';
import { decodeTextInstances, drawInstances, type DecodedInstance } from './text.ts';

export interface DecodedRegion {
  readonly bitmap: Bitmap;
  /** Of a text region: SBSYMS, and the instances in the order of their coding. */
  readonly symbols?: readonly Bitmap[];
  readonly instances?: readonly DecodedInstance[];
  /** Of a coloured region, as 0xRRGGBB: one for each instance, or one for the whole. */
  readonly colours?: readonly number[];
}

/** Any region but a refinement, which needs the page. */
export function decodeDirectRegion(
  segment: StoredSegment,
  header: Exclude<RegionHeader, RefinementHeader>,
  store: SegmentStore,
): DecodedRegion {
  const referred = store.referredBy(segment);
  const decoding = store.open(segment);
  const { budget, note } = decoding;
  const palettes = referred.flatMap(({ colours }) => (colours ? [colours] : []));
  switch (header.kind) {
    case 'generic': {
      const colours = header.colour === undefined ? undefined : [colourWithId(header.colour, palettes)];
      return { bitmap: decodeGeneric(header.region, header, decoding, segment.unknownLength), colours };
    }
    case 'halftone': {
      const patterns = referred.find((product) => product.patterns)?.patterns;
      if (!patterns) throw corrupt('it refers to no pattern dictionary');
      return { bitmap: decodeHalftone(header, patterns, decoding) };
    }
    case 'text': {
      // The ITU's sample encoder leaves the references out, and means the dictionaries of the page.
      const lacksReferences = header.instanceCount > 0 && segment.refersTo.length === 0;
      if (lacksReferences) note('7.4.3.2', 'has symbol instances, but refers to no dictionary');
      const symbols = symbolsOf(lacksReferences ? store.dictionariesBefore(segment) : referred, budget);
      const placing = header.refinement ? { note, budget: store.symbolBudget } : decoding;
      const instances = decodeTextInstances(header, symbols, tablesOf(header.huffman, referred, note), placing);
      if (header.colours) budget.spend(instances.length * (64 + palettes.length));
      const colours = header.colours && instanceColours(header.colours, instances.length, palettes, note);
      return { bitmap: drawInstances(header.region, header.layout, instances, budget), symbols, instances, colours };
    }
  }
}
