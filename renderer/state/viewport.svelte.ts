import type { Shape } from './page-shape.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** At 100 %, the page is as large as on paper. */
const PIXELS_AN_INCH = 96;
const STEPS = [0.1, 0.25, 0.33, 0.5, 0.67, 1, 1.5, 2, 3, 4, 6, 8, 12, 16];
const MIDDLE: Point = { x: 0.5, y: 0.5 };

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** Zoom and pan, shared by the three views so that they can be flicked between. */
export class Viewport {
  /** The room for the page, in pixels. */
  frame: Shape = $state.raw({ width: 1, height: 1 });
  /** In inches. */
  page: Shape = $state.raw({ width: 1, height: 1 });
  #chosenZoom: number | undefined = $state();
  /** The point of the page in the middle of the frame, as fractions. */
  #centre: Point = $state.raw(MIDDLE);

  readonly #fitZoom = $derived(
    Math.min(this.frame.width / this.page.width, this.frame.height / this.page.height) / PIXELS_AN_INCH,
  );
  readonly fitted = $derived(this.#chosenZoom === undefined);
  readonly zoom = $derived(this.#chosenZoom ?? this.#fitZoom);
  /** Where the page lies in the frame. */
  readonly sheet: Shape & Point = $derived.by(() => {
    const [width, height] = [this.page.width, this.page.height].map((inches) => inches * PIXELS_AN_INCH * this.zoom);
    const place = (room: number, length: number, centre: number): number =>
      length <= room ? (room - length) / 2 : clamp(room / 2 - centre * length, room - length, 0);
    return {
      width,
      height,
      x: place(this.frame.width, width, this.#centre.x),
      y: place(this.frame.height, height, this.#centre.y),
    };
  });
  readonly canPan = $derived(this.sheet.width > this.frame.width + 1 || this.sheet.height > this.frame.height + 1);

  fit(): void {
    this.#chosenZoom = undefined;
    this.#centre = MIDDLE;
  }

  /** What lies under `pivot` stays there. */
  zoomTo(zoom: number, pivot: Point = { x: this.frame.width / 2, y: this.frame.height / 2 }): void {
    const before = this.sheet;
    const next = clamp(zoom, Math.min(STEPS[0], this.#fitZoom), Math.max(STEPS[STEPS.length - 1], this.#fitZoom));
    const growth = next / this.zoom;
    this.#chosenZoom = next;
    this.#placeAt(pivot.x - (pivot.x - before.x) * growth, pivot.y - (pivot.y - before.y) * growth);
  }

  step(direction: 1 | -1): void {
    const ahead = STEPS.filter((step) => (step / this.zoom - 1) * direction > 0.02);
    this.zoomTo(ahead.at(direction > 0 ? 0 : -1) ?? this.zoom);
  }

  panBy(x: number, y: number): void {
    this.#placeAt(this.sheet.x + x, this.sheet.y + y);
  }

  #placeAt(x: number, y: number): void {
    const { width, height } = this.sheet;
    this.#centre = { x: (this.frame.width / 2 - x) / width, y: (this.frame.height / 2 - y) / height };
  }
}
