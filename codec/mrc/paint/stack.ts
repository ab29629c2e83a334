import { createBitmap, setPixel, type Bitmap } from '../../raster/bitmap.ts';
import type { Size } from '../../raster/raster.ts';
import { eachPixel, type Instance } from '../separation.ts';
import type { SoftGroup } from './soft-edges.ts';

/** What one overlay holds: an ink, by its tag, or the tone of some soft edges. */
export type Plate = number | SoftGroup;

/** Inks with the most solid area go first, so that the marks on them need leave no holes. */
function paintingOrder(instances: readonly Instance[], soft: readonly SoftGroup[]): Plate[] {
  const areas = new Map<number, number>();
  for (const { tag, kind, shape } of instances) {
    areas.set(tag, (areas.get(tag) ?? 0) + (kind === 'solid' ? shape.width * shape.height : 0));
  }
  return [...areas]
    .sort(([tag, area], [otherTag, otherArea]) => otherArea - area || otherTag - tag)
    .flatMap(([tag]) => [...soft.filter((group) => group.tag === tag), tag]);
}

/** The plates in painting order. Each runs on under later ones, and has holes only for what an earlier one shows. */
export function stackPlates(
  instances: readonly Instance[],
  soft: readonly SoftGroup[],
  { width, height }: Size,
): { plate: Plate; mask: Bitmap }[] {
  const order = paintingOrder(instances, soft);
  const softened = new Set(soft.flatMap((group) => group.instances));
  const paintAll = (brushFor: (index: number) => (pixel: number) => void): void => {
    const brushes = new Map(order.map((plate, index) => [plate, brushFor(index)]));
    const paint = (plate: Plate, draw: (brush: (pixel: number) => void) => void): void => {
      const brush = brushes.get(plate);
      if (brush) draw(brush);
    };
    for (const instance of instances) {
      if (!softened.has(instance)) paint(instance.tag, (brush) => eachPixel(instance, width, brush));
    }
    for (const group of soft) {
      paint(group, (brush) => group.wide.forEach(brush));
      paint(group.tag, (brush) => group.narrow.forEach(brush));
    }
  };
  const shown = new Uint16Array(width * height);
  paintAll((index) => (pixel) => (shown[pixel] = index + 1));
  const plates = order.map((plate) => ({ plate, mask: createBitmap(width, height) }));
  paintAll((index) => (pixel) => {
    if (shown[pixel] > index) setPixel(plates[index].mask, pixel % width, (pixel / width) | 0);
  });
  return plates;
}
