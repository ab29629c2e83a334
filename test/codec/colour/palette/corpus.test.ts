import { expect, it } from 'vitest';
import { paletteRaster } from '../../../../codec/colour/palette/document.ts';
import { encodeT43 } from '../../../../codec/t43/encode.ts';
import { orderPalette } from '../../../../codec/t43/order.ts';
import { CORPUS_PAGES, corpusAtFaxSize } from '../../../support/corpus.ts';
import { needs } from '../../../support/outside.ts';

it('codes real pages in a mean of at most 100 kB as T.43', { timeout: 300_000 }, (context) => {
  needs(context, 'convert', CORPUS_PAGES);
  const sizes = Array.from(corpusAtFaxSize(), ({ name, page }) => {
    const inks = paletteRaster(page);
    // A blank page would be small too.
    expect(inks.data.filter((entry) => entry > 0).length, name).toBeGreaterThan(inks.data.length / 100);
    return encodeT43(orderPalette(inks)).length;
  });
  expect(sizes.reduce((sum, size) => sum + size) / sizes.length).toBeLessThanOrEqual(100_000);
});
