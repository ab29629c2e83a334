import { whitePointOf } from '../colour/illuminant.ts';
import { inverseLabCurve, labToSrgb, linearToSrgb, srgbToRelativeXyz, type Rgb } from '../colour/lab.ts';
import { invert } from '../colour/matrix.ts';
import { sampleToValue } from '../colour/t42.ts';
import { weighChannels } from '../simd/planes.ts';
import { unpackBitmap } from './bitmap.ts';
import { flatten } from './flatten.ts';
import type { GreyRaster, LabRaster, Primaries, Raster, RgbRaster, Samples, ToneRaster } from './raster.ts';

const LIGHT_STEPS = 1 << 14;
const GREYS = Array.from({ length: 256 }, (_, value): Rgb => [value, value, value]);
let srgbOfLight: Uint8Array | undefined;

/** The sRGB colour of each pixel value of a one-bit-a-primary picture. */
export function coloursOfPrimaries(primaries: Primaries): Rgb[] {
  return Array.from({ length: 2 ** primaries.length }, (_, value) => {
    const lit = primaries === 'rgb' ? value : primaries === 'cmy' ? ~value : value & 1 ? 0 : ~(value >> 1);
    return [lit & 4 ? 255 : 0, lit & 2 ? 255 : 0, lit & 1 ? 255 : 0];
  });
}

function lookUp(indices: Samples, colours: readonly Rgb[]): Uint8Array {
  const table = Uint8Array.from(colours.flat());
  const data = new Uint8Array(indices.length * 3);
  for (let i = 0; i < indices.length; i++) {
    const entry = indices[i] * 3;
    data[i * 3] = table[entry];
    data[i * 3 + 1] = table[entry + 1];
    data[i * 3 + 2] = table[entry + 2];
  }
  return data;
}

function labToTone({ width, height, dpi, planes, depths, space }: LabRaster): ToneRaster {
  const [lightness, a, b] = depths.map((bits, component) =>
    Float64Array.from({ length: 2 ** bits }, (_, sample) => sampleToValue(sample, space.gamut[component], bits)),
  );
  if (planes.length === 1) {
    const greys = Uint8Array.from(lightness, (value) => labToSrgb([value, 0, 0])[1]);
    const data = new Uint8Array(width * height);
    for (let i = 0; i < data.length; i++) data[i] = greys[planes[0][i]];
    return { kind: 'grey', width, height, dpi, data };
  }
  const encoded = (srgbOfLight ??= Uint8Array.from({ length: LIGHT_STEPS + 1 }, (_, step) =>
    linearToSrgb(step / LIGHT_STEPS),
  ));
  const matrix = Float64Array.from(invert(srgbToRelativeXyz(whitePointOf(space.illuminant))).flat());
  const [planeL, planeA, planeB] = planes;
  const data = new Uint8Array(width * height * 3);
  for (let i = 0; i < planeL.length; i++) {
    const fy = (lightness[planeL[i]] + 16) / 116;
    const x = inverseLabCurve(fy + a[planeA[i]] / 500);
    const y = inverseLabCurve(fy);
    const z = inverseLabCurve(fy - b[planeB[i]] / 200);
    for (let channel = 0; channel < 3; channel++) {
      const light = matrix[channel * 3] * x + matrix[channel * 3 + 1] * y + matrix[channel * 3 + 2] * z;
      data[i * 3 + channel] = light <= 0 ? 0 : light >= 1 ? 255 : encoded[(light * LIGHT_STEPS + 0.5) | 0];
    }
  }
  return { kind: 'rgb', width, height, dpi, data };
}

/** The page as a screen shows it: grey where its kind has no colour. */
export function toTone(raster: Raster): ToneRaster {
  const { width, height, dpi } = raster;
  switch (raster.kind) {
    case 'grey':
    case 'rgb':
      return raster;
    case 'bilevel':
      return { kind: 'grey', width, height, dpi, data: unpackBitmap(raster, 255, 0) };
    case 'indexed':
      return { kind: 'rgb', width, height, dpi, data: lookUp(raster.data, raster.palette.map(labToSrgb)) };
    case 'primaries':
      return { kind: 'rgb', width, height, dpi, data: lookUp(raster.data, coloursOfPrimaries(raster.primaries)) };
    case 'lab':
      return labToTone(raster);
    case 'layered':
      return flatten(raster, toRgb);
  }
}

export function toRgb(raster: Raster): RgbRaster {
  const tone = toTone(raster);
  if (tone.kind === 'rgb') return tone;
  return { ...tone, kind: 'rgb', data: lookUp(tone.data, GREYS) };
}

export function toGrey(raster: Raster): GreyRaster {
  const tone = toTone(raster);
  if (tone.kind === 'grey') return tone;
  // Rec. 601 luma: it leaves coloured ink darker, and so more legible, than luminance does.
  return { ...tone, kind: 'grey', data: weighChannels(tone.data, [77, 150, 29, 0]) };
}
