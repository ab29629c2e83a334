import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { paletteRaster } from '../../../../codec/colour/palette/document.ts';
import { COLOUR_DPI } from '../../../../codec/raster/raster.ts';
import { encodeT43 } from '../../../../codec/t43/encode.ts';
import { orderPalette } from '../../../../codec/t43/order.ts';
import { needs, run, shared } from '../../../support/outside.ts';
import { parseNetpbm } from '../../../support/pictures.ts';

const PAGES = shared('corpus', 'pages');
const TO_FAX_SIZE = ['-auto-orient', '-rotate', '-90>', '-resize', '1728x', '-strip', '-depth', '8', 'ppm:-'];

it('codes real pages in a mean of at most 100 kB as T.43', { timeout: 300_000 }, (context) => {
  needs(context, 'convert', PAGES);
  const sizes = readdirSync(PAGES)
    .filter((name) => /\.(jpg|png)$/.test(name))
    .map((name) => {
      const { width, height, data } = parseNetpbm(run('convert', [`${PAGES}/${name}`, ...TO_FAX_SIZE]));
      const page = paletteRaster({ kind: 'rgb', width, height, data, dpi: COLOUR_DPI });
      // A blank page would be small too.
      expect(page.data.filter((entry) => entry > 0).length, name).toBeGreaterThan(page.data.length / 100);
      return encodeT43(orderPalette(page)).length;
    });
  expect(sizes.reduce((sum, size) => sum + size) / sizes.length).toBeLessThanOrEqual(100_000);
});
