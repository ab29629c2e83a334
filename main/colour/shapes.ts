import { unpackBitmap, type Bitmap } from '../../codec/raster/bitmap.ts';

interface Glyph {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
  readonly count: number;
  readonly middle: readonly [x: number, y: number];
}

/** Of the two glyphs' pixels together, the share that may differ. */
const MOST_DIFFERENT = 0.17;
const LARGEST_COMPARED = 40_000;
const MOST_TRIED = 200;
const NEAR = [0, -1, 1];

function glyphOf(shape: Bitmap): Glyph {
  const { width, height } = shape;
  const pixels = unpackBitmap(shape);
  let [count, x, y] = [0, 0, 0];
  for (let i = 0; i < pixels.length; i++) {
    count += pixels[i];
    x += pixels[i] * (i % width);
    y += pixels[i] * ((i / width) | 0);
  }
  return { width, height, pixels, count, middle: [x / count, y / count] };
}

const pixelAt = ({ width, height, pixels }: Glyph, x: number, y: number): number =>
  x >= 0 && y >= 0 && x < width && y < height ? pixels[y * width + x] : 0;

/** How many of one glyph's pixels the other lacks; without end if one has no neighbour there either, as an e's bar in a c. */
function lacking(one: Glyph, other: Glyph, dx: number, dy: number): number {
  let count = 0;
  for (let y = 0, i = 0; y < one.height; y++) {
    for (let x = 0; x < one.width; x++, i++) {
      const [column, row] = [x + dx, y + dy];
      if (one.pixels[i] === 0 || pixelAt(other, column, row) === 1) continue;
      let near = 0;
      for (const down of NEAR) for (const across of NEAR) near |= pixelAt(other, column + across, row + down);
      if (near === 0) return Infinity;
      count++;
    }
  }
  return count;
}

function difference(one: Glyph, other: Glyph): number {
  const total = one.count + other.count;
  if (Math.abs(one.count - other.count) > MOST_DIFFERENT * total) return Infinity;
  const [dx, dy] = [0, 1].map((axis) => Math.round(other.middle[axis] - one.middle[axis]));
  const first = lacking(one, other, dx, dy);
  return first === Infinity ? first : (first + lacking(other, one, -dx, -dy)) / total;
}

/** For each shape, the index of the first that looks like it. This is for selecting only: no pixel is changed by it. */
export function groupShapes(shapes: readonly Bitmap[]): number[] {
  const bySize = new Map<string, { glyph: Glyph; index: number }[]>();
  return shapes.map((shape, index) => {
    const { width, height } = shape;
    if (width * height > LARGEST_COMPARED) return index;
    const glyph = glyphOf(shape);
    const known = NEAR.flatMap((y) => NEAR.flatMap((x) => bySize.get(`${width + x} ${height + y}`) ?? []));
    let [best, least] = [index, MOST_DIFFERENT];
    for (const other of known.slice(0, MOST_TRIED)) {
      const share = difference(glyph, other.glyph);
      if (share < least) [best, least] = [other.index, share];
    }
    const key = `${width} ${height}`;
    if (best === index) bySize.set(key, [...(bySize.get(key) ?? []), { glyph, index }]);
    return best;
  });
}
