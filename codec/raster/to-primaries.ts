import type { Primaries, PrimariesRaster, RgbRaster } from './raster.ts';

/** Within this of black or white a channel is solid, so that paper and print stay free of stray dots. */
const SOLID = 12;

/** Floyd-Steinberg on a serpentine path. Sets `bit` in `lit` wherever the channel is on. */
function diffuseChannel({ width, height, data }: RgbRaster, channel: number, lit: Uint8Array, bit: number): void {
  let errors = new Int32Array(width + 2);
  let nextErrors = new Int32Array(width + 2);
  for (let y = 0; y < height; y++) {
    const step = y % 2 === 0 ? 1 : -1;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const pixel = y * width + x;
      const value = data[pixel * 3 + channel];
      if (value >= 255 - SOLID) lit[pixel] |= bit;
      if (value >= 255 - SOLID || value <= SOLID) continue;
      const wanted = value + ((errors[x + 1] + 8) >> 4);
      if (wanted >= 128) lit[pixel] |= bit;
      const error = wanted >= 128 ? wanted - 255 : wanted;
      errors[x + 1 + step] += 7 * error;
      nextErrors[x + 1 - step] += 3 * error;
      nextErrors[x + 1] += 5 * error;
      nextErrors[x + 1 + step] += error;
    }
    [errors, nextErrors] = [nextErrors, errors.fill(0)];
  }
}

/** One bit a primary, by error diffusion (T.43 6.2.1). Where all three inks would fall together, CMYK prints black alone. */
export function toPrimaries(raster: RgbRaster, primaries: Primaries): PrimariesRaster {
  const { width, height, dpi } = raster;
  const data = new Uint8Array(width * height);
  for (let channel = 0; channel < 3; channel++) diffuseChannel(raster, channel, data, 4 >> channel);
  if (primaries !== 'rgb') {
    for (let i = 0; i < data.length; i++) {
      const inks = data[i] ^ 7;
      data[i] = primaries === 'cmy' ? inks : inks === 7 ? 1 : inks << 1;
    }
  }
  return { kind: 'primaries', primaries, width, height, dpi, data };
}
