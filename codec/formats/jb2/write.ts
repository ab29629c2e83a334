import { HuefaxError } from '../../errors.ts';
import { assembleJbig2File, encodeColourPage } from '../../jbig2/encode/index.ts';
import { createSamples, type IndexedRaster, type LayeredRaster, type Raster } from '../../raster/raster.ts';
import type { CodedPage, ContainerWriter } from '../container.ts';
import { codeJbig2Pages } from '../layers/jbig2-pages.ts';
import { isFlat, layersToWrite, type CodedLayers } from '../layers/model.ts';
import { sharedFinder } from '../layers/pieces.ts';
import type { CodingOptions } from '../options.ts';

function indexInks({ width, height, dpi, background, overlays }: LayeredRaster): IndexedRaster {
  if (background.pictures.length > 0 || !overlays.every(isFlat)) {
    throw new HuefaxError('usage', 'a JBIG2 file holds flat inks only, and this page has a picture: use PDF or TIFF');
  }
  const data = createSamples(width * height, Math.log2(overlays.length + 1));
  overlays.forEach(({ mask }, ink) => {
    for (let at = 0; at < mask.data.length; at++) {
      for (let bits = mask.data[at]; bits !== 0; bits &= bits - 1) {
        data[Math.floor(at / mask.stride) * width + (at % mask.stride) * 8 + Math.clz32(bits & -bits) - 24] = ink + 1;
      }
    }
  });
  const palette = [background.colour, ...overlays.map(({ paint }) => paint.colour)];
  return { kind: 'indexed', width, height, dpi, data, palette };
}

/** T.88's colour extension. */
function codeColourPage(raster: Raster, options: CodingOptions): CodedLayers {
  const { width, height, dpi } = raster;
  const indexed = raster.kind === 'indexed' ? raster : indexInks(layersToWrite(raster, options));
  const [data] = encodeColourPage(indexed, options).pages;
  return { width, height, dpi, coding: 'tags', data, layers: [{ name: 'inks', coding: 'jbig2', bytes: data.length }] };
}

function codeTogether(rasters: readonly Raster[], options: CodingOptions): CodedPage[] {
  if (options.coding === 'jbig2') return codeJbig2Pages(rasters, options);
  if (options.coding === 'tags') return rasters.map((raster) => codeColourPage(raster, options));
  throw new HuefaxError('usage', `a JBIG2 file cannot hold the coding "${options.coding}"`);
}

/** The sequential organisation, with any number of pages. */
export const jb2Writer = {
  code: (raster, options): CodedPage => codeTogether([raster], options)[0],
  codeTogether,
  wrap(pages): Uint8Array {
    const find = sharedFinder();
    const none = new Uint8Array(0);
    const batches: { globals: Uint8Array; pages: Uint8Array[] }[] = [];
    for (const { shared, data } of pages) {
      const globals = find(shared) ?? none;
      if (batches.at(-1)?.globals !== globals) batches.push({ globals, pages: [] });
      batches[batches.length - 1].pages.push(data);
    }
    return assembleJbig2File(batches);
  },
} satisfies ContainerWriter;
