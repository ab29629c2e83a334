import type { PageView } from '../../main/ipc/contract.ts';

export interface Shape {
  readonly width: number;
  readonly height: number;
}

const A4_INCHES = 210 / 25.4;

/** The page as turned, in inches. One that states no resolution is taken to be as wide as A4. */
export function shapeOf({ facts, turns }: PageView): Shape {
  const guess = Math.min(facts.width, facts.height) / A4_INCHES;
  const { x, y } = facts.dpi ?? { x: guess, y: guess };
  const [width, height] = [facts.width / x, facts.height / y];
  return turns % 2 === 0 ? { width, height } : { width: height, height: width };
}
