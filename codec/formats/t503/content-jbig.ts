import { HuefaxError } from '../../errors.ts';
import { checkT85 } from '../../jbig/check.ts';
import { checkJbigSize, decodeJbigPlanes } from '../../jbig/decode.ts';
import { encodeJbig } from '../../jbig/encode.ts';
import { BASIC_STRIPE_HEIGHT, isStripeInterleaved } from '../../jbig/header.ts';
import { readJbigLayout } from '../../jbig/layout.ts';
import { BrokenRule } from '../rule.ts';
import { jbigStructure } from '../../jbig/structure.ts';
import { bilevelRaster } from '../../raster/raster.ts';
import { checkT43 } from '../../t43/check.ts';
import { encodeT43 } from '../../t43/encode.ts';
import type { T43Header } from '../../t43/header.ts';
import { readT43Layout } from '../../t43/layout.ts';
import { readT43 } from '../t43.ts';
import type { ContentCodec } from './content.ts';
import { CODING_TYPE, INTERLEAVING } from './model.ts';
import { bitsOf, COLOUR_DPIS, type Depth } from './values.ts';

// The two codings that rest on JBIG: T.85 (T.503 Table 6) and T.43 (Annex C).

export const t85Content: ContentCodec = {
  code(raster) {
    if (raster.kind !== 'bilevel') throw new HuefaxError('usage', 'T.85 holds only black and white');
    return { data: encodeJbig([raster]) };
  },
  open(data) {
    const layout = readJbigLayout(data);
    const { width, height, planeCount, stripeHeight } = layout.header;
    if (planeCount > 1) throw new BrokenRule('T.503 Table 6', `T.85 content has ${planeCount} bit planes, not 1`, 2);
    checkJbigSize(layout.header);
    return {
      width,
      height,
      colour: 'bw',
      attributes: { codingType: stripeHeight === BASIC_STRIPE_HEIGHT ? CODING_TYPE.t85 : CODING_TYPE.t85AnyStripes },
      decode: (dpi) => ({ raster: bilevelRaster(decodeJbigPlanes(data, layout)[0], dpi), repairedLines: 0 }),
      structure: () => jbigStructure(data, layout),
    };
  },
  check: ({ data }) => checkT85(data, { anyWidth: true }),
};

const BASIC_INDEX_BITS = 12;

/** Tables C.1 and C.2. */
function depthOfImage({ imageType, depths }: T43Header): Depth {
  const most = imageType === 'palette8' ? BASIC_INDEX_BITS : 8;
  return { colour: imageType !== 'grey', bits: imageType === 'palette12' || Math.max(...depths) > most ? 12 : 8 };
}

export const t43Content: ContentCodec = {
  code(raster, { bits, interleave }) {
    if (raster.kind !== 'indexed' && raster.kind !== 'lab' && raster.kind !== 'primaries') {
      throw new HuefaxError('usage', 'T.43 holds a palette, CIELAB or one bit a primary: convert the page first');
    }
    return { data: encodeT43(raster, { bits, interleave, group: 4 }) };
  },
  open(data) {
    const { header, jbig } = readT43Layout(data);
    const { width, height, order, stripeHeight } = jbig.header;
    checkJbigSize(jbig.header);
    const stored = readT43(data);
    const [page] = stored.pages;
    // Stripes of more than 128 lines count as plane interleave (Table C.4, note).
    const byStripes = isStripeInterleaved(order) && stripeHeight <= BASIC_STRIPE_HEIGHT;
    return {
      width,
      height,
      colour: page.colour,
      attributes: {
        codingType: CODING_TYPE.t43,
        componentBits: bitsOf(depthOfImage(header)),
        interleaving: byStripes ? INTERLEAVING.stripe : INTERLEAVING.plane,
      },
      dpi: page.dpi?.x,
      group: header.group,
      space: header.space,
      decode: (dpi) => ({ raster: { ...page.decode().raster, dpi }, repairedLines: 0 }),
      structure: () => stored.structure(),
    };
  },
  check: ({ data }) => checkT43(data, COLOUR_DPIS),
};
