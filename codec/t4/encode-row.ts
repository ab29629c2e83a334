import type { BitWriter } from './bit-writer.ts';
import type { Changes } from './changes.ts';
import { HORIZONTAL, LONGEST_MAKE_UP, PASS, RUN_CODES, VERTICAL } from './codes.ts';

/** Told where each run or mode begins, before its code is written. */
export type StepListener = (x: number) => void;

/** More than any row takes: a pixel costs at most a vertical code and a share of a pass code. */
export function mostRowBits(width: number): number {
  return width * 12 + 64;
}

function writeRun(writer: BitWriter, colour: number, length: number): void {
  const table = colour << 7;
  let run = length;
  while (run >= 64) {
    const makeUp = Math.min(run, LONGEST_MAKE_UP) >> 6;
    writer.code(RUN_CODES[table + 63 + makeUp]);
    run -= makeUp << 6;
  }
  writer.code(RUN_CODES[table + run]);
}

/** T.4 4.1.1. */
export function writeRow1D(writer: BitWriter, row: Changes, width: number, onStep?: StepListener): void {
  for (let i = 0, x = 0; x < width; x = row[i++]) {
    onStep?.(x);
    writeRun(writer, i & 1, row[i] - x);
  }
}

/** T.6 2.2.4. */
export function writeRow2D(
  writer: BitWriter,
  row: Changes,
  above: Changes,
  width: number,
  onStep?: StepListener,
): void {
  let a0 = 0;
  let a1Index = 0;
  let b1Index = 0;
  for (;;) {
    onStep?.(a0);
    const a1 = row[a1Index];
    const b2 = above[b1Index + 1];
    const distance = a1 - above[b1Index];
    if (b2 < a1) {
      writer.code(PASS);
      a0 = b2;
    } else if (distance >= -3 && distance <= 3) {
      writer.code(VERTICAL[distance + 3]);
      a0 = a1;
      a1Index++;
      b1Index = b1Index > 0 ? b1Index - 1 : 1;
    } else {
      const colour = a1Index & 1;
      writer.code(HORIZONTAL);
      writeRun(writer, colour, a1 - a0);
      a0 = row[a1Index + 1];
      writeRun(writer, colour ^ 1, a0 - a1);
      a1Index += 2;
    }
    if (a0 >= width) return;
    while (above[b1Index] <= a0) b1Index += 2;
  }
}
