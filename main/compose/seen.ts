import { turnSize } from '../../codec/raster/turn.ts';
import type { Size } from '../../codec/raster/raster.ts';
import type { Page } from '../document/document.ts';
import { isBelievable } from '../export/layout.ts';
import { A4 } from '../export/paper.ts';
import type { SourcePage } from '../import/source.ts';
import type { Box, Mark, Quad } from './edits.ts';
import { boundsOf, hasImage, projectQuad, quadOf, turning, WHOLE, type Matrix } from './geometry.ts';
import { shapeOf, toSeen, type Shape } from './shape.ts';

/** A page as the person sees it: corrected, cropped and turned. Its size is in inches. */
export interface SeenPage extends Size {
  /** In fractions of the page as seen. */
  readonly marks: readonly Mark[];
  /** On the page turned but not cropped. */
  readonly crop: Box;
  /** On the original, turned. */
  readonly corners: Quad;
}

/** The marks on another picture of their page. */
export const carried = (marks: readonly Mark[], map: Matrix): Mark[] =>
  marks
    .filter(({ corners }) => hasImage(map, corners))
    .map((mark) => ({ ...mark, corners: projectQuad(map, mark.corners) }));

export const turnBox = (box: Box, turns: number): Box => boundsOf(projectQuad(turning(turns), quadOf(box)));

/** The corner that is now top left comes first. */
export function turnCorners(corners: Quad, turns: number): Quad {
  const turned = projectQuad(turning(turns), corners);
  const at = (place: number): Quad[0] => turned[(place - turns) & 3];
  return [at(0), at(1), at(2), at(3)];
}

export const hasTrueSize = (facts: SourcePage): boolean => facts.dpi !== undefined && isBelievable(facts, facts.dpi);

/** A page whose true size is not known is taken to be as wide as A4. */
export function inchesOf(facts: SourcePage, shape: Shape): Size {
  const { x, y } = facts.dpi ?? { x: 1, y: 1 };
  const [width, height] = [shape.width / x, shape.height / y];
  const scale = hasTrueSize(facts) && !shape.corrected ? 1 : A4.width / Math.min(width, height);
  return { width: width * scale, height: height * scale };
}

export function seenPage(facts: SourcePage, { compose = {}, turns }: Pick<Page, 'compose' | 'turns'>): SeenPage {
  const shape = shapeOf(facts, compose);
  return {
    ...turnSize(inchesOf(facts, shape), turns),
    marks: carried(compose.marks ?? [], toSeen(shape, turns)),
    crop: turnBox(compose.crop ?? WHOLE, turns),
    corners: turnCorners(compose.corners ?? quadOf(WHOLE), turns),
  };
}
