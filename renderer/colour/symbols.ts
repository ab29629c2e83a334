/** Finding symbols by where they are. Lengths are fractions of the sheet. */
import type { ShownSymbol } from '../../main/ipc/contract.ts';

export type Box = ShownSymbol['box'];
type Boxed = Pick<ShownSymbol, 'box'>;
type Point = readonly [x: number, y: number];

const middleOf = ({ x, y, width, height }: Box): Point => [x + width / 2, y + height / 2];
const holds = (box: Box, [x, y]: Point): boolean =>
  x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
const gapAcross = (a: Box, b: Box): number => Math.max(a.x - b.x - b.width, b.x - a.x - a.width);
const gapDown = (a: Box, b: Box): number => Math.max(a.y - b.y - b.height, b.y - a.y - a.height);

function least(symbols: readonly Boxed[], cost: (box: Box, index: number) => number): number | undefined {
  let best: number | undefined;
  let lowest = Infinity;
  symbols.forEach(({ box }, index) => {
    const value = cost(box, index);
    if (value < lowest) [best, lowest] = [index, value];
  });
  return best;
}

export const boxBetween = ([x0, y0]: Point, [x1, y1]: Point): Box => ({
  x: Math.min(x0, x1),
  y: Math.min(y0, y1),
  width: Math.abs(x1 - x0),
  height: Math.abs(y1 - y0),
});

/** The smallest whose box holds the point. */
export const symbolAt = (symbols: readonly Boxed[], point: Point): number | undefined =>
  least(symbols, (box) => (holds(box, point) ? box.width * box.height : Infinity));

/** The one whose box the point just misses, by no more than `reach` across and down. */
export const symbolNear = (symbols: readonly Boxed[], [x, y]: Point, reach: Point): number | undefined =>
  least(symbols, (box) => {
    const spot = { x, y, width: 0, height: 0 };
    const gap = Math.max(gapAcross(box, spot) / reach[0], gapDown(box, spot) / reach[1]);
    return gap > 0 && gap <= 1 ? gap : Infinity;
  });

/** A symbol's middle must be inside, and it must not be far larger, as a table's frame would be. */
export const symbolsIn = (symbols: readonly Boxed[], area: Box): number[] =>
  [...symbols.keys()].filter((index) => {
    const { box } = symbols[index];
    return holds(area, middleOf(box)) && box.width <= area.width * 2 && box.height <= area.height * 2;
  });

export function firstSymbol(symbols: readonly Boxed[]): number | undefined {
  return least(symbols, ({ x, y, height }) => y + height + x / 8);
}

/** The nearest in a direction, one of whose components is 0. Those in line come first. */
export function symbolBeside(symbols: readonly Boxed[], from: number, [dx, dy]: Point): number | undefined {
  const own = symbols[from].box;
  const [x, y] = middleOf(own);
  return least(symbols, (box) => {
    const [otherX, otherY] = middleOf(box);
    const ahead = (otherX - x) * dx + (otherY - y) * dy;
    if (ahead <= 0 || (dy !== 0 && gapDown(own, box) < 0)) return Infinity;
    return dx === 0 ? ahead + Math.abs(otherX - x) / 2 : ahead + 30 * Math.max(0, gapDown(own, box));
  });
}

/** As a share of a letter's height: between the gap within a word and that between words. */
const WORD_GAP = 0.36;

/** The symbols that stand close to one along its line, with their dots. `aspect` is the sheet's width over its height. */
export function wordAround(symbols: readonly Boxed[], start: number, aspect: number): number[] {
  const own = symbols[start].box;
  const line = [...symbols.keys()].filter((index) => {
    const { box } = symbols[index];
    return gapDown(own, box) < 0 && box.height < own.height * 3 && gapAcross(own, box) * aspect < own.height * 12;
  });
  const heights = line.map((index) => symbols[index].box.height).sort((a, b) => a - b);
  const reach = (WORD_GAP * heights[heights.length >> 1]) / aspect;
  const word = [start];
  for (const member of word) {
    word.push(
      ...line.filter((other) => !word.includes(other) && gapAcross(symbols[member].box, symbols[other].box) < reach),
    );
  }
  const isDotOf = (dot: Box, letter: Box): boolean =>
    dot.height < letter.height / 2 &&
    dot.y < letter.y &&
    gapAcross(dot, letter) < 0 &&
    gapDown(dot, letter) < letter.height * 0.4;
  return [...symbols.keys()].filter(
    (index) => word.includes(index) || word.some((member) => isDotOf(symbols[index].box, symbols[member].box)),
  );
}

/** One SVG path of the boxes. */
export const outlinesOf = (boxes: readonly Box[]): string =>
  boxes
    .map(({ x, y, width, height }) => [x, y, width, height].map((value) => (value * 1000).toFixed(2)))
    .map(([x, y, width, height]) => `M${x} ${y}h${width}v${height}h-${width}z`)
    .join('');
