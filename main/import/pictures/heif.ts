import { hasBytes } from '../../../codec/bytes/bytes.ts';
import { ByteReader } from '../../../codec/bytes/reader.ts';
import { flattenOnWhite } from './colour.ts';
import { readExif } from './exif.ts';
import { HeifImage, loadLibheif } from './libheif.ts';
import type { Picture } from './picture.ts';
import { loadVipsWithAvif, type Image, type VipsModule } from './vips.ts';

/** Linear light in these primaries (ITU-T H.273 Table 2: BT.2020, Display P3) to linear sRGB. */
const WIDE_GAMUTS = new Map([
  [9, [1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187]],
  [12, [1.2249, -0.2249, 0, -0.0421, 1.0421, 0, -0.0196, -0.0786, 1.0983]],
]);

function hasBrand(data: Buffer, brands: readonly string[]): boolean {
  if (!hasBytes(data, 'ftyp', 4)) return false;
  const box = data.toString('latin1', 8, Math.min(data.readUInt32BE(0), 256));
  return brands.some((brand) => box.includes(brand));
}

export const isAvif = (data: Buffer): boolean => hasBrand(data, ['avif', 'avis']);
export const isHeic = (data: Buffer): boolean => hasBrand(data, ['heic', 'heix', 'heim', 'heis', 'mif1']);

/** The pixels come last, so without this a file that is cut short would open and fail only when decoded. */
function checkWhole(data: Buffer, subject: string): void {
  const reader = new ByteReader(data, subject);
  // Phones append data of their own after the picture.
  for (const wanted = new Set(['meta', 'mdat']); wanted.size > 0;) {
    if (reader.remaining === 0 && !wanted.has('meta')) return;
    const size = reader.u32();
    wanted.delete(String.fromCharCode(...reader.bytes(4)));
    if (size === 0) return;
    reader.skip(size === 1 ? reader.u32() * 2 ** 32 + reader.u32() - 16 : size - 8);
  }
}

function withSrgbPrimaries(vips: VipsModule, image: Image, primaries: number | undefined): Image {
  const matrix = WIDE_GAMUTS.get(primaries ?? 1);
  if (!matrix) return image;
  const light = flattenOnWhite(image).colourspace('scrgb');
  return light.recomb(vips.Image.newMatrix(3, 3, matrix)).colourspace('srgb');
}

/** The container's rotation is the one that counts. EXIF repeats it and must be ignored (ISO 23008-12 A.2.1). */
export async function readHeic(data: Buffer): Promise<Picture> {
  const subject = 'the HEIC picture';
  checkWhole(data, subject);
  const heif = await loadLibheif();
  return {
    ...HeifImage.use(heif, data, (file) => ({ ...file.size, dpi: readExif(file.exif() ?? new Uint8Array()).dpi })),
    subject,
    coding: 'hevc',
    colour: 'full',
    bytes: data.length,
    load: (vips) =>
      HeifImage.use(heif, data, (file) => {
        const { width, height, bands, stride, data: rows } = file.decode();
        const image = vips.Image.newFromMemory(rows, stride, height, 1, vips.BandFormat.uchar)
          .crop(0, 0, width * bands, height)
          .bandfold({ factor: bands })
          .copy({ interpretation: 'srgb' });
        const profile = file.iccProfile();
        if (!profile) return withSrgbPrimaries(vips, image, file.primaries());
        image.setBlob('icc-profile-data', profile);
        return image;
      }),
  };
}

export async function readAvif(data: Buffer): Promise<Picture> {
  const subject = 'the AVIF picture';
  checkWhole(data, subject);
  const load: Picture['load'] = (vips) => vips.Image.heifloadBuffer(data, { access: 'sequential', fail_on: 'error' });
  const facts = (await loadVipsWithAvif())(subject, (vips) => {
    const image = load(vips, 1);
    const dpi = image.getTypeof('exif-data') === 0 ? undefined : readExif(image.getBlob('exif-data')).dpi;
    return { width: image.width, height: image.height, dpi };
  });
  return { ...facts, subject, coding: 'av1', colour: 'full', bytes: data.length, loadVips: loadVipsWithAvif, load };
}
