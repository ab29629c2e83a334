import type { Lab } from '../colour/lab.ts';
import { HuefaxError } from '../errors.ts';
import type { Bitmap } from '../raster/bitmap.ts';
import type { Size } from '../raster/raster.ts';

export interface Rectangle extends Size {
  readonly left: number;
  readonly top: number;
}

/** `text` puts every mark in it into the mask; `picture` keeps all of it out. The last region over a place decides. */
export interface ForcedRegion extends Rectangle {
  readonly as: 'text' | 'picture';
}

/** The tag of an instance that no flat ink suits. It shows the page's own colours. */
export const UNTAGGED = -1;

/** A connected shape of one ink. */
export interface Instance {
  readonly shape: Bitmap;
  readonly left: number;
  readonly top: number;
  /** An index into the inks, or `UNTAGGED`. */
  readonly tag: number;
  /** The colour of its ink on the page, if a flat one suited it. Corrections leave it as it is. */
  readonly found?: Lab;
  /** A solid is a flat area with sharp edges, such as a table's band or a heavy letter. Marks may lie on it. */
  readonly kind: 'mark' | 'solid';
}

/** What is in a page's mask, and in which colours. All else is background. */
export interface Separation extends Size {
  readonly inks: readonly Lab[];
  /** In painting order: solids first. */
  readonly instances: readonly Instance[];
  /** Round the photographs and halftones, found or forced. */
  readonly pictures: readonly Rectangle[];
}

function checkIndex(index: number, count: number, what: string): void {
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw new HuefaxError('usage', `the page has no ${what} ${index}: it has ${count}`);
  }
}

/** Gives the instances at these indices another ink: one of the page's by its tag, or a colour, which is added. */
export function retag(separation: Separation, indices: Iterable<number>, ink: number | Lab): Separation {
  const chosen = new Set(indices);
  for (const index of chosen) checkIndex(index, separation.instances.length, 'instance');
  const inks = [...separation.inks];
  let tag = typeof ink === 'number' ? ink : inks.findIndex((known) => known.every((value, i) => value === ink[i]));
  if (typeof ink !== 'number' && tag < 0) tag = inks.push(ink) - 1;
  if (tag !== UNTAGGED) checkIndex(tag, inks.length, 'ink');
  const instances = separation.instances.map((instance, index) =>
    chosen.has(index) ? { ...instance, tag } : instance,
  );
  return { ...separation, inks, instances };
}

/** Changes the colour of every instance that has this tag. */
export function recolourInk(separation: Separation, tag: number, colour: Lab): Separation {
  checkIndex(tag, separation.inks.length, 'ink');
  return { ...separation, inks: separation.inks.map((ink, index) => (index === tag ? colour : ink)) };
}

/** Calls `visit` with the index on the page of each of an instance's pixels. */
export function eachPixel({ shape, left, top }: Instance, pageWidth: number, visit: (pixel: number) => void): void {
  const { height, stride, data } = shape;
  for (let y = 0; y < height; y++) {
    for (let column = 0; column < stride; column++) {
      const start = (top + y) * pageWidth + left + column * 8;
      for (let bits = data[y * stride + column]; bits !== 0; bits &= bits - 1) {
        visit(start + Math.clz32(bits & -bits) - 24);
      }
    }
  }
}
