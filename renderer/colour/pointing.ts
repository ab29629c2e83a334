import { clamp, type Viewport } from '../state/viewport.svelte.ts';

export const ARROWS: Partial<Record<string, readonly [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Where the pointer is, in fractions of the element that listens. */
export function fractionsAt(event: MouseEvent & { currentTarget: Element }): [x: number, y: number] {
  const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
  return [clamp((event.clientX - left) / width, 0, 0.9999), clamp((event.clientY - top) / height, 0, 0.9999)];
}

const CLEARANCE = 30;

/** Pans a zoomed page until this point of it shows. */
export function keepInView(viewport: Viewport, x: number, y: number): void {
  const { sheet, frame } = viewport;
  const shift = (place: number, room: number): number => clamp(place, CLEARANCE, room - CLEARANCE) - place;
  if (viewport.canPan)
    viewport.panBy(shift(sheet.x + x * sheet.width, frame.width), shift(sheet.y + y * sheet.height, frame.height));
}
