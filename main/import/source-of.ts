import { HuefaxError } from '../../codec/errors.ts';
import type { DecodedPage, PageFacts, StructureNode } from '../../codec/formats/container.ts';
import type { Size } from '../../codec/raster/raster.ts';
import type { OpenSource } from './source.ts';

/** A page of pixels, with the means to decode it. */
export interface SampledPage extends PageFacts {
  decode(size?: Size): DecodedPage | Promise<DecodedPage>;
  /** As for `OpenSource`. */
  transparency?(): SampledPage;
}

export function checkPageIndex(index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new HuefaxError('usage', `there is no page ${index + 1}: the file has ${count}`);
}

export function describePage({ width, height, dpi, coding, colour, bytes }: PageFacts, index: number): StructureNode {
  return {
    name: `Page ${index + 1}`,
    children: [
      { name: 'Size', value: `${width} x ${height}` },
      { name: 'Resolution', value: dpi ? `${dpi.x} x ${dpi.y} dpi` : 'not stated' },
      { name: 'Colour', value: colour },
      { name: 'Coding', value: coding, length: bytes },
    ],
  };
}

export function sourceOf(
  container: string,
  pages: readonly SampledPage[],
  structure = (): StructureNode[] => pages.map(describePage),
): OpenSource {
  if (pages.length === 0) throw new HuefaxError('corrupt', 'the file holds no pages');
  return {
    container,
    pages: pages.map(({ width, height, dpi, coding, colour, bytes }) => {
      return { width, height, dpi, coding, colour, bytes, scalable: false };
    }),
    async decode(index, size) {
      checkPageIndex(index, pages.length);
      return await pages[index].decode(size);
    },
    transparency(index) {
      const page = pages.at(index)?.transparency?.();
      return page && sourceOf(container, [page]);
    },
    structure,
    close: () => undefined,
  };
}
