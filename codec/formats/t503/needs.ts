import type { LabSpace } from '../../colour/t42.ts';
import { BASELINE, COMPRESSION, INTERLEAVING, SUBSAMPLING } from './model.ts';
import type { ColourScaling, ComponentBits, PageDimensions } from './model.ts';
import { openContent, type ResolvedPage } from './page.ts';
import { A4, fitsPaper } from './paper.ts';
import {
  BASIC_BITS,
  BASIC_DENSITY,
  BASIC_SCALING,
  depthOf,
  isColourCoding,
  isSameScaling,
  scalingOf,
} from './values.ts';

/** The non-basic values that a page uses: what its profile must declare, and what a receiver must offer. */
export interface Needs {
  readonly dimensions?: PageDimensions;
  readonly density?: number;
  readonly compression?: number;
  readonly componentBits?: ComponentBits;
  readonly interleaving?: number;
  readonly subsampling?: string;
  readonly jpegMode?: number;
  readonly scaling?: ColourScaling;
}

const unless = <Value>(basic: Value, value: Value | undefined): Value | undefined =>
  value === basic ? undefined : value;

/** No attribute of a page gives its colour space: only its content does. */
export const spaceOf = (page: ResolvedPage): LabSpace | undefined =>
  isColourCoding(page.coding) ? openContent(page).space : undefined;

export function needsOf(page: ResolvedPage, space: LabSpace | undefined): Needs {
  const { coding, content, dimensions } = page;
  const { componentBits = BASIC_BITS } = content;
  const depth = depthOf(componentBits);
  const isBasicDepth = depth?.bits === 8 && !depth.colour;
  const scaling = space && scalingOf(space.gamut);
  return {
    dimensions: fitsPaper(dimensions, A4) ? undefined : dimensions,
    density: unless(BASIC_DENSITY, page.density),
    scaling: scaling && isSameScaling(scaling, BASIC_SCALING) ? undefined : scaling,
    ...(coding === 'mmr' && { compression: unless<number>(COMPRESSION.compressed, content.compression) }),
    ...(isColourCoding(coding) && !isBasicDepth && { componentBits }),
    ...(coding === 't43' && { interleaving: unless<number>(INTERLEAVING.stripe, content.interleaving) }),
    ...(coding === 'jpeg' && { jpegMode: unless(BASELINE, content.jpegMode) }),
    ...(coding === 'jpeg' &&
      depth?.colour && { subsampling: unless<string>(SUBSAMPLING['4:1:1'], content.subsampling) }),
  };
}
