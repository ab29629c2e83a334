import { whitePointOf } from '../colour/illuminant.ts';
import { LIGHT, srgbToLab, srgbToRelativeXyz } from '../colour/lab.ts';
import { DEFAULT_LAB_SPACE, valueToSample, type LabSpace } from '../colour/t42.ts';
import { eachStrip, kernels } from '../simd/scratch.ts';
import { createSamples, type LabRaster, type Samples, type ToneRaster } from './raster.ts';
import { toRgb } from './to-srgb.ts';

/** L*, a* and b* are each a gain times a term of CIELAB's curves, plus an offset. */
const COMPONENTS = [
  [116, -16],
  [500, 0],
  [200, 0],
];

/** As lab.as lays it out, in vectors of four. */
function tableFor(depths: readonly number[], space: LabSpace): Float32Array {
  const floats = new Float32Array(4 * (16 + 3 * 256));
  const integers = new Int32Array(floats.buffer);
  let end = 0;
  const add = (lanes: Float32Array | Int32Array, ...values: number[]): void => {
    for (const value of values) lanes.fill(value, end, (end += 4));
  };
  add(integers, 21845, 0x2a5137a0);
  add(floats, 216 / 24389, 841 / 108, 4 / 29, 35 / 9, 5 / 9);
  COMPONENTS.forEach(([gain, offset], i) => {
    const bits = depths.at(i) ?? 8;
    const steps = (2 ** bits - 1) / space.gamut[i].range;
    add(floats, gain * steps, offset * steps + space.gamut[i].offset * 2 ** (bits - 8) + 0.5);
    add(integers, 2 ** bits - 1);
  });
  const matrix = srgbToRelativeXyz(whitePointOf(space.illuminant));
  for (let channel = 0; channel < 3; channel++) {
    for (let value = 0; value < 256; value++, end += 4) {
      for (let axis = 0; axis < 3; axis++) floats[end + axis] = matrix[axis][channel] * LIGHT[value];
    }
  }
  return floats;
}

function convertColour(rgb: Uint8Array, planes: Samples[], depths: readonly number[], space: LabSpace): void {
  const count = rgb.length / 3;
  const outputs = COMPONENTS.map((_, i) => planes.at(i) ?? new Uint8Array(count));
  const strips = { inputs: [rgb], outputs, table: tableFor(depths, space), room: 12 };
  eachStrip(count, strips, (pixels, from, l, a, b, table, room) => kernels().toLab(pixels, from, table, room, l, a, b));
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
