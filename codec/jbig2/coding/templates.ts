/** Which pixel goes to which bit of a context, for direct coding (6.2.5.3) and for refinement (6.3.5.3). */
import type { GenericTemplate, Point, RefinementTemplate, TemplateNumber } from '../model.ts';

const points = (...pairs: [x: number, y: number][]): readonly Point[] => pairs.map(([x, y]) => ({ x, y }));

/** Table 5, by template. */
export const NOMINAL_AT: readonly (readonly Point[])[] = [
  points([3, -1], [-3, -1], [2, -2], [-2, -2]),
  points([3, -1]),
  points([2, -1]),
  points([2, -1]),
];
// prettier-ignore
export const NOMINAL_EXTENDED_AT = points(
  [-2, 0], [0, -2], [-2, -1], [-1, -2], [1, -2], [2, -1], [-3, 0], [-4, 0], [2, -2], [3, -1], [-2, -2], [-3, -1],
);
/** Figure 12, by template. */
export const NOMINAL_REFINEMENT_AT: readonly (readonly Point[])[] = [points([-1, -1], [-1, -1]), []];

/** By template. */
export const TEMPLATE_PIXELS = [16, 13, 10, 10] as const;
export const REFINEMENT_PIXELS = [13, 10] as const;

export const atOf = ({ template, at }: GenericTemplate): readonly Point[] => at ?? NOMINAL_AT[template];
export const refinementAtOf = ({ template, at }: RefinementTemplate): readonly Point[] =>
  at ?? NOMINAL_REFINEMENT_AT[template];
export const isExtended = ({ at }: GenericTemplate): boolean => at?.length === NOMINAL_EXTENDED_AT.length;
export const nominalAtOf = (coding: GenericTemplate): readonly Point[] =>
  isExtended(coding) ? NOMINAL_EXTENDED_AT : NOMINAL_AT[coding.template];
export const samePoint = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;

/** Whether the pixel is coded before the current one, as Figure 7 requires. */
export const isEarlier = ({ x, y }: Point): boolean => y < 0 || (y === 0 && x < 0);

/** Table 27: a pattern dictionary looks at the same pixel of the pattern before. */
export function patternTemplate(template: TemplateNumber, patternWidth: number): GenericTemplate {
  return { template, at: [{ x: -patternWidth, y: 0 }, ...NOMINAL_AT[template].slice(1)] };
}

/** An adaptive pixel away from its nominal place, whose bit of the context it keeps. */
export interface MovedPixel extends Point {
  readonly bit: number;
}

/**
 * A context holds the template's pixels in reading order. `mask0`, `mask1` and `mask2` are the bits that come from the
 * current row and the two above. A row's window of three bytes is moved up by its `lift`, then down by 8 and by the
 * pixel's place in its byte.
 */
export interface GenericShape {
  readonly mask0: number;
  readonly mask1: number;
  readonly mask2: number;
  readonly lift1: number;
  readonly lift2: number;
  readonly moved: readonly MovedPixel[];
  /** For SLTP: Figures 8 to 11. */
  readonly typicalContext: number;
}

/** For the current row and the two above: how many pixels the template takes, and the x of the rightmost. */
const GENERIC_ROWS = [
  { counts: [4, 7, 5], rightmost: [-1, 3, 2], typicalContext: 0x9b25 },
  { counts: [3, 6, 4], rightmost: [-1, 3, 2], typicalContext: 0x0795 },
  { counts: [2, 5, 3], rightmost: [-1, 2, 1], typicalContext: 0x00e5 },
  { counts: [4, 6, 0], rightmost: [-1, 2, 0], typicalContext: 0x0195 },
];

/** In a window of three bytes, the pixels that a template can reach from the middle one. */
export const WINDOW_REACH = 0x07ffe0;

export function genericShape(coding: GenericTemplate): GenericShape {
  const { counts, rightmost, typicalContext } = GENERIC_ROWS[coding.template];
  const lowestBits = [0, counts[0], counts[0] + counts[1]];
  const masks = counts.map((count, row) => ((1 << count) - 1) << lowestBits[row]);
  const nominal = nominalAtOf(coding);
  const moved = atOf(coding).flatMap((pixel, index) => {
    if (samePoint(pixel, nominal[index])) return [];
    const row = Math.abs(nominal[index].y);
    const bit = lowestBits[row] + rightmost[row] - nominal[index].x;
    masks[row] &= ~(1 << bit);
    return [{ x: pixel.x, y: pixel.y, bit }];
  });
  const [mask0, mask1, mask2] = masks;
  const [, lift1, lift2] = lowestBits.map((bit, row) => bit + rightmost[row]);
  return { mask0, mask1, mask2, lift1, lift2, moved, typicalContext };
}

/**
 * Both refinement templates are masks on one layout: bits 0 to 8 are the 3 x 3 pixels of the reference, 9 to 11 the
 * three above the current pixel, and 12 the one to its left.
 */
export interface RefinementShape {
  readonly mask: number;
  readonly moved: readonly MovedPixel[];
  readonly movedInReference: readonly MovedPixel[];
}

export const REFINEMENT_CONTEXTS = 1 << 13;
export const REFERENCE_BITS = 0x1ff;
/** For SLTP: Figures 14 and 15. */
export const TYPICAL_REFINEMENT_CONTEXT = 0x10;

export function refinementShape(coding: RefinementTemplate): RefinementShape {
  if (coding.template === 1) return { mask: 0b1_111_010_111_011, moved: [], movedInReference: [] };
  const [moved, movedInReference] = refinementAtOf(coding).map(({ x, y }, index) =>
    x === -1 && y === -1 ? [] : [{ x, y, bit: index === 0 ? 11 : 8 }],
  );
  const mask = [...moved, ...movedInReference].reduce((rest, { bit }) => rest & ~(1 << bit), REFINEMENT_CONTEXTS - 1);
  return { mask, moved, movedInReference };
}

/** The contexts labelled GB and GR, which one symbol dictionary may leave to another (E.3.8). */
export interface BitmapContexts {
  readonly generic: Uint8Array;
  readonly refinement: Uint8Array;
}

export function createGenericContexts({ template }: GenericTemplate): Uint8Array {
  return new Uint8Array(1 << TEMPLATE_PIXELS[template]);
}

/** Fresh contexts, or a copy of retained ones. */
export function createBitmapContexts(coding: GenericTemplate, retained?: BitmapContexts): BitmapContexts {
  return {
    generic: retained?.generic.slice() ?? createGenericContexts(coding),
    refinement: retained?.refinement.slice() ?? new Uint8Array(REFINEMENT_CONTEXTS),
  };
}
