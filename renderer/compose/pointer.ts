import type { Point } from '../../main/ipc/contract.ts';
import type { Shape } from '../state/page-shape.ts';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const STEP_INCHES = 2.5 / 25.4;
const FINE_STEP_INCHES = 0.25 / 25.4;

/** The step that an arrow key asks for, in fractions of a page of this many inches. Ctrl makes it finer. */
export function arrowStep({ key, ctrlKey, metaKey, altKey }: KeyboardEvent, page: Shape): Point | undefined {
  const arrow = altKey ? undefined : ARROWS[key];
  const inches = ctrlKey || metaKey ? FINE_STEP_INCHES : STEP_INCHES;
  return arrow && [(arrow[0] * inches) / page.width, (arrow[1] * inches) / page.height];
}

export const isArrow = ({ key }: KeyboardEvent): boolean => key in ARROWS;

export function placeIn(element: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top, width, height } = element.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height];
}

/** Follows the main button until it is let go. Other buttons are left to pan the page. */
export function drag(start: PointerEvent, move: (event: PointerEvent) => void, end: () => void): boolean {
  const element = start.currentTarget;
  if (start.button !== 0 || !(element instanceof HTMLElement)) return false;
  start.stopPropagation();
  element.setPointerCapture(start.pointerId);
  const over = new AbortController();
  const finish = (): void => {
    over.abort();
    end();
  };
  element.addEventListener('pointermove', move, over);
  element.addEventListener('pointerup', finish, over);
  element.addEventListener('pointercancel', finish, over);
  return true;
}

/** A press of Enter or Space on a button arrives as a click of no count. */
export const isByKeyboard = ({ detail }: MouseEvent): boolean => detail === 0;

export const takeFocus = (element: HTMLElement): void => element.focus({ preventScroll: true });
