import { exactColours } from '../../codec/colour/palette/exact.ts';
import { paletteRaster } from '../../codec/colour/palette/document.ts';
import { QUALITIES } from '../../codec/formats/options.ts';
import { encodePng } from '../../codec/formats/png.ts';
import { toLab } from '../../codec/raster/to-lab.ts';
import { encodeT43 } from '../../codec/t43/encode.ts';
import { orderPalette } from '../../codec/t43/order.ts';
import { sizesAtEqualError } from '../codec/jpeg/equal-error.ts';
import { CORPUS_PAGES, corpusAtFaxSize } from '../support/corpus.ts';
import { run } from '../support/outside.ts';
import { parseNetpbm } from '../support/pictures.ts';
import { beside, mean, type Section } from './report.ts';

function lightestFirst(raster) {
  const order = [...raster.palette.keys()].sort((a, b) => raster.palette[b][0] - raster.palette[a][0]);
  const rank = raster.palette.map((_, entry) => order.indexOf(entry));
  return {
    ...raster,
    data: raster.data.map((entry) => rank[entry]),
    palette: order.map((entry) => raster.palette[entry]),
  };
}

function pngquantThenJbig(page) {
  const quantised = parseNetpbm(run('pngtopnm', [], run('pngquant', ['--nofs', '16', '-'], encodePng(page, 0))));
  const { width, height, data } = lightestFirst(exactColours({ ...page, data: quantised.data }, 16));
  return run('pbmtojbg', ['-q'], Buffer.concat([Buffer.from(`P5\n${width} ${height}\n15\n`), data])).length;
}

export const palette: Section = {
  title: 'Palette pages: the mean over the corpus, 1728 pixels wide',
  needs: ['convert', 'pngquant', 'pngtopnm', 'pbmtojbg', CORPUS_PAGES],
  measure() {
    const sizes = Array.from(corpusAtFaxSize(), ({ page }) => {
      const inks = paletteRaster(page);
      return [encodeT43(orderPalette(inks)).length, encodeT43(lightestFirst(inks)).length, pngquantThenJbig(page)];
    });
    const [ours, byLightness, peer] = [0, 1, 2].map((column) => mean(sizes.map((row) => row[column])));
    return [
      beside('T.43', ours, 'pngquant 16 and JBIG-KIT', peer),
      beside('Order of indices', ours, 'by lightness', byLightness),
    ];
  },
};

export const jpeg: Section = {
  title: 'CIELAB JPEG over cjpeg -optimize at equal error, on the corpus',
  needs: ['convert', 'cjpeg', 'djpeg', CORPUS_PAGES],
  measure() {
    const ratios = Array.from(corpusAtFaxSize(), ({ page }) => sizesAtEqualError(toLab(page, [8, 8, 8])));
    return QUALITIES.map((name, column) => {
      const own = ratios.map((row) => row[column]);
      return { name, value: `mean ratio ${mean(own).toFixed(2)}; worst page ${Math.max(...own).toFixed(2)}` };
    });
  },
};
