import { HuefaxError } from '../errors.ts';
import type { Raster } from '../raster/raster.ts';
import type { StoredDocument } from './container.ts';
import { CONTAINERS } from './containers.ts';
import type { CodingOptions } from './options.ts';
import { findReader } from './readers.ts';

/** Opens any fax file by its content. Ordinary pictures and PDFs need the libraries that the command line has. */
export async function readFaxFile(data: Uint8Array): Promise<StoredDocument & { readonly container: string }> {
  const reader = findReader(data);
  if (!reader) throw new HuefaxError('unsupported', 'this is not a fax file that Huefax reads');
  const document = await reader.read(data);
  return { container: reader.container, pages: document.pages, structure: () => document.structure() };
}

/** Codes rasters as they are, which must be of a kind that the coding holds, into a container such as "tiff" or "pdf". */
export async function writeFaxFile(
  container: string,
  rasters: readonly Raster[],
  options: CodingOptions,
): Promise<Uint8Array> {
  const entry = CONTAINERS.find(({ id }) => id === container);
  if (!entry?.codings.includes(options.coding)) {
    throw new HuefaxError('usage', `there is no container "${container}" that holds the coding "${options.coding}"`);
  }
  if (rasters.length === 0 || (rasters.length > 1 && !entry.multipage)) {
    throw new HuefaxError('usage', `the container "${container}" cannot hold ${rasters.length} pages`);
  }
  const { writer } = await entry.load();
  const pages = rasters.map((raster) => entry.adapt?.(raster) ?? raster);
  return writer.wrap(writer.codeTogether?.(pages, options) ?? pages.map((page) => writer.code(page, options)), options);
}
