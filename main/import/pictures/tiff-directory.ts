import type { Directory, TiffFile } from '../../../codec/formats/tiff/file.ts';
import { PHOTOMETRIC, TAG, valueOf } from '../../../codec/formats/tiff/tags.ts';
import type { Image, VipsModule } from './vips.ts';

/** Photometric interpretations: a* and b* are signed in the first and offset in the second. */
const [CIE_LAB, ICC_LAB] = [8, 9];

/** A small file is copied whole for each page. From a larger one libvips asks for each strip, which is slower. */
const MAX_COPIED_BYTES = 32_000_000;

/** A number that libvips is shown in place of the file's own. */
interface Patch {
  readonly offset: number;
  readonly length: number;
  readonly value: number;
}

function patched(file: TiffFile, patches: readonly Patch[], start: number, count: number): Uint8Array {
  const bytes = new Uint8Array(file.bytes.subarray(start, start + count));
  for (const { offset, length, value } of patches) {
    for (let i = Math.max(0, start - offset); i < length && offset + i < start + bytes.length; i++) {
      bytes[offset + i - start] = Math.floor(value / 256 ** (file.littleEndian ? i : length - 1 - i));
    }
  }
  return bytes;
}

function loadPatched(vips: VipsModule, file: TiffFile, patches: readonly Patch[]): Image {
  const options = { access: 'sequential', fail_on: 'error' };
  if (file.bytes.length <= MAX_COPIED_BYTES)
    return vips.Image.tiffloadBuffer(patched(file, patches, 0, Infinity), options);
  const source = new vips.SourceCustom();
  let position = 0;
  source.onRead = (count) => {
    const bytes = patched(file, patches, position, count);
    position += bytes.length;
    return bytes;
  };
  source.onSeek = (offset: number | bigint, whence) =>
    (position = Number(offset) + [0, position, file.bytes.length][whence]);
  return vips.Image.tiffloadSource(source, options);
}

/** libvips' own conversion takes CIELAB to be D65. In TIFF it is D50, as in ICC profiles. */
function labToSrgb(samples: Image, isSigned: boolean): Image {
  const isDeep = samples.format === 'ushort';
  const stored = samples.extractBand(1, { n: 2 });
  const step = isDeep ? 1 / 256 : 1;
  const chroma = isSigned
    ? stored.copy({ format: isDeep ? 'short' : 'char' }).linear(step, 0)
    : stored.linear(step, -128);
  const lightness = samples.extractBand(0).linear(100 / (isDeep ? 0xffff : 0xff), 0);
  const lab = lightness.bandjoin(chroma).copy({ interpretation: 'lab' });
  const srgb = lab.iccExport({ output_profile: 'srgb', intent: 'relative', depth: isDeep ? 16 : 8 });
  const whole = (samples.bands > 3 ? srgb.bandjoin(samples.extractBand(3)) : srgb).copy();
  whole.remove('icc-profile-data');
  return whole;
}

export function loadDirectory(vips: VipsModule, file: TiffFile, directory: Directory): Image {
  const asFirst = { offset: file.offsetBytes, length: file.offsetBytes, value: directory.offset };
  const field = directory.entry(TAG.PhotometricInterpretation);
  const photometric = valueOf(directory, TAG.PhotometricInterpretation);
  if (!field || (photometric !== CIE_LAB && photometric !== ICC_LAB)) return loadPatched(vips, file, [asFirst]);
  // libvips 8.18 fails on 8-bit CIELAB, so it is asked only for the samples.
  const hasChroma = (valueOf(directory, TAG.SamplesPerPixel) ?? 1) >= 3;
  const asSamples = { ...field, value: hasChroma ? PHOTOMETRIC.rgb : PHOTOMETRIC.blackIsZero };
  const samples = loadPatched(vips, file, [asFirst, asSamples]);
  return hasChroma ? labToSrgb(samples, photometric === CIE_LAB) : samples;
}
