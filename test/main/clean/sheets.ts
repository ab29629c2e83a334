import { encodePng } from '../../../codec/formats/png.ts';
import { withCleaning } from '../../../main/clean/cleaning.ts';
import { seededRandom } from '../../support/pictures.ts';
import { bench } from '../compose/support.ts';

/** A colour for each point, in millimetres from the top left. */
export type Art = (x: number, y: number) => number[] | undefined;

export const SHEET = { width: 90, height: 120 };
export const INK = [25, 25, 30];
export const PAPER = [238, 236, 228];

export const box =
  (left, top, width, height, colour = INK): Art =>
  (x, y) =>
    x >= left && x < left + width && y >= top && y < top + height ? colour : undefined;

export const disc =
  (middleX, middleY, diameter, colour = INK): Art =>
  (x, y) =>
    Math.hypot(x - middleX, y - middleY) < diameter / 2 ? colour : undefined;

/** Lines of made-up letters, 2.2 mm high, 2 mm apart and on every 4.5 mm. */
export function print(left, top, letters, lines, colour = INK, stroke = 0.35): Art {
  return (x, y) => {
    const [letter, line] = [Math.floor((x - left) / 2), Math.floor((y - top) / 4.5)];
    if (letter < 0 || letter >= letters || line < 0 || line >= lines) return undefined;
    const [u, v] = [x - left - letter * 2, y - top - line * 4.5];
    const form = (Math.imul(letter * 31 + line * 977 + 5, 2654435761) >>> 13) % 16;
    if (u > 1.4 || v > 2.2 || (letters > 6 && form === 0)) return undefined;
    const bars = [u > 1.4 - stroke, v < stroke, Math.abs(v - 1.1) < stroke / 2, v > 2.2 - stroke];
    return u < stroke || bars.some((bar, bit) => bar && form & (1 << bit)) ? colour : undefined;
  };
}

export const TEXT = print(12, 14, 33, 20);

interface Scan {
  art?: Art[];
  paper?: number[];
  /** Without one, the sheet goes on past the frame. */
  lid?: Art;
  bed?: { width: number; height: number };
  /** Of the sheet's middle. */
  at?: number[];
  degrees?: number;
  /** From the bed to the sheet, in place of `at` and `degrees`. */
  onto?: (x: number, y: number) => number[];
  noise?: number;
  shade?: number;
  dpi?: { x: number; y: number };
}

/** What a scanner would see: each pixel is the mean of four points, under uneven light, with grain. */
export function scan({
  art = [TEXT],
  paper = PAPER,
  lid,
  bed = SHEET,
  degrees = 0,
  noise = 3,
  shade = 0,
  ...more
}: Scan = {}) {
  const { dpi = { x: 150, y: 150 }, at = [bed.width / 2, bed.height / 2] } = more;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const {
    onto = (x, y) => [
      (x - at[0]) * cos + (y - at[1]) * sin + SHEET.width / 2,
      (y - at[1]) * cos - (x - at[0]) * sin + SHEET.height / 2,
    ],
  } = more;
  function colourAt(x, y) {
    const [u, v] = onto(x, y);
    if (lid && (u < 0 || v < 0 || u >= SHEET.width || v >= SHEET.height)) return lid(x, y);
    for (const part of art) {
      const colour = part(u, v);
      if (colour) return colour;
    }
    return paper;
  }
  const [width, height] = [Math.round((bed.width * dpi.x) / 25.4), Math.round((bed.height * dpi.y) / 25.4)];
  const [data, random] = [new Uint8ClampedArray(width * height * 3), seededRandom(3)];
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const point = (across, down) => colourAt(((x + across) * 25.4) / dpi.x, ((y + down) * 25.4) / dpi.y);
      const [a, b, c, d] = [point(0.12, 0.37), point(0.62, 0.12), point(0.87, 0.62), point(0.37, 0.87)];
      const [light, grain] = [
        (1 - (shade * (x / width + y / height)) / 2) / 4,
        (random() + random() - 1) * 2.4 * noise,
      ];
      for (let i = 0; i < 3; i++) data[to++] = (a[i] + b[i] + c[i] + d[i]) * light + grain;
    }
  }
  return { kind: 'rgb', width, height, dpi, data: new Uint8Array(data.buffer) } as const;
}

export function cleaner() {
  const tools = bench();
  return {
    ...tools,
    async clean(picture, compose?) {
      const page = { ...tools.page(picture.kind ? await encodePng(picture, 1) : picture), ...(compose && { compose }) };
      const cleaning = await tools.engine.run('examine', { page });
      const cleaned = withCleaning(page, cleaning);
      return { ...cleaning, page, cleaned, pixels: () => tools.pixels(cleaned) };
    },
  };
}
