import { labToSrgb, srgbToLab } from '../../codec/colour/lab.ts';
import { packBitmap } from '../../codec/raster/bitmap.ts';
import { bilevelRaster, type BilevelRaster, type GreyRaster, type Raster } from '../../codec/raster/raster.ts';
import { toGrey } from '../../codec/raster/to-srgb.ts';
import { isTwoTone, type Plate } from './plate.ts';

/** Lighter clears grey paper to white; darker strengthens faint ink and leaves white paper white. Black stays black. */
export function brightened(plate: Plate, brightness: number): Plate {
  if (brightness === 0 || isTwoTone(plate)) return plate;
  const [gain, power] = [1 + Math.max(0, brightness) / 150, 2 ** (-brightness / (brightness < 0 ? 60 : 200))];
  const curve = Uint8ClampedArray.from({ length: 256 }, (_, value) => 255 * gain * (value / 255) ** power);
  if (plate.kind === 'indexed') {
    const colours = plate.palette.map(labToSrgb);
    return { ...plate, palette: colours.map(([r, g, b]) => srgbToLab([curve[r], curve[g], curve[b]])) };
  }
  const { data } = plate;
  for (let at = 0; at < data.length; at++) data[at] = curve[data[at]];
  return plate;
}

const CELLS_ON_LONG_SIDE = 24;

/** The lightest grey around each cell. A wide dark area is ink, not a shadow, so there is a floor. */
function paperLevels({ width, height, data }: GreyRaster, cell: number): (column: number, row: number) => number {
  const [columns, rows] = [Math.ceil(width / cell), Math.ceil(height / cell)];
  const levels = new Uint8Array(columns * rows);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0, row = Math.floor(y / cell) * columns; x < width; x++, at++) {
      const own = row + Math.floor(x / cell);
      if (data[at] > levels[own]) levels[own] = data[at];
    }
  }
  const floor = Math.max(64, ...levels) / 2;
  const within = (place: number, count: number): number => Math.max(0, Math.min(count - 1, place));
  return (column, row) => Math.max(floor, levels[within(row, rows) * columns + within(column, columns)]);
}

/** Each pixel's lightness beside that of the paper around it, which is 255. */
export function againstPaper(raster: Raster, cells = CELLS_ON_LONG_SIDE): GreyRaster {
  const grey = toGrey(raster);
  const { width, height } = grey;
  const cell = Math.ceil(Math.max(width, height) / cells);
  const levelAt = paperLevels(grey, cell);
  const data = new Uint8Array(width * height);
  const line = new Float64Array(Math.ceil(width / cell) + 2);
  for (let y = 0, at = 0; y < height; y++) {
    const row = Math.floor(y / cell - 0.5);
    const down = y / cell - 0.5 - row;
    for (let i = 0; i < line.length; i++) line[i] = levelAt(i - 1, row) * (1 - down) + levelAt(i - 1, row + 1) * down;
    for (let x = 0; x < width; x++, at++) {
      const place = x / cell + 0.5;
      const column = place | 0;
      const paper = line[column] + (line[column + 1] - line[column]) * (place - column);
      data[at] = Math.min(255, (255 * grey.data[at]) / paper + 0.5);
    }
  }
  return { ...grey, data };
}

export function thresholded(raster: Raster, percent: number): BilevelRaster {
  const { width, height, dpi, data } = againstPaper(raster);
  const black = data.map((grey) => Number(grey < percent * 2.55));
  return bilevelRaster(packBitmap(black, width, height), dpi);
}
