// AssemblyScript: the loops that touch every pixel of a page, sixteen bytes at a time.
// `npm run kernels` builds binary.ts from this. The modules that call the kernels say what each computes.
// A kernel may read and write up to 64 bytes past the end of its data.

@inline function low(bytes: v128): v128 { return i16x8.extend_low_i8x16_u(bytes); }
@inline function high(bytes: v128): v128 { return i16x8.extend_high_i8x16_u(bytes); }
@inline function times(words: v128, factor: i16): v128 { return i16x8.mul(words, i16x8.splat(factor)); }
@inline function apart(one: v128, other: v128): v128 {
  return v128.or(i8x16.sub_sat_u(one, other), i8x16.sub_sat_u(other, one));
}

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

/** One channel of the sixteen pixels at `rgb`. */
@inline function channel(rgb: i32, which: i8): v128 {
  const places = i8x16.add(i8x16(0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 42, 45), i8x16.splat(which));
  const first = i8x16.swizzle(v128.load(rgb), places);
  const second = i8x16.swizzle(v128.load(rgb, 16), i8x16.sub(places, i8x16.splat(16)));
  return v128.or(v128.or(first, second), i8x16.swizzle(v128.load(rgb, 32), i8x16.sub(places, i8x16.splat(32))));
}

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

@inline function toBytes(values: v128): v128 {
  const words = i16x8.narrow_i32x4_s(values, values);
  return i8x16.narrow_i16x8_u(words, words);
}
@inline function fourBytes(at: i32): v128 { return i32x4.extend_low_i16x8_u(v128.load8x8_u(at)); }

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

@inline function lightOf(rgb: i32, light: i32): v128 {
  let values = v128.load32_zero(light + 4 * i32(load<u8>(rgb)));
  values = v128.load32_lane(light + 4 * i32(load<u8>(rgb, 3)), values, 1);
  values = v128.load32_lane(light + 4 * i32(load<u8>(rgb, 6)), values, 2);
  return v128.load32_lane(light + 4 * i32(load<u8>(rgb, 9)), values, 3);
}

/** One step of Halley's method, which triples the digits of a cube root. */
@inline function nearerRoot(root: v128, value: v128): v128 {
  const cube = f32x4.mul(f32x4.mul(root, root), root);
  const sum = f32x4.add(cube, value);
  return f32x4.div(f32x4.mul(root, f32x4.add(sum, value)), f32x4.add(sum, cube));
}

/** CIELAB's curve of the light's product with a row of a matrix. */
@inline function curved(r: v128, g: v128, b: v128, row: i32): v128 {
  const ratio = f32x4.add(
    f32x4.add(f32x4.mul(r, v128.load32_splat(row)), f32x4.mul(g, v128.load32_splat(row, 4))),
    f32x4.mul(b, v128.load32_splat(row, 8)),
  );
  // A third of a float's bits, with its bias put back, is within 4 % of its cube root.
  const third = i32x4.mul(i32x4.shr_u(ratio, 16), i32x4.splat(21845));
  const root = nearerRoot(nearerRoot(i32x4.add(third, i32x4.splat(0x2a5137a0)), ratio), ratio);
  const straight = f32x4.add(f32x4.mul(ratio, f32x4.splat(841.0 / 108.0)), f32x4.splat(4.0 / 29.0));
  return v128.bitselect(root, straight, f32x4.gt(ratio, f32x4.splat(216.0 / 24389.0)));
}

/** `scale` is a gain, an offset and the top sample. Samples past 255 take two bytes. */
@inline function storeSamples(plane: i32, i: i32, values: v128, scale: i32): void {
  const scaled = f32x4.add(f32x4.mul(values, v128.load32_splat(scale)), v128.load32_splat(scale, 4));
  const samples = wholePart(f32x4.pmin(f32x4.pmax(scaled, f32x4.splat(0)), v128.load32_splat(scale, 8)));
  if (load<f32>(scale, 8) > 255) v128.store64_lane(plane + 2 * i, i16x8.narrow_i32x4_u(samples, samples), 0);
  else v128.store32_lane(plane + i, toBytes(samples), 0);
}

/** `table` holds a matrix to XYZ, a scale for each component, and the light of each sRGB value. */
export function toLab(count: i32, rgb: i32, table: i32, l: i32, a: i32, b: i32): void {
  for (let i = 0; i < count; i += 4, rgb += 12) {
    const red = lightOf(rgb, table + 72);
    const green = lightOf(rgb + 1, table + 72);
    const blue = lightOf(rgb + 2, table + 72);
    const y = curved(red, green, blue, table + 12);
    storeSamples(l, i, y, table + 36);
    storeSamples(a, i, f32x4.sub(curved(red, green, blue, table), y), table + 48);
    storeSamples(b, i, f32x4.sub(y, curved(red, green, blue, table + 24)), table + 60);
  }
}

export function flipHighBits(count: i32, from: i32, to: i32): void {
  for (let i = 0; i < count; i += 16) v128.store(to + i, v128.xor(v128.load(from + i), i8x16.splat(-128)));
}

export function subtract(count: i32, from: i32, line: i32, to: i32): void {
  for (let i = 0; i < count; i += 16) v128.store(to + i, i8x16.sub_sat_u(v128.load(from + i), v128.load(line + i)));
}
