import { L_STEPS, type LabPlanes } from '../../page/planes.ts';
import type { Lab } from '../lab.ts';
import { NearestEntry } from './nearest.ts';

/** A colour that the palette cannot mix would otherwise pile up its error and smear it far. */
const LARGEST_ERROR = 50;

const within = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** Floyd–Steinberg in CIELAB, along alternate directions. It sets the indices of the `chosen` pixels alone. */
export function diffuseToPalette(
  { width, height, l, a, b }: LabPlanes,
  chosen: Uint8Array,
  palette: readonly Lab[],
  indices: Uint16Array,
): void {
  const nearest = new NearestEntry(palette);
  const wanted = new Float32Array(3);
  let errors = new Float32Array((width + 2) * 3);
  let below = new Float32Array((width + 2) * 3);
  for (let y = 0; y < height; y++) {
    const step = y % 2 === 0 ? 1 : -1;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const i = y * width + x;
      if (chosen[i] === 0) continue;
      const at = (x + 1) * 3;
      wanted[0] = within(l[i] / L_STEPS + errors[at], 0, 100);
      wanted[1] = within(a[i] + errors[at + 1], -128, 127);
      wanted[2] = within(b[i] + errors[at + 2], -128, 127);
      indices[i] = nearest.toKey(
        ((wanted[0] * L_STEPS + 0.5) << 16) | ((wanted[1] + 128.5) << 8) | (wanted[2] + 128.5),
      );
      for (let axis = 0; axis < 3; axis++) {
        const error = within(wanted[axis] - palette[indices[i]][axis], -LARGEST_ERROR, LARGEST_ERROR) / 16;
        errors[at + 3 * step + axis] += error * 7;
        below[at - 3 * step + axis] += error * 3;
        below[at + axis] += error * 5;
        below[at + 3 * step + axis] += error;
      }
    }
    [errors, below] = [below, errors.fill(0)];
  }
}
