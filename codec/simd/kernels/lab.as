// sRGB to the samples of T.42. Constants come from the caller's table, since V8 would build a literal vector anew at
// each turn of a loop.
import { toBytes } from './lanes';

// The table's vectors, in bytes. Each has one number in all its lanes.
const SEED_FACTOR = 0;
const SEED_BIAS = 16;
const KNEE = 32;
const SLOPE = 48;
const INTERCEPT = 64;
const PADE = 80;
/** A gain, an offset and the top sample, for each component. */
const SCALES = 112;
/** For red, green and blue: what each of the 256 values adds to X, Y and Z. */
const SHARES = SCALES + 9 * 16;

@inline function xyzOf(rgb: i32, table: i32): v128 {
  const red = v128.load(table + 16 * i32(load<u8>(rgb)), SHARES);
  const green = v128.load(table + 16 * i32(load<u8>(rgb, 1)), SHARES + 4096);
  return f32x4.add(f32x4.add(red, green), v128.load(table + 16 * i32(load<u8>(rgb, 2)), SHARES + 8192));
}

/** Padé's approximant of the second degree, which gives a cube root five times the digits that it had. */
@inline function nearerRoot(root: v128, value: v128, table: i32): v128 {
  const cube = f32x4.mul(f32x4.mul(root, root), root);
  const valueSquared = f32x4.mul(value, value);
  const cubeSquared = f32x4.mul(cube, cube);
  const common = f32x4.add(
    f32x4.mul(f32x4.mul(value, v128.load(table, PADE)), cube),
    f32x4.mul(f32x4.add(valueSquared, cubeSquared), v128.load(table, PADE + 16)),
  );
  return f32x4.div(f32x4.mul(root, f32x4.add(common, valueSquared)), f32x4.add(common, cubeSquared));
}

/** CIELAB's curve, in place. The loop is short so that several of its long chains of steps run at once. */
function curve(count: i32, ratios: i32, table: i32): void {
  const factor = v128.load(table, SEED_FACTOR);
  const bias = v128.load(table, SEED_BIAS);
  for (let at = ratios; at < ratios + 4 * count; at += 16) {
    const ratio = v128.load(at);
    // Black would lead to denormal numbers, which are slow.
    const bounded = f32x4.pmax(ratio, v128.load(table, KNEE));
    // A third of a float's bits, with its bias put back, is within 4 % of its cube root.
    const seed = i32x4.add(i32x4.dot_i16x8_s(i32x4.shr_u(bounded, 16), factor), bias);
    const root = nearerRoot(seed, bounded, table);
    const straight = f32x4.add(f32x4.mul(ratio, v128.load(table, SLOPE)), v128.load(table, INTERCEPT));
    v128.store(at, v128.bitselect(root, straight, f32x4.gt(ratio, v128.load(table, KNEE))));
  }
}

/** Samples past 255 take two bytes. */
@inline function storeSamples(plane: i32, i: i32, values: v128, scale: i32): void {
  const top = v128.load(scale, 32);
  const scaled = f32x4.add(f32x4.mul(values, v128.load(scale)), v128.load(scale, 16));
  const samples = i32x4.min_s(i32x4.trunc_sat_f32x4_s(scaled), top);
  if (load<i32>(scale, 32) > 255) v128.store64_lane(plane + 2 * i, i16x8.narrow_i32x4_u(samples, samples), 0);
  else v128.store32_lane(plane + i, toBytes(samples), 0);
}

/** `work` has room for three floats a pixel. */
export function toLab(count: i32, rgb: i32, table: i32, work: i32, l: i32, a: i32, b: i32): void {
  for (let i = 0, to = work; i < count; i += 4, rgb += 12, to += 48) {
    const first = xyzOf(rgb, table);
    const second = xyzOf(rgb + 3, table);
    const third = xyzOf(rgb + 6, table);
    const fourth = xyzOf(rgb + 9, table);
    const front = f32x4.shuffle(first, second, 0, 4, 1, 5);
    const back = f32x4.shuffle(third, fourth, 0, 4, 1, 5);
    v128.store(to, i64x2.shuffle(front, back, 0, 2));
    v128.store(to, i64x2.shuffle(front, back, 1, 3), 16);
    const frontZ = f32x4.shuffle(first, second, 2, 6, 3, 7);
    v128.store(to, i64x2.shuffle(frontZ, f32x4.shuffle(third, fourth, 2, 6, 3, 7), 0, 2), 32);
  }
  curve(3 * ((count + 3) & ~3), work, table);
  for (let i = 0; i < count; i += 4, work += 48) {
    const y = v128.load(work, 16);
    storeSamples(l, i, y, table + SCALES);
    storeSamples(a, i, f32x4.sub(v128.load(work), y), table + SCALES + 48);
    storeSamples(b, i, f32x4.sub(y, v128.load(work, 32)), table + SCALES + 96);
  }
}
