import { analysePage } from '../page/analyse.ts';
import { asRgb } from '../page/planes.ts';
import { PICTURE } from '../page/roles.ts';
import type { ToneRaster } from '../raster/raster.ts';

/** `coloured` paper is so strong a colour that it may be the point of the page. `none` is a photograph or a dark page. */
export type PaperKind = 'white' | 'tinted' | 'coloured' | 'none';

/** In CIELAB. Old brown paper and the pastels of an office stay under it. */
const STRONG_CHROMA = 42;
/** Of other hues than the yellows and browns that age and lamps give. */
const STRONG_COLD_CHROMA = 26;

/** A white table or wall in a photograph is less of it than this. */
const LEAST_BARE_SHARE = 0.3;
const BARE_TONE = 225;

export function judgePaper(raster: ToneRaster): PaperKind {
  const { hasPaper, sheet, roles } = analysePage(asRgb(raster));
  let bare = 0;
  for (let i = 0; i < roles.length; i++) if (roles[i] !== PICTURE && sheet.backdrop[i] > BARE_TONE) bare++;
  if (!hasPaper || bare < LEAST_BARE_SHARE * roles.length) return 'none';
  const [lightness, a, b] = sheet.paper;
  const chroma = Math.hypot(a, b);
  if (chroma > (b > Math.abs(a) ? STRONG_CHROMA : STRONG_COLD_CHROMA)) return 'coloured';
  return lightness > 99.5 && chroma < 1 ? 'white' : 'tinted';
}

const PATCH = 8;
/** Of the patches that hold no print. */
const LEAST_FLAT_SHARE = 0.9;
/** Of all patches, on a page whose pictures have a grain of their own. */
const LEAST_WHITE_SHARE = 0.3;
const LEAST_PRINT = 24;

/** Whether the picture has no grain: it was drawn by a program, or is a scan in black and white or with burnt-out paper. */
export function isDrawn({ width, height, data }: ToneRaster): boolean {
  const channels = data.length / (width * height);
  let [all, white, flat, grainy] = [0, 0, 0, 0];
  for (let top = 0; top + PATCH <= height; top += 2 * PATCH) {
    for (let left = 0; left + PATCH <= width; left += 2 * PATCH) {
      let [least, most] = [255, 0];
      for (let y = top; y < top + PATCH; y++) {
        for (
          let x = left, at = (y * width + left) * channels + (channels >> 1);
          x < left + PATCH;
          x++, at += channels
        ) {
          least = Math.min(least, data[at]);
          most = Math.max(most, data[at]);
        }
      }
      all++;
      if (least === 255) white++;
      if (least === most) flat++;
      else if (most - least < LEAST_PRINT) grainy++;
    }
  }
  return white >= LEAST_WHITE_SHARE * all || flat >= LEAST_FLAT_SHARE * (flat + grainy);
}
