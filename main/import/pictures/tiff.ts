import { readTiff } from '../../../codec/formats/tiff/read.ts';
import { sourceOf } from '../source-of.ts';
import type { OpenSource } from '../source.ts';
import { picturePage } from './picture.ts';

export function openTiff(data: Buffer): OpenSource {
  const document = readTiff(data);
  const pages = document.pages.map((page, index) =>
    page.isFax
      ? page
      : picturePage({
          ...page,
          subject: 'the TIFF picture',
          load: (vips) => vips.Image.tiffloadBuffer(data, { page: index, access: 'sequential', fail_on: 'error' }),
        }),
  );
  return sourceOf('tiff', pages, () => document.structure());
}
