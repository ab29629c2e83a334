// The DCT of T.81 A.3.3, factored after Arai, Agui and Nakajima (1988). It leaves each coefficient scaled, and the
// scale is folded into quantisation.

const antiDiagonal = (position: number): number => (position >> 3) + (position & 7);

/** Where each coefficient of the zigzag sequence lies in the block (Figure A.6). */
export const ZIGZAG = Uint8Array.from({ length: 64 }, (_, position) => position).sort(
  (a, b) => antiDiagonal(a) - antiDiagonal(b) || (antiDiagonal(a) % 2 ? a - b : b - a),
);

const axisScale = (frequency: number): number => (frequency ? Math.SQRT2 * Math.cos((frequency * Math.PI) / 16) : 1);
const SCALE = Float64Array.from(ZIGZAG, (position) => axisScale(position >> 3) * axisScale(position & 7));

/** In zigzag order: turns what the kernel in dct.as leaves into T.81's coefficients. */
export const FORWARD_SCALE = SCALE.map((scale) => 1 / (8 * scale));

/** In zigzag order: turns T.81's coefficients into what `inverseDct` takes. */
export const INVERSE_SCALE = SCALE.map((scale) => scale / 8);

/** Cosines of sixteenths of pi. */
const C2 = 0.9238795325112867;
const C4 = 0.7071067811865476;
const C6 = 0.3826834323650898;

/** Transforms each column, and writes it as a row: done twice, that is the whole transform. */
function inversePass(from: Float64Array, to: Float64Array): void {
  for (let line = 0, at = 0; line < 8; line++, at += 8) {
    const outer = from[line] + from[line + 32];
    const inner = from[line] - from[line + 32];
    const bow = from[line + 16] + from[line + 48];
    const turned = (from[line + 16] - from[line + 48]) * 2 * C4 - bow;
    const sum0 = outer + bow;
    const sum1 = inner + turned;
    const sum2 = inner - turned;
    const sum3 = outer - bow;

    const lowSum = from[line + 8] + from[line + 56];
    const highSum = from[line + 40] + from[line + 24];
    const low = from[line + 8] - from[line + 56];
    const high = from[line + 40] - from[line + 24];
    const gap0 = lowSum + highSum;
    const gap1 = 2 * (low * C2 - high * C6) - gap0;
    const gap2 = (lowSum - highSum) * 2 * C4 - gap1;
    const gap3 = 2 * (low * C6 + high * C2) - gap2;

    to[at] = sum0 + gap0;
    to[at + 1] = sum1 + gap1;
    to[at + 2] = sum2 + gap2;
    to[at + 3] = sum3 + gap3;
    to[at + 4] = sum3 - gap3;
    to[at + 5] = sum2 - gap2;
    to[at + 6] = sum1 - gap1;
    to[at + 7] = sum0 - gap0;
  }
}

const halfway = new Float64Array(64);

export function inverseDct(block: Float64Array): void {
  inversePass(block, halfway);
  inversePass(halfway, block);
}
