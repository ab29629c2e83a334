import { packBitmap, unpackBitmap } from './bitmap.ts';
import { bilevelRaster, createSamples, type Raster, type Resolution, type Samples, type Size } from './raster.ts';
import { toRgb } from './to-srgb.ts';

export function turnSize({ width, height }: Size, turns: number): Size {
  return turns % 2 === 0 ? { width, height } : { width: height, height: width };
}

export function turnResolution({ x, y }: Resolution, turns: number): Resolution {
  return turns % 2 === 0 ? { x, y } : { x: y, y: x };
}

function turnSamples<Data extends Samples>(source: Data, size: Size, channels: number, quarter: number): Data {
  const { width, height } = size;
  const turned = turnSize(size, quarter);
  const first = [0, (height - 1) * width, height * width - 1, width - 1][quarter];
  const across = [1, -width, -1, width][quarter];
  const down = [width, 1, -width, -1][quarter];
  const target = createSamples(source.length, source.BYTES_PER_ELEMENT * 8);
  for (let y = 0, to = 0; y < turned.height; y++) {
    for (let x = 0, from = first + y * down; x < turned.width; x++, from += across) {
      for (let channel = 0; channel < channels; channel++) target[to++] = source[from * channels + channel];
    }
  }
  return target as Data;
}

/** Quarter turns clockwise; negative for anticlockwise. Layers are flattened. */
export function turnRaster(raster: Raster, turns: number): Raster {
  const quarter = turns & 3;
  if (quarter === 0) return raster;
  const shape = { ...turnSize(raster, quarter), dpi: turnResolution(raster.dpi, quarter) };
  switch (raster.kind) {
    case 'bilevel': {
      const pixels = turnSamples(unpackBitmap(raster), raster, 1, quarter);
      return bilevelRaster(packBitmap(pixels, shape.width, shape.height), shape.dpi);
    }
    case 'lab':
      return { ...raster, ...shape, planes: raster.planes.map((plane) => turnSamples(plane, raster, 1, quarter)) };
    case 'layered':
      return turnRaster(toRgb(raster), quarter);
    case 'indexed':
      return { ...raster, ...shape, data: turnSamples(raster.data, raster, 1, quarter) };
    default:
      return { ...raster, ...shape, data: turnSamples(raster.data, raster, raster.kind === 'rgb' ? 3 : 1, quarter) };
  }
}
