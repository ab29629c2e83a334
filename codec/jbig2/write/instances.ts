/** Symbol instances as strips (6.4.5), for a text region or for a symbol that is made of others. */
import type { Bitmap } from '../../raster/bitmap.ts';
import { OOB } from '../coding/code-tables.ts';
import type { RefinementEncoder } from '../coding/refinement-encoder.ts';
import type { SymbolInstance, TextLayout } from '../model.ts';
import { cannotWrite, checkRange } from './fields.ts';
import type { ValueWriter } from './values.ts';

export type StripLayout = Pick<TextLayout, 'stripSize' | 'corner' | 'transposed'>;

interface Position {
  /** Of the instance's first and last pixels along its strip. The corner makes no difference to how S is coded. */
  readonly s: number;
  readonly lastS: number;
  readonly t: number;
  readonly strip: number;
}

function positionOf(instance: SymbolInstance, symbols: readonly Bitmap[], layout: StripLayout): Position {
  const { id, x, y, refinement } = instance;
  const { stripSize, corner, transposed } = layout;
  const symbol = symbols[checkRange('a symbol ID', id, 0, symbols.length - 1)];
  const { width, height } = refinement?.bitmap ?? symbol;
  const t = transposed
    ? x + (corner.endsWith('right') ? width - 1 : 0)
    : y + (corner.startsWith('top') ? 0 : height - 1);
  const s = transposed ? y : x;
  return { s, lastS: s + (transposed ? height : width) - 1, t, strip: Math.floor(t / stripSize) };
}

/** The usual order: strip by strip, and along each strip. The standard Huffman tables can code no other. */
export function sortInstances<Instance extends SymbolInstance>(
  instances: readonly Instance[],
  symbols: readonly Bitmap[],
  layout: StripLayout,
): Instance[] {
  return instances
    .map((instance) => ({ instance, position: positionOf(instance, symbols, layout) }))
    .sort((a, b) => a.position.strip - b.position.strip || a.position.s - b.position.s)
    .map(({ instance }) => instance);
}

export interface InstanceCoding {
  readonly values: ValueWriter;
  readonly symbols: readonly Bitmap[];
  readonly layout: TextLayout;
  readonly refiner: RefinementEncoder | undefined;
  /** The least step between strips that can be coded: the standard Huffman tables begin at 1. */
  readonly leastDeltaT: number;
  /** The initial STRIPT, in strips above the region. */
  readonly stripsAbove?: number;
}

/** Codes the instances in the order given. A new strip starts wherever one is not in the strip of the one before. */
export function writeInstances(instances: readonly SymbolInstance[], coding: InstanceCoding): void {
  const { values, symbols, layout, leastDeltaT } = coding;
  const { stripSize, gapOffset } = layout;
  const positions = instances.map((instance) => positionOf(instance, symbols, layout));
  const { stripsAbove = leastDeltaT > 0 ? Math.max(1, 1 - (positions.at(0)?.strip ?? 0)) : 0 } = coding;
  values.number('deltaT', stripsAbove);

  let lastStrip = 0 - stripsAbove;
  let firstS = 0;
  positions.forEach(({ s, t, strip }, index) => {
    if (index > 0 && strip === lastStrip) {
      values.number('deltaS', s - positions[index - 1].lastS - gapOffset);
    } else {
      if (index > 0) values.number('deltaS', OOB);
      values.number('deltaT', strip - lastStrip);
      values.number('firstS', s - firstS);
      lastStrip = strip;
      firstS = s;
    }
    if (stripSize > 1) values.plain('offsetT', t - strip * stripSize, Math.log2(stripSize));
    writeSymbol(instances[index], coding);
  });
  if (instances.length > 0) values.number('deltaS', OOB);
}

/** 6.4.10 and 6.4.11. */
function writeSymbol({ id, refinement }: SymbolInstance, { values, symbols, refiner }: InstanceCoding): void {
  values.id(id);
  if (refiner) values.plain('isRefined', refinement ? 1 : 0, 1);
  if (!refinement) return;
  if (!refiner) throw cannotWrite('an instance is refined, but the region has no refinement template');
  const wider = refinement.bitmap.width - symbols[id].width;
  const taller = refinement.bitmap.height - symbols[id].height;
  values.number('refinedWidth', wider);
  values.number('refinedHeight', taller);
  values.number('refinedX', refinement.dx - (wider >> 1));
  values.number('refinedY', refinement.dy - (taller >> 1));
  values.refinement(refiner, refinement, symbols[id]);
}
