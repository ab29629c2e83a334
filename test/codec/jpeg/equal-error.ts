import { QUALITIES } from '../../../codec/formats/options.ts';
import { encodeFaxJpeg } from '../../../codec/jpeg/fax.ts';
import type { LabRaster } from '../../../codec/raster/raster.ts';
import { cjpeg, djpegPlanes, errorBetween } from './support.ts';

const THEIR_QUALITIES = [15, 35, 60, 80, 90, 95, 98];

/** At each of our qualities: our size over that of `cjpeg -optimize`, interpolated to the same RMS error. */
export function sizesAtEqualError(picture: LabRaster) {
  const measure = (data) => ({ size: data.length, error: errorBetween(djpegPlanes(data), picture.planes).rms });
  const layout = picture.planes.length > 1 ? ['-sample', '2x2', '-qslots', '0,1,1'] : [];
  const curve = THEIR_QUALITIES.map((quality) =>
    measure(cjpeg(picture, '-optimize', '-baseline', '-quality', `${quality}`, ...layout)),
  );
  return QUALITIES.map((quality) => {
    const ours = measure(encodeFaxJpeg(picture, { quality }));
    const next = curve.findIndex(({ error }) => error <= ours.error);
    if (next < 1) throw new Error(`our error of ${ours.error} is outside cjpeg's range`);
    const [worse, better] = [curve[next - 1], curve[next]];
    const share = Math.log(ours.error / worse.error) / Math.log(better.error / worse.error);
    return ours.size / (worse.size * (better.size / worse.size) ** share);
  });
}
