/** Makes one layered page of bands, in each of which the layers may differ. */
import { drawBitmap } from '../../jbig2/bitmaps.ts';
import type { Lab } from '../../colour/lab.ts';
import type { LayeredRaster, LayerPicture, Paint, Resolution, Size } from '../../raster/raster.ts';
import { checkLayerCount, type LayerBudget } from './limits.ts';
import { eraseMask } from './masks.ts';
import { sameColour, type Box, type PlacedMask } from './model.ts';
import { continues, flatPicture, joinPictures } from './pictures.ts';

export interface Mark {
  readonly mask: PlacedMask;
  readonly paint: Paint;
}

/** Rows of the page, the whole way across. Places are in page pixels, and masks keep inside their band. */
export interface Band extends Box {
  readonly background: Paint;
  readonly marks: readonly Mark[];
}

/** Gathers what one layer shows in each band. */
export class PaintBuilder {
  private readonly colour: Lab;
  private readonly dpi: Resolution;
  private readonly runs: LayerPicture[][] = [];
  /** How far down the pictures so far reach. */
  private reach = 0;

  constructor(colour: Lab, dpi: Resolution) {
    this.colour = colour;
    this.dpi = dpi;
  }

  add({ colour, pictures }: Paint, band: Box): void {
    // The last row of a coarse picture may overhang its band, and must not show in the next.
    const height = sameColour(colour, this.colour) ? Math.min(band.height, this.reach - band.top) : band.height;
    const ground = height > 0 ? [flatPicture(colour, { ...band, height }, this.dpi)] : [];
    let latest = 0;
    for (const picture of [...ground, ...pictures]) {
      const from = ground.includes(picture) && this.reach > band.top ? this.runs.length : latest;
      latest = this.runs.findIndex((run, i) => i >= from && continues(run[run.length - 1], picture));
      if (latest < 0) latest = this.runs.push([]) - 1;
      this.runs[latest].push(picture);
      this.reach = Math.max(this.reach, picture.top + picture.height);
    }
  }

  finish(): Paint {
    return { colour: this.colour, pictures: this.runs.map(joinPictures) };
  }
}

/**
 * Which overlay each mark of each band belongs to: one for each ink, and one for each foreground. A foreground shows as
 * a flat ink in bands that its picture does not reach, unless that colour is also an ink in its own right.
 */
function keysOf(bands: readonly Band[]): string[][] {
  const inkOf = ({ paint }: Mark): string => paint.colour.join();
  const firstForeground = (ink: string): string => `${ink} 1`;
  const keys = bands.map(({ marks }) => {
    const counts = new Map<string, number>();
    return marks.map((mark) => {
      if (mark.paint.pictures.length === 0) return inkOf(mark);
      counts.set(inkOf(mark), (counts.get(inkOf(mark)) ?? 0) + 1);
      return `${inkOf(mark)} ${counts.get(inkOf(mark)) ?? 1}`;
    });
  });
  const all = new Set(keys.flat());
  const apart = new Set(keys.flatMap((band) => band.filter((key) => band.includes(firstForeground(key)))));
  const merged = (key: string): string =>
    all.has(firstForeground(key)) && !apart.has(key) ? firstForeground(key) : key;
  return keys.map((band) => band.map(merged));
}

/** An order that agrees with that of every band, if there is one. */
function orderOf(keys: readonly (readonly string[])[]): string[] {
  const below = new Map(keys.flat().map((key) => [key, new Set<string>()]));
  checkLayerCount(below.size, 'overlays');
  for (const band of keys) band.slice(1).forEach((key, i) => below.get(key)?.add(band[i]));
  const order: string[] = [];
  const visit = (key: string): void => {
    const lower = below.get(key);
    if (!lower) return;
    below.delete(key);
    lower.forEach(visit);
    order.push(key);
  };
  [...below.keys()].forEach(visit);
  return order;
}

/** There is at least one band. */
export function stackBands(size: Size, dpi: Resolution, bands: readonly Band[], budget: LayerBudget): LayeredRaster {
  const keys = keysOf(bands);
  const order = orderOf(keys);
  const marks = bands.flatMap((band) => band.marks);
  const allKeys = keys.flat();
  const overlays = order.map((key) => ({
    mask: budget.createMask(size),
    paint: new PaintBuilder(marks[allKeys.indexOf(key)].paint.colour, dpi),
  }));
  const background = new PaintBuilder(bands[0].background.colour, dpi);

  bands.forEach((band, index) => {
    background.add(band.background, band);
    const places = keys[index].map((key) => order.indexOf(key));
    band.marks.forEach(({ mask, paint }, i) => {
      // Where bands disagree on the order, a mark still covers those that came before it in its own.
      for (const higher of new Set(places.slice(0, i).filter((place) => place > places[i]))) {
        budget.spendOnMask(mask.bitmap);
        eraseMask(overlays[higher].mask, mask);
      }
      drawBitmap(overlays[places[i]].mask, mask.bitmap, mask.left, mask.top, 'or');
      overlays[places[i]].paint.add(paint, band);
    });
  });
  return {
    kind: 'layered',
    width: size.width,
    height: size.height,
    dpi,
    background: background.finish(),
    overlays: overlays.map(({ mask, paint }) => ({ mask, paint: paint.finish() })),
  };
}
