// Pictures made smaller and larger.
import { channel, fourBytes, toBytes } from './lanes';

/** The sums of squares of 2 x 2 pixels in one channel, from two rows. */
@inline function fours(upper: i32, lower: i32, which: i8): v128 {
  return i16x8.add(
    i16x8.extadd_pairwise_i8x16_u(channel(upper, which)),
    i16x8.extadd_pairwise_i8x16_u(channel(lower, which)),
  );
}

@inline function lumaOfFours(r: v128, g: v128, b: v128): v128 {
  const redAndGreen = i32x4.splat(77 | (150 << 16));
  const blueAndHalf = i32x4.splat(29 | (512 << 16));
  const one = i16x8.splat(1);
  const left = i32x4.add(
    i32x4.dot_i16x8_s(i16x8.shuffle(r, g, 0, 8, 1, 9, 2, 10, 3, 11), redAndGreen),
    i32x4.dot_i16x8_s(i16x8.shuffle(b, one, 0, 8, 1, 9, 2, 10, 3, 11), blueAndHalf),
  );
  const right = i32x4.add(
    i32x4.dot_i16x8_s(i16x8.shuffle(r, g, 4, 12, 5, 13, 6, 14, 7, 15), redAndGreen),
    i32x4.dot_i16x8_s(i16x8.shuffle(b, one, 4, 12, 5, 13, 6, 14, 7, 15), blueAndHalf),
  );
  const words = i16x8.narrow_i32x4_s(i32x4.shr_u(left, 10), i32x4.shr_u(right, 10));
  return i8x16.narrow_i16x8_u(words, words);
}

/** From four rows, `stride` apart: two rows of luma at half the size, and red, green and blue summed over 4 x 4. */
export function reduce(width: i32, rgb: i32, stride: i32, upper: i32, lower: i32, sums: i32): void {
  for (let x = 0; x < width; x += 16, rgb += 48, sums += 24) {
    const r = fours(rgb, rgb + stride, 0);
    const g = fours(rgb, rgb + stride, 1);
    const b = fours(rgb, rgb + stride, 2);
    const nextR = fours(rgb + 2 * stride, rgb + 3 * stride, 0);
    const nextG = fours(rgb + 2 * stride, rgb + 3 * stride, 1);
    const nextB = fours(rgb + 2 * stride, rgb + 3 * stride, 2);
    v128.store64_lane(upper + (x >> 1), lumaOfFours(r, g, b), 0);
    v128.store64_lane(lower + (x >> 1), lumaOfFours(nextR, nextG, nextB), 0);
    const redAndGreen = i16x8.narrow_i32x4_s(
      i32x4.extadd_pairwise_i16x8_u(i16x8.add(r, nextR)),
      i32x4.extadd_pairwise_i16x8_u(i16x8.add(g, nextG)),
    );
    const blue = i32x4.extadd_pairwise_i16x8_u(i16x8.add(b, nextB));
    v128.store(sums, i16x8.shuffle(redAndGreen, blue, 0, 4, 8, 1, 5, 10, 2, 6));
    v128.store(sums, i16x8.shuffle(redAndGreen, blue, 12, 3, 7, 14, 0, 0, 0, 0), 16);
  }
}

@inline function lerp(from: v128, to: v128, share: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), share));
}

/** Drops the fraction, for values from 0 to 2^22. It is quicker than the instruction that must handle all. */
@inline function wholePart(values: v128): v128 {
  return v128.and(f32x4.add(f32x4.floor(values), f32x4.splat(8388608)), i32x4.splat(0x3fffff));
}

/** A row that lies `down` between two of a picture's. `places` says where each pixel falls among their `width`. */
export function stretch(count: i32, upper: i32, lower: i32, down: f32, width: i32, places: i32, line: i32, rgb: i32): void {
  for (let x = 0; x < width; x++) {
    const above = f32x4.convert_i32x4_s(fourBytes(upper + 3 * x));
    const colour = lerp(above, f32x4.convert_i32x4_s(fourBytes(lower + 3 * x)), f32x4.splat(down));
    v128.store(line + 16 * x, f32x4.add(colour, f32x4.splat(0.5)));
  }
  v128.store(line + 16 * width, v128.load(line + 16 * (width - 1)));
  for (let x = 0; x < count; x++) {
    const first = line + 16 * load<i32>(places + 8 * x);
    const colour = lerp(v128.load(first), v128.load(first, 16), v128.load32_splat(places + 8 * x, 4));
    v128.store32_lane(rgb + 3 * x, toBytes(wholePart(colour)), 0);
  }
}

/** Weighted sums, with the weight in the last lane, become means and a share of `full`. */
@inline function normalised(sums: v128, full: f32): v128 {
  const weight = f32x4.extract_lane(sums, 3);
  return weight == 0 ? sums : f32x4.div(sums, f32x4.replace_lane(f32x4.splat(weight), 3, full));
}

/** One row of a field, from squares of `side` pixels of rows that are `stride` pixels apart. */
export function gather(rgb: i32, weights: i32, field: i32, width: i32, stride: i32, rows: i32, side: i32): void {
  for (let left = 0; left < width; left += side, field += 16) {
    let sums = f32x4.splat(0);
    for (let y = 0; y < rows; y++) {
      let row = i32x4.splat(0);
      for (let i = y * stride + left, end = y * stride + min(width, left + side); i < end; i++) {
        const colour = i32x4.replace_lane(fourBytes(rgb + 3 * i), 3, 1);
        row = i32x4.add(row, i32x4.dot_i16x8_s(colour, i32x4.splat(load<u8>(weights + i))));
      }
      sums = f32x4.add(sums, f32x4.convert_i32x4_s(row));
    }
    v128.store(field, normalised(sums, 255 * f32(side) * f32(side)));
  }
}

/** One row of a field, from squares of `side` samples of a finer one. */
export function shrink(fine: i32, field: i32, width: i32, rows: i32, side: i32): void {
  for (let left = 0; left < width; left += side, field += 16) {
    let sums = f32x4.splat(0);
    for (let y = 0; y < rows; y++) {
      for (let i = y * width + left, end = y * width + min(width, left + side); i < end; i++) {
        const colour = f32x4.replace_lane(v128.load(fine + 16 * i), 3, 1);
        sums = f32x4.add(sums, f32x4.mul(colour, v128.load32_splat(fine + 16 * i, 12)));
      }
    }
    v128.store(field, normalised(sums, f32(side) * f32(side)));
  }
}
