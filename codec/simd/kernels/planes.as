// Work on each pixel alone.
import { apart, channel, high, low, times, toBytes } from './lanes';

/** A sum of four planes, with weights in 256ths. */
@inline function blend(a: v128, wa: i16, b: v128, wb: i16, c: v128, wc: i16, d: v128, wd: i16, round: i16): v128 {
  const left = i16x8.add(
    i16x8.add(times(low(a), wa), times(low(b), wb)),
    i16x8.add(times(low(c), wc), times(low(d), wd)),
  );
  const right = i16x8.add(
    i16x8.add(times(high(a), wa), times(high(b), wb)),
    i16x8.add(times(high(c), wc), times(high(d), wd)),
  );
  return i8x16.narrow_i16x8_u(
    i16x8.shr_u(i16x8.add(left, i16x8.splat(round)), 8),
    i16x8.shr_u(i16x8.add(right, i16x8.splat(round)), 8),
  );
}

export function split(count: i32, rgb: i32, red: i32, green: i32, blue: i32): void {
  for (let i: i32 = 0; i < count; i += 16, rgb += 48) {
    v128.store(red + i, channel(rgb, 0));
    v128.store(green + i, channel(rgb, 1));
    v128.store(blue + i, channel(rgb, 2));
  }
}

/** Red, green, blue and the least of them, with weights in 256ths. */
export function weigh(count: i32, rgb: i32, result: i32, wr: i16, wg: i16, wb: i16, wl: i16): void {
  for (let i: i32 = 0; i < count; i += 16, rgb += 48) {
    const r = channel(rgb, 0);
    const g = channel(rgb, 1);
    const b = channel(rgb, 2);
    v128.store(result + i, blend(r, wr, g, wg, b, wb, i8x16.min_u(r, i8x16.min_u(g, b)), wl, 128));
  }
}

/** The differences in red, green and blue, and the greatest of them, with weights in 256ths. */
export function weighDifferences(
  count: i32, red: i32, green: i32, blue: i32, otherRed: i32, otherGreen: i32, otherBlue: i32,
  result: i32, wr: i16, wg: i16, wb: i16, wm: i16,
): void {
  for (let i: i32 = 0; i < count; i += 16) {
    const r = apart(v128.load(red + i), v128.load(otherRed + i));
    const g = apart(v128.load(green + i), v128.load(otherGreen + i));
    const b = apart(v128.load(blue + i), v128.load(otherBlue + i));
    v128.store(result + i, blend(r, wr, g, wg, b, wb, i8x16.max_u(r, i8x16.max_u(g, b)), wm, 0));
  }
}

/** Lists `first` + the index of each byte from `least` up, and returns how many there are. */
export function find(count: i32, plane: i32, found: i32, least: i8, first: i32): i32 {
  let to = found;
  memory.fill(plane + count, 0, 16);
  for (let i: i32 = 0; i < count; i += 16) {
    for (let bits = i8x16.bitmask(i8x16.ge_u(v128.load(plane + i), i8x16.splat(least))); bits; bits &= bits - 1) {
      store<u32>(to, first + i + ctz(bits));
      to += 4;
    }
  }
  return (to - found) / 4;
}

/** Leftmost pixel in the high bit. The caller clears the spare bits. */
export function pack(rows: i32, plane: i32, result: i32, width: i32, mask: i8): void {
  const reversed = i8x16(7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
  for (let y = 0; y < rows; y++, plane += width, result += (width + 7) >> 3) {
    for (let x = 0; x < width; x += 16) {
      const bytes = v128.and(i8x16.swizzle(v128.load(plane + x), reversed), i8x16.splat(mask));
      store<u16>(result + (x >> 3), i8x16.bitmask(i8x16.ne(bytes, i8x16.splat(0))));
    }
  }
}

/** Of fewer than 2^16 bytes, so that the lanes do not overflow. */
export function squaredError(count: i32, one: i32, other: i32): u32 {
  memory.fill(one + count, 0, 16);
  memory.fill(other + count, 0, 16);
  let sums = i32x4.splat(0);
  for (let i = 0; i < count; i += 16) {
    const gaps = apart(v128.load(one + i), v128.load(other + i));
    sums = i32x4.add(sums, i32x4.add(i32x4.dot_i16x8_s(low(gaps), low(gaps)), i32x4.dot_i16x8_s(high(gaps), high(gaps))));
  }
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}

/** Multiplies by gains in 4096ths, which lie `mix` 256ths of the way from `upper` to `lower`. */
export function applyGains(count: i32, row: i32, upper: i32, lower: i32, mix: i32): void {
  for (let i = 0; i < count; i += 4) {
    const first = v128.load(upper + 4 * i);
    const step = i32x4.mul(i32x4.sub(v128.load(lower + 4 * i), first), i32x4.splat(mix));
    const bytes = i32x4.extend_low_i16x8_u(low(v128.load32_zero(row + i)));
    const product = i32x4.mul(bytes, i32x4.add(first, i32x4.shr_s(step, 8)));
    v128.store32_lane(row + i, toBytes(i32x4.shr_s(i32x4.add(product, i32x4.splat(2048)), 12)), 0);
  }
}

/** Each channel goes through its own table of 256. */
export function mapChannels(count: i32, rgb: i32, tables: i32): void {
  for (const end = rgb + 3 * count; rgb < end; rgb += 3) {
    store<u8>(rgb, load<u8>(tables + load<u8>(rgb)));
    store<u8>(rgb, load<u8>(tables + load<u8>(rgb, 1), 256), 1);
    store<u8>(rgb, load<u8>(tables + load<u8>(rgb, 2), 512), 2);
  }
}

export function flipHighBits(count: i32, from: i32, to: i32): void {
  for (let i = 0; i < count; i += 16) v128.store(to + i, v128.xor(v128.load(from + i), i8x16.splat(-128)));
}

export function subtract(count: i32, from: i32, line: i32, to: i32): void {
  for (let i = 0; i < count; i += 16) v128.store(to + i, i8x16.sub_sat_u(v128.load(from + i), v128.load(line + i)));
}
