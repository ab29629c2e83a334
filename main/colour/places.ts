/** Between places on the page as it came, pixels of its content, and the sheet as the window shows it. */
import type { Rectangle } from '../../codec/mrc/separation.ts';
import type { MarkedRegion } from '../../codec/page/analyse.ts';
import type { Quad } from '../compose/edits.ts';
import { boundsOf, chain, inverse, project, projectQuad, quadOf, scaling, turning } from '../compose/geometry.ts';
import type { Matrix } from '../compose/geometry.ts';
import type { RenderedPage } from '../export/render.ts';
import type { Place } from './edits.ts';

const shifting = (x: number, y: number): Matrix => [1, 0, x, 0, 1, y, 0, 0, 1];

export const leftMargin = ({ content, layout }: RenderedPage): number => (layout.sheet.width - content.width) >> 1;

function toPixels({ fromSource, content, layout }: RenderedPage): Matrix {
  const { width, height } = layout.content;
  return chain(fromSource, scaling(width, height), shifting((content.width - width) >> 1, layout.frame?.top ?? 0));
}

/** From pixels of the content to fractions of the sheet, the way up that the person reads it. */
export function toShown(page: RenderedPage): Matrix {
  const { sheet, turnsToFit } = page.layout;
  return chain(shifting(leftMargin(page), 0), scaling(1 / sheet.width, 1 / sheet.height), turning(-turnsToFit));
}

export const shownToSource = (page: RenderedPage): Matrix => inverse(chain(toPixels(page), toShown(page)));

export const cornersOf = ({ left, top, width, height }: Rectangle): Quad => quadOf({ x: left, y: top, width, height });

const rounded = (value: number): number => Math.round(Math.max(-16, Math.min(16, value)) * 1e5) / 1e5 || 0;

/** Gives the function from a rectangle of the content's pixels to its place. */
export function placer(page: RenderedPage): (rectangle: Rectangle) => Place {
  const toSource = inverse(toPixels(page));
  return (rectangle) => {
    const [a, b, c, d] = projectQuad(toSource, cornersOf(rectangle)).map(([x, y]) => [rounded(x), rounded(y)] as const);
    return [a, b, c, d];
  };
}

/** In pixels of the content, and cut to it. */
export function regionsOn(page: RenderedPage): MarkedRegion[] {
  const { width, height } = page.content;
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, Math.round(value)));
  return (page.recipe.colour?.regions ?? []).flatMap(({ place, as }) => {
    const box = boundsOf(place.map(([x, y]) => project(toPixels(page), [x, y])));
    const [left, top] = [within(box.x, width), within(box.y, height)];
    const size = { width: within(box.x + box.width, width) - left, height: within(box.y + box.height, height) - top };
    return size.width > 0 && size.height > 0 ? [{ left, top, ...size, as }] : [];
  });
}
