import { ByteReader } from '../../../codec/bytes/reader.ts';
import { readExif } from './exif.ts';
import type { Picture } from './picture.ts';
import { loadVips } from './vips.ts';

const SUBJECT = 'the WebP picture';

/** Of an animation, the first frame. */
export async function readWebp(data: Buffer): Promise<Picture> {
  const riff = new ByteReader(data, SUBJECT, 4, true);
  const bytes = riff.bytes(riff.u32()).length;
  const load: Picture['load'] = (vips) => vips.Image.webploadBuffer(data, { access: 'sequential', fail_on: 'error' });
  return (await loadVips())(SUBJECT, (vips) => {
    const image = load(vips, 1);
    const { dpi, orientation } = image.getTypeof('exif-data') === 0 ? {} : readExif(image.getBlob('exif-data'));
    const { width, height } = image;
    return { subject: SUBJECT, width, height, dpi, orientation, coding: 'webp', colour: 'full', bytes, load };
  });
}
