// AssemblyScript, as are the files beside it: the loops that touch every pixel of a page, sixteen bytes at a time.
// `npm run kernels` builds binary.ts from them. The modules that call the kernels say what each computes.
// A kernel may read and write up to 64 bytes past the end of its data. This file has what they share.

@inline export function low(bytes: v128): v128 { return i16x8.extend_low_i8x16_u(bytes); }
@inline export function high(bytes: v128): v128 { return i16x8.extend_high_i8x16_u(bytes); }
@inline export function times(words: v128, factor: i16): v128 { return i16x8.mul(words, i16x8.splat(factor)); }
@inline export function apart(one: v128, other: v128): v128 {
  return v128.or(i8x16.sub_sat_u(one, other), i8x16.sub_sat_u(other, one));
}

/** One channel of the sixteen pixels at `rgb`. */
@inline export function channel(rgb: i32, which: i8): v128 {
  const places = i8x16.add(i8x16(0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 42, 45), i8x16.splat(which));
  const first = i8x16.swizzle(v128.load(rgb), places);
  const second = i8x16.swizzle(v128.load(rgb, 16), i8x16.sub(places, i8x16.splat(16)));
  return v128.or(v128.or(first, second), i8x16.swizzle(v128.load(rgb, 32), i8x16.sub(places, i8x16.splat(32))));
}

@inline export function toBytes(values: v128): v128 {
  const words = i16x8.narrow_i32x4_s(values, values);
  return i8x16.narrow_i16x8_u(words, words);
}
@inline export function fourBytes(at: i32): v128 { return i32x4.extend_low_i16x8_u(v128.load8x8_u(at)); }
