import type { Lab } from '../../colour/lab.ts';

export const SPARE = -1;

/** Which colour has which code. A code is the index that the colour will have. */
export class Assignment {
  readonly bits: number;
  /** Codes run from 0 up to this. */
  readonly codeCount: number;
  readonly codeOf: Int32Array;
  /** `SPARE` where no colour has the code. */
  readonly colourAt: Int32Array;

  constructor(codeOf: Int32Array, bits: number, codeCount: number) {
    this.bits = bits;
    this.codeCount = codeCount;
    this.codeOf = codeOf;
    this.colourAt = new Int32Array(codeCount).fill(SPARE);
    codeOf.forEach((code, colour) => (this.colourAt[code] = colour));
  }

  swap(first: number, second: number): void {
    const { codeOf, colourAt } = this;
    [colourAt[first], colourAt[second]] = [colourAt[second], colourAt[first]];
    if (colourAt[first] !== SPARE) codeOf[colourAt[first]] = first;
    if (colourAt[second] !== SPARE) codeOf[colourAt[second]] = second;
  }
}

function widestComponent(palette: readonly Lab[], colours: Int32Array): number {
  const spreads = [0, 1, 2].map((component) => {
    const mean = colours.reduce((sum, colour) => sum + palette[colour][component], 0) / colours.length;
    return colours.reduce((sum, colour) => sum + (palette[colour][component] - mean) ** 2, 0);
  });
  return spreads.indexOf(Math.max(...spreads));
}

/**
 * A first guess that needs no picture: each plane halves the colours along their widest spread, and halves that meet
 * are mirrored, as in a Gray code. Like colours then differ in few planes.
 */
export function assignByHalving(palette: readonly Lab[], bits: number, codeCount: number): Assignment {
  const codeOf = new Int32Array(palette.length);
  const halve = (colours: Int32Array, firstCode: number, bit: number, directions: readonly number[]): void => {
    if (colours.length === 1) codeOf[colours[0]] = firstCode;
    if (colours.length <= 1) return;
    const component = widestComponent(palette, colours);
    colours.sort((a, b) => (palette[a][component] - palette[b][component]) * directions[component]);
    const upperCode = firstCode + 2 ** bit;
    const lowerCount = Math.max(Math.ceil(colours.length / 2), colours.length - Math.max(0, codeCount - upperCode));
    const mirrored = directions.map((direction, i) => (i === component ? -direction : direction));
    halve(colours.subarray(0, lowerCount), firstCode, bit - 1, directions);
    halve(colours.subarray(lowerCount), upperCode, bit - 1, mirrored);
  };
  halve(Int32Array.from(palette.keys()), 0, bits - 1, [-1, 1, 1]);
  return new Assignment(codeOf, bits, codeCount);
}
