import { createBitmap, setPixel, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import type { HalftoneGrid } from '../model.ts';

/** Visits the cells in raster order, with where each one's pattern has its top left corner (6.6.5.2). */
export function forEachCell(
  { columns, rows, origin, vector }: HalftoneGrid,
  visit: (column: number, row: number, x: number, y: number) => void,
): void {
  for (let row = 0; row < rows && columns > 0; row++) {
    for (let column = 0; column < columns; column++) {
      const x = Math.floor((origin.x + row * vector.y + column * vector.x) / 256);
      const y = Math.floor((origin.y + row * vector.x - column * vector.y) / 256);
      visit(column, row, x, y);
    }
  }
}

/** HSKIP (6.6.5.1): black for each cell whose pattern would lie wholly outside the region. */
export function skippedCells(grid: HalftoneGrid, pattern: Size, region: Size): Bitmap {
  const skip = createBitmap(grid.columns, grid.rows);
  forEachCell(grid, (column, row, x, y) => {
    const isOutside = x + pattern.width <= 0 || x >= region.width || y + pattern.height <= 0 || y >= region.height;
    if (isOutside) setPixel(skip, column, row);
  });
  return skip;
}
