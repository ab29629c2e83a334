import type { PageAnalysis } from '../../page/analyse.ts';
import { L_STEPS } from '../../page/planes.ts';
import { GROUND, MARK } from '../../page/roles.ts';
import type { Lab } from '../lab.ts';

/**
 * Smooths the edges of marks on paper with `count` shades between the paper, entry 0, and each of `inks`.
 * Returns the palette with the shades added.
 */
export function addShades(
  { sheet, roles, grounds }: PageAnalysis,
  indices: Uint16Array,
  palette: readonly Lab[],
  inks: readonly number[],
  count: number,
): readonly Lab[] {
  const { width, planes, paper } = sheet;
  const shaded = [...palette];
  const firstShade = new Int32Array(palette.length);
  for (const ink of inks) {
    firstShade[ink] = shaded.length;
    for (let shade = 1; shade <= count; shade++) {
      const [l, a, b] = paper.map((from, axis) => from + ((palette[ink][axis] - from) * shade) / (count + 1));
      shaded.push([l, a, b]);
    }
  }
  const flat = indices.slice();
  const inkAt = (i: number): number => (i >= 0 && i < roles.length && roles[i] === MARK ? flat[i] : 0);
  for (let i = 0; i < roles.length; i++) {
    if (grounds[i] !== 0 || (roles[i] !== MARK && roles[i] !== GROUND)) continue;
    const ink = inkAt(i) || inkAt(i - 1) || inkAt(i + 1) || inkAt(i - width) || inkAt(i + width);
    if (firstShade[ink] === 0) continue;
    const l = palette[ink][0] - paper[0];
    const a = palette[ink][1] - paper[1];
    const b = palette[ink][2] - paper[2];
    const along = (planes.l[i] / L_STEPS - paper[0]) * l + (planes.a[i] - paper[1]) * a + (planes.b[i] - paper[2]) * b;
    const shade = Math.max(roles[i] === MARK ? 1 : 0, Math.round(((count + 1) * along) / (l * l + a * a + b * b)));
    indices[i] = shade > count ? ink : shade === 0 ? 0 : firstShade[ink] + shade - 1;
  }
  return shaded;
}
