import { getPixel } from '../../codec/raster/bitmap.ts';
import { run } from '../support/outside.ts';
import { parseNetpbm } from '../support/pictures.ts';
import { INKS } from './window.ts';

type Picture = ReturnType<typeof parseNetpbm>;

/** The quarter that holds every marked pixel, or "spread". */
function quarterOf({ width, height }: Picture, isMarked: (x: number, y: number) => unknown) {
  const quarters = new Set<string>();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (isMarked(x, y)) quarters.add(`${y < height / 2 ? 'top' : 'bottom'} ${x < width / 2 ? 'left' : 'right'}`);
    }
  }
  return quarters.size > 1 ? 'spread' : [...quarters].at(0);
}

export const blackMarks = (bitmap: Picture) => quarterOf(bitmap, (x, y) => getPixel(bitmap, x, y));

export const renderPdfPage = (path: string, page: number, dpi: number, format = 'ppm') =>
  parseNetpbm(run('mutool', ['draw', '-q', '-r', String(dpi), '-F', format, '-o', '-', path, String(page)]));

/** Where MuPDF finds each ink of `writeInkPdf` on a page. */
export function inkMarks(path: string, page: number) {
  const picture = renderPdfPage(path, page, 50);
  return Object.entries(INKS).flatMap(([name, ink]) => {
    const quarter = quarterOf(picture, (x, y) =>
      ink.every((part, at) => Math.abs(picture.data[y * picture.stride + x * 3 + at] - part) < 16),
    );
    return quarter ? [`${name} ${quarter}`] : [];
  });
}

/** Of two grey pictures of one sheet, the share of the first's dark pixels that are dark in the second too. */
export function darkOverlap(a: Picture, b: Picture) {
  let [dark, both] = [0, 0];
  for (let y = 0; y < Math.min(a.height, b.height); y++) {
    for (let x = 0; x < Math.min(a.width, b.width); x++) {
      if (a.data[y * a.stride + x] > 128) continue;
      dark++;
      if (b.data[y * b.stride + x] < 200) both++;
    }
  }
  return both / dark;
}
