// Windows and cells over a plane.
import { high, low } from './lanes';

/** Copies a row of bytes, with `reach` copies of its first before it and of its last after it. */
function widen(to: i32, from: i32, width: i32, reach: i32): void {
  memory.fill(to, load<u8>(from), reach);
  memory.copy(to + reach, from, width);
  memory.fill(to + reach + width, load<u8>(from + width - 1), reach);
}

/** Each byte becomes the extreme of `window` bytes, `step` apart. The window doubles with each pass. */
function fold(to: i32, from: i32, length: i32, window: i32, step: i32, isLeast: bool): void {
  if (window == 1) memory.copy(to, from, length);
  for (let covered: i32 = 1; covered < window; covered *= 2) {
    const offset = min(covered, window - covered) * step;
    const rest = window - min(2 * covered, window);
    const target = rest == 0 ? to : from;
    for (let i: i32 = 0, end = length + rest * step; i < end; i += 16) {
      const here = v128.load(from + i);
      const there = v128.load(from + i + offset);
      v128.store(target + i, isLeast ? i8x16.min_u(here, there) : i8x16.max_u(here, there));
    }
  }
}

export function extreme(
  rows: i32, plane: i32, result: i32, line: i32,
  width: i32, reachX: i32, reachY: i32, isLeast: bool,
): void {
  fold(plane, plane, rows * width, 2 * reachY + 1, width, isLeast);
  for (let y: i32 = 0; y < rows; y++) {
    widen(line, plane + y * width, width, reachX);
    fold(result + y * width, line, width, 2 * reachX + 1, 1, isLeast);
  }
}

@inline function rounded(sums: v128, share: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(sums), share), f32x4.splat(0.5)));
}

export function blur(
  rows: i32, plane: i32, result: i32, line: i32,
  width: i32, reachX: i32, reachY: i32,
): void {
  const share = f32x4.splat(1 / f32(i32((2 * reachX + 1) * (2 * reachY + 1))));
  const columns = line + 2 * reachX;
  for (let y: i32 = 0; y < rows; y++) {
    for (let x: i32 = 0; x < width; x += 8) {
      let sums = i16x8.splat(0);
      for (let row = y; row <= y + 2 * reachY; row++) sums = i16x8.add(sums, v128.load8x8_u(plane + row * width + x));
      v128.store(columns + 2 * x, sums);
    }
    for (let x: i32 = 0; x < reachX; x++) {
      store<u16>(line + 2 * x, load<u16>(columns));
      store<u16>(columns + 2 * (width + x), load<u16>(columns + 2 * (width - 1)));
    }
    for (let x: i32 = 0; x < width; x += 8) {
      let left = i32x4.splat(0);
      let right = left;
      for (let at = line + 2 * x; at <= line + 2 * x + 4 * reachX; at += 2) {
        left = i32x4.add(left, v128.load16x4_u(at));
        right = i32x4.add(right, v128.load16x4_u(at, 8));
      }
      const means = i16x8.narrow_i32x4_s(rounded(left, share), rounded(right, share));
      v128.store(result + y * width + x, i8x16.narrow_i16x8_u(means, means));
    }
  }
}

/** One row of cells. `flip` is 0x80 for signed bytes, which are then summed as if 128 greater. */
export function summarise(
  plane: i32, sums: i32, least: i32, most: i32, line: i32,
  width: i32, rows: i32, across: i32, flip: i8,
): void {
  const lows = line + 2 * width + 32;
  const highs = lows + width + 16;
  for (let x: i32 = 0; x < width; x += 16) {
    let left = i16x8.splat(0);
    let right = left;
    let greatest = left;
    let smallest = i8x16.splat(-1);
    for (let y: i32 = 0; y < rows; y++) {
      const bytes = v128.xor(v128.load(plane + y * width + x), i8x16.splat(flip));
      left = i16x8.add(left, low(bytes));
      right = i16x8.add(right, high(bytes));
      smallest = i8x16.min_u(smallest, bytes);
      greatest = i8x16.max_u(greatest, bytes);
    }
    v128.store(line + 2 * x, left);
    v128.store(line + 2 * x, right, 16);
    v128.store(lows + x, smallest);
    v128.store(highs + x, greatest);
  }
  for (let x: i32 = 0, cell: i32 = 0; x < width; cell++) {
    let sum: u32 = 0;
    let smallest: u32 = 255;
    let greatest: u32 = 0;
    for (const end = min(width, x + across); x < end; x++) {
      sum += load<u16>(line + 2 * x);
      smallest = min(smallest, <u32>load<u8>(lows + x));
      greatest = max(greatest, <u32>load<u8>(highs + x));
    }
    store<u32>(sums + 4 * cell, sum);
    store<u8>(least + cell, smallest);
    store<u8>(most + cell, greatest);
  }
}
