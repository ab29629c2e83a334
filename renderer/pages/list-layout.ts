/** Where the items of the page list go, in rem, so that only those near the view need to exist. */
import type { Shape } from '../state/page-shape.ts';

export interface Place {
  readonly top: number;
  readonly height: number;
  /** The thumbnail's size. */
  readonly sheet: Shape;
}

const BOX = { width: 8.6, height: 10.4 };
const THINNEST = 0.5;
/** An item's padding, its caption and the gap above that. */
const TRIMMINGS = 2.85;
const GAP = 0.3;
const LIST_PADDING = 0.6;

export function layOut(shapes: readonly Shape[]): { places: Place[]; length: number } {
  let top = LIST_PADDING;
  const places = shapes.map(({ width, height }) => {
    const scale = Math.min(BOX.width / width, BOX.height / height);
    const sheet = { width: Math.max(THINNEST, width * scale), height: Math.max(THINNEST, height * scale) };
    const place = { top, height: sheet.height + TRIMMINGS, sheet };
    top += place.height + GAP;
    return place;
  });
  return { places, length: top + LIST_PADDING };
}

/** How many items have their middles above this depth. */
export function countAbove(places: readonly Place[], depth: number): number {
  const first = places.findIndex(({ top, height }) => depth < top + height / 2);
  return first < 0 ? places.length : first;
}
