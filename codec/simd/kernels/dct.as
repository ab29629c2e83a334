// The forward DCT of T.81 A.3.3, factored after Arai, Agui and Nakajima (1988), four lines at a time.

// The caller's table, in bytes.
/** For each coefficient, column by column: the float that turns what the passes leave into it. */
const FACTORS = 0;
/** For each coefficient in zigzag order, 16 bits: the greatest size that rounds to zero. */
const THRESHOLDS = 256;
/** For each coefficient in zigzag order: where its 16 bits lie, column by column. */
const PLACES = 384;
/** Floats. A sample is held as the sum of four, and these are on that scale. */
const TOP = 448;
const OVERSHOOT = 452;
const NEGLIGIBLE = 456;
const LEVEL_SHIFT = 460;
/** Room for two blocks of floats. */
const BLOCK = 464;
const HALFWAY = BLOCK + 256;

/** Eight samples of a row, each doubled or added to its neighbour. */
@inline function twos(at: i32, across: i32, isDeep: bool): v128 {
  if (across == 1) return i16x8.shl(isDeep ? v128.load(at) : v128.load8x8_u(at), 1);
  if (!isDeep) return i16x8.extadd_pairwise_i8x16_u(v128.load(at));
  return i16x8.narrow_i32x4_u(i32x4.extadd_pairwise_i16x8_s(v128.load(at)), i32x4.extadd_pairwise_i16x8_s(v128.load(at, 16)));
}

@inline function sumOfLanes(values: v128): f32 {
  const halves = f32x4.add(values, i64x2.shuffle(values, values, 1, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Transforms four columns of a block. */
function pass(from: i32, to: i32): void {
  const sum0 = f32x4.add(v128.load(from), v128.load(from, 224));
  const sum1 = f32x4.add(v128.load(from, 32), v128.load(from, 192));
  const sum2 = f32x4.add(v128.load(from, 64), v128.load(from, 160));
  const sum3 = f32x4.add(v128.load(from, 96), v128.load(from, 128));
  const gap0 = f32x4.sub(v128.load(from), v128.load(from, 224));
  const gap1 = f32x4.sub(v128.load(from, 32), v128.load(from, 192));
  const gap2 = f32x4.sub(v128.load(from, 64), v128.load(from, 160));
  const gap3 = f32x4.sub(v128.load(from, 96), v128.load(from, 128));
  // Cosines of sixteenths of pi.
  const c2 = f32x4.splat(0.92387953);
  const c4 = f32x4.splat(0.70710678);
  const c6 = f32x4.splat(0.38268343);

  const outer = f32x4.add(sum0, sum3);
  const inner = f32x4.add(sum1, sum2);
  const bow = f32x4.sub(sum0, sum3);
  const turned = f32x4.mul(f32x4.sub(f32x4.add(bow, sum1), sum2), c4);
  v128.store(to, f32x4.add(outer, inner));
  v128.store(to, f32x4.sub(outer, inner), 128);
  v128.store(to, f32x4.add(bow, turned), 64);
  v128.store(to, f32x4.sub(bow, turned), 192);

  const near = f32x4.add(gap2, gap3);
  const far = f32x4.add(gap0, gap1);
  const middle = f32x4.mul(f32x4.add(gap1, gap2), c4);
  const low = f32x4.add(f32x4.mul(far, c2), f32x4.mul(near, c6));
  const high = f32x4.sub(f32x4.mul(near, c2), f32x4.mul(far, c6));
  v128.store(to, f32x4.add(f32x4.add(gap0, middle), low), 32);
  v128.store(to, f32x4.sub(f32x4.add(gap0, middle), low), 224);
  v128.store(to, f32x4.add(f32x4.sub(gap0, middle), high), 160);
  v128.store(to, f32x4.sub(f32x4.sub(gap0, middle), high), 96);
}

/** Transposes a quarter of a block. */
@inline function transpose(from: i32, to: i32): void {
  const upperLeft = f32x4.shuffle(v128.load(from), v128.load(from, 32), 0, 4, 1, 5);
  const upperRight = f32x4.shuffle(v128.load(from), v128.load(from, 32), 2, 6, 3, 7);
  const lowerLeft = f32x4.shuffle(v128.load(from, 64), v128.load(from, 96), 0, 4, 1, 5);
  const lowerRight = f32x4.shuffle(v128.load(from, 64), v128.load(from, 96), 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(upperLeft, lowerLeft, 0, 2));
  v128.store(to, i64x2.shuffle(upperLeft, lowerLeft, 1, 3), 32);
  v128.store(to, i64x2.shuffle(upperRight, lowerRight, 0, 2), 64);
  v128.store(to, i64x2.shuffle(upperRight, lowerRight, 1, 3), 96);
}

/**
 * Pushes pure white beyond white and black beyond black. A decoder clamps them back (F.2.1.5), and with them the
 * ripples around print. The mean stays in range, for decoders with narrow registers.
 */
function overshoot(table: i32, total: f32): void {
  const top = load<f32>(table, TOP);
  const up = f32x4.splat(min(load<f32>(table, OVERSHOOT), floor(top - total / 64)));
  const down = f32x4.splat(min(load<f32>(table, OVERSHOOT), floor(total / 64)));
  for (let at = table + BLOCK; at < table + HALFWAY; at += 16) {
    const sums = v128.load(at);
    const raised = f32x4.add(sums, v128.and(up, f32x4.ge(sums, f32x4.splat(top))));
    v128.store(at, f32x4.sub(raised, v128.and(down, f32x4.eq(sums, f32x4.splat(0)))));
  }
}

@inline function coefficients(at: i32): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(at, BLOCK), v128.load(at, FACTORS))));
}

