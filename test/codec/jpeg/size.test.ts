import { expect, test } from 'vitest';
import { encodeFaxJpeg } from '../../../codec/jpeg/fax.ts';
import { toLab } from '../../../codec/raster/to-lab.ts';
import { needs, run, shared } from '../../support/outside.ts';
import { parseNetpbm } from '../../support/pictures.ts';
import { cjpeg, djpegPlanes, DPI, errorBetween } from './support.ts';

const PAGES = ['invoice-blue-table.png', 'aged-paper-red-initials.jpg', 'notes-red-blue-ink.jpg'];
const THEIR_QUALITIES = [15, 35, 60, 80, 90, 95, 98];

test.for(PAGES)('at equal error, %s is a tenth smaller than from cjpeg -optimize', (name, context) => {
  const path = shared('corpus/pages', name);
  needs(context, 'cjpeg', 'djpeg', 'convert', path);
  const middle = ['-gravity', 'center', '-crop', '768x512+0+0', '-strip', '-depth', '8', 'ppm:-'];
  const rgb = { kind: 'rgb', dpi: DPI, ...parseNetpbm(run('convert', [path, ...middle])) } as const;
  for (const depths of [[8], [8, 8, 8]]) {
    const picture = toLab(rgb, depths);
    const measure = (data) => ({ size: data.length, error: errorBetween(djpegPlanes(data), picture.planes).rms });
    const layout = depths.length > 1 ? ['-sample', '2x2', '-qslots', '0,1,1'] : [];
    const curve = THEIR_QUALITIES.map((quality) =>
      measure(cjpeg(picture, '-optimize', '-baseline', '-quality', `${quality}`, ...layout)),
    );
    for (const quality of ['draft', 'standard', 'high'] as const) {
      const ours = measure(encodeFaxJpeg(picture, { quality }));
      const next = curve.findIndex(({ error }) => error <= ours.error);
      expect(next).toBeGreaterThan(0);
      const [worse, better] = [curve[next - 1], curve[next]];
      const share = Math.log(ours.error / worse.error) / Math.log(better.error / worse.error);
      expect(ours.size / (worse.size * (better.size / worse.size) ** share)).toBeLessThan(0.9);
    }
  }
});
