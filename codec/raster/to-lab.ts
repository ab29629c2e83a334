import { whitePointOf } from '../colour/illuminant.ts';
import { labCurve, srgbToLab, srgbToLinear, srgbToRelativeXyz } from '../colour/lab.ts';
import { DEFAULT_LAB_SPACE, valueToSample, type LabSpace } from '../colour/t42.ts';
import { createSamples, type LabRaster, type Samples, type ToneRaster } from './raster.ts';
import { toRgb } from './to-srgb.ts';

const CURVE_STEPS = 4096;
let curveTable: Float64Array | undefined;

/** Interpolated from a table: three cube roots a pixel would take longer than coding it. */
function curveAt(table: Float64Array, position: number): number {
  const step = position | 0;
  return table[step] + (table[step + 1] - table[step]) * (position - step);
}

function convertColour(rgb: Uint8Array, planes: Samples[], depths: readonly number[], space: LabSpace): void {
  const curve = (curveTable ??= Float64Array.from({ length: CURVE_STEPS + 2 }, (_, step) =>
    labCurve(step / CURVE_STEPS),
  ));
  const light = Float64Array.from({ length: 256 }, (_, value) => srgbToLinear(value) * CURVE_STEPS);
  const [xr, xg, xb, yr, yg, yb, zr, zg, zb] = srgbToRelativeXyz(whitePointOf(space.illuminant)).flat();
  const [topL, topA, topB] = depths.map((bits) => 2 ** bits - 1);
  const [gainL, gainA, gainB] = depths.map((bits, i) => (2 ** bits - 1) / space.gamut[i].range);
  const [zeroL, zeroA, zeroB] = depths.map((bits, i) => space.gamut[i].offset * 2 ** (bits - 8) + 0.5);
  const [planeL, planeA, planeB] = planes;
  const hasChroma = planes.length > 1;
  for (let i = 0; i < planeL.length; i++) {
    const r = light[rgb[i * 3]];
    const g = light[rgb[i * 3 + 1]];
    const b = light[rgb[i * 3 + 2]];
    const fy = curveAt(curve, yr * r + yg * g + yb * b);
    planeL[i] = Math.max(0, Math.min(topL, ((116 * fy - 16) * gainL + zeroL) | 0));
    if (!hasChroma) continue;
    const fx = curveAt(curve, xr * r + xg * g + xb * b);
    const fz = curveAt(curve, zr * r + zg * g + zb * b);
    planeA[i] = Math.max(0, Math.min(topA, (500 * (fx - fy) * gainA + zeroA) | 0));
    planeB[i] = Math.max(0, Math.min(topB, (200 * (fy - fz) * gainB + zeroB) | 0));
  }
}

/** T.42 samples: L* alone for one depth, L*, a* and b* for three. Colours outside the gamut are clipped. */
export function toLab(raster: ToneRaster, depths: readonly number[], space: LabSpace = DEFAULT_LAB_SPACE): LabRaster {
  const { width, height, dpi } = raster;
  const planes = depths.map((bits) => createSamples(width * height, bits));
  if (raster.kind === 'grey' && depths.length === 1) {
    const samples = Uint16Array.from({ length: 256 }, (_, value) =>
      valueToSample(srgbToLab([value, value, value])[0], space.gamut[0], depths[0]),
    );
    for (let i = 0; i < raster.data.length; i++) planes[0][i] = samples[raster.data[i]];
  } else {
    convertColour(toRgb(raster).data, planes, depths, space);
  }
  return { kind: 'lab', width, height, dpi, planes, depths, space };
}
