import type { Size } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { OpenSource } from '../import/source.ts';
import type { Quad } from './edits.ts';
import { toneOf } from './plate.ts';
import { reshape } from './reshape.ts';
import { shapeOf } from './shape.ts';

async function pixelsOf(source: OpenSource, size: Size, hidden: readonly Quad[]): Promise<Uint8Array> {
  return toRgb(toneOf((await reshape(source, 0, shapeOf(source.pages[0]), size, hidden)).plate)).data;
}

/** A source's first page as red, green, blue and alpha. Under the `hidden` boxes it is solid black. */
export async function placedPixels(
  source: OpenSource,
  size: Size,
  transparent: boolean,
  hidden: readonly Quad[] = [],
): Promise<Uint8ClampedArray> {
  const onWhite = await pixelsOf(source, size, hidden);
  const transparency = transparent ? source.transparency?.(0) : undefined;
  const clear = transparency && (await pixelsOf(transparency, size, hidden));
  const rgba = new Uint8ClampedArray(size.width * size.height * 4);
  for (let from = 0, to = 0; from < onWhite.length; from += 3, to += 4) {
    // The white that showed through is taken out again.
    const white = clear ? clear[from] : 0;
    if (white === 255) continue;
    for (let channel = 0; channel < 3; channel++)
      rgba[to + channel] = ((onWhite[from + channel] - white) * 255) / (255 - white);
    rgba[to + 3] = 255 - white;
  }
  return rgba;
}