/** Leaves the block's coefficients in `values`, and a bit in `marks` for each AC one that would not round to zero. */
function transform(table: i32, values: i32, marks: i32): void {
  const block = table + BLOCK;
  const halfway = table + HALFWAY;
  pass(block, halfway);
  pass(block + 16, halfway + 16);
  transpose(halfway, block);
  transpose(halfway + 16, block + 128);
  transpose(halfway + 128, block + 16);
  transpose(halfway + 144, block + 144);
  pass(block, block);
  pass(block + 16, block + 16);
  store<f32>(block, load<f32>(block) - load<f32>(table, LEVEL_SHIFT));
  for (let at = 0; at < 256; at += 32) {
    v128.store(halfway + (at >> 1), i16x8.narrow_i32x4_s(coefficients(table + at), coefficients(table + at + 16)));
  }
  for (let k = 0; k < 64; k += 8) {
    const places = table + k;
    let eight = v128.load16_splat(halfway + load<u8>(places, PLACES));
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 1), eight, 1);
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 2), eight, 2);
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 3), eight, 3);
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 4), eight, 4);
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 5), eight, 5);
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 6), eight, 6);
    eight = v128.load16_lane(halfway + load<u8>(places, PLACES + 7), eight, 7);
    v128.store(values + 2 * k, eight);
    const isLarge = i16x8.gt_u(i16x8.abs(eight), v128.load(table + 2 * k, THRESHOLDS));
    store<u8>(marks + (k >> 3), i16x8.bitmask(isLarge));
  }
}

/**
 * One row of `count` blocks from rows that are `pitch` bytes apart, where a sample covers `across` by `down` pixels.
 * Of every `step` blocks in `values` and `marks`, the first `run` are this row's.
 */
export function transformBlocks(
  count: i32, plane: i32, pitch: i32, across: i32, down: i32, isDeep: bool,
  table: i32, values: i32, marks: i32, run: i32, step: i32,
): void {
  for (let column = 0; column < count; column++, plane += (8 * across) << i32(isDeep)) {
    let totals = f32x4.splat(0);
    for (let to = table + BLOCK, from = plane; to < table + HALFWAY; to += 32, from += down * pitch) {
      const sums = i16x8.add(twos(from, across, isDeep), twos(from + (down - 1) * pitch, across, isDeep));
      const left = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(sums));
      const right = f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(sums));
      v128.store(to, left);
      v128.store(to, right, 16);
      totals = f32x4.add(totals, f32x4.add(left, right));
    }
    const total = sumOfLanes(totals);
    const mean = f32x4.splat(total / 64);
    let squares = f32x4.splat(0);
    for (let at = table + BLOCK; at < table + HALFWAY; at += 32) {
      const left = f32x4.sub(v128.load(at), mean);
      const right = f32x4.sub(v128.load(at, 16), mean);
      squares = f32x4.add(squares, f32x4.add(f32x4.mul(left, left), f32x4.mul(right, right)));
    }
    const index = (column / run) * step + (column % run);
    if (sumOfLanes(squares) < load<f32>(table, NEGLIGIBLE)) {
      store<i16>(values + 128 * index, i32(nearest((total - load<f32>(table, LEVEL_SHIFT)) * load<f32>(table, FACTORS))));
      store<u64>(marks + 8 * index, 0);
    } else {
      overshoot(table, total);
      transform(table, values + 128 * index, marks + 8 * index);
    }
  }
}
