export interface Bounds {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const SMALLEST = { width: 1024, height: 680 } as const;
const USUAL = { width: 1320, height: 880 } as const;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** Where the window was, pulled wholly onto the screen: the display that it was on may be gone. */
export function placeWindow(remembered: Bounds | undefined, screen: Bounds): Bounds {
  const wanted = remembered ?? USUAL;
  const width = Math.min(Math.max(wanted.width, SMALLEST.width), screen.width);
  const height = Math.min(Math.max(wanted.height, SMALLEST.height), screen.height);
  const place = (at: number | undefined, start: number, slack: number): number =>
    clamp(at ?? start + Math.round(slack / 2), start, start + slack);
  return {
    x: place(remembered?.x, screen.x, screen.width - width),
    y: place(remembered?.y, screen.y, screen.height - height),
    width,
    height,
  };
}
