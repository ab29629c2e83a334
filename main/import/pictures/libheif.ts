import { HuefaxError } from '../../../codec/errors.ts';
import { once } from '../../../codec/once.ts';
import type { Size } from '../../../codec/raster/raster.ts';
import { readPackageFile, SILENT } from '../packages.ts';
import type { MainModule } from 'libheif-js/libheif-wasm/libheif.js';

const SUBJECT = 'the HEIC picture';
const COLOURSPACE_RGB = 1;
const CHROMA = { rgb: 10, rgba: 11 } as const;
const CHANNEL_INTERLEAVED = 10;
const ERROR = { unsupportedType: 3, unsupportedFeature: 4, memory: 6, noPlugin: 11 } as const;
/** Where `heif_color_profile_nclx` keeps its primaries. */
const NCLX_PRIMARIES_OFFSET = 4;

export interface HeifPixels extends Size {
  readonly bands: number;
  /** Bytes a row, which may end with padding. */
  readonly stride: number;
  readonly data: Uint8Array;
}

// The package's own wrapper hides colour profiles and prints its errors, so this calls libheif's C interface.
export const loadLibheif = once(async (): Promise<MainModule> => {
  const { default: create } = await import('libheif-js/libheif-wasm/libheif.js');
  return create({ ...SILENT, wasmBinary: readPackageFile('libheif-js/libheif-wasm/libheif.wasm') });
});

/** A file's main picture, turned and cropped as its container says. */
export class HeifImage {
  private readonly heif: MainModule;
  private readonly releases: (() => void)[] = [];
  private handle = 0;

  private constructor(heif: MainModule) {
    this.heif = heif;
  }

  /** Everything is freed when `work` returns. */
  static use<T>(heif: MainModule, data: Uint8Array, work: (image: HeifImage) => T): T {
    const image = new HeifImage(heif);
    try {
      image.open(data);
      return work(image);
    } finally {
      for (const release of image.releases.reverse()) release();
    }
  }

  get size(): Size {
    const { heif, handle } = this;
    return { width: heif._heif_image_handle_get_width(handle), height: heif._heif_image_handle_get_height(handle) };
  }

  iccProfile(): Uint8Array | undefined {
    const length = this.heif._heif_image_handle_get_raw_color_profile_size(this.handle);
    if (length === 0) return undefined;
    const buffer = this.allocate(length);
    this.check((error) => this.heif._heif_image_handle_get_raw_color_profile(error, this.handle, buffer));
    return this.heap.slice(buffer, buffer + length);
  }

  /** The code of ITU-T H.273 Table 2. */
  primaries(): number | undefined {
    const [error, result] = [this.allocate(12), this.allocate(4)];
    this.heif._heif_image_handle_get_nclx_color_profile(error, this.handle, result);
    if (this.word(error) !== 0) return undefined;
    const primaries = this.word(this.word(result) + NCLX_PRIMARIES_OFFSET);
    this.heif._heif_nclx_color_profile_free(this.word(result));
    return primaries;
  }

  exif(): Uint8Array | undefined {
    const { heif, handle } = this;
    const [type, id] = [this.store(Buffer.from('Exif\0')), this.allocate(4)];
    if (heif._heif_image_handle_get_list_of_metadata_block_IDs(handle, type, id, 1) === 0) return undefined;
    const length = heif._heif_image_handle_get_metadata_size(handle, this.word(id));
    if (length < 4) return undefined;
    const buffer = this.allocate(length);
    this.check((error) => heif._heif_image_handle_get_metadata(error, handle, this.word(id), buffer));
    // ISO 23008-12 A.2.1: the block starts with the distance to its TIFF header.
    const block = Buffer.from(this.heap.slice(buffer, buffer + length));
    return block.subarray(4 + block.readUInt32BE(0));
  }

  /** The pixels are a view that lasts as long as this object. */
  decode(): HeifPixels {
    const { heif, handle } = this;
    const bands = heif._heif_image_handle_has_alpha_channel(handle) ? 4 : 3;
    const [result, strideResult] = [this.allocate(4), this.allocate(4)];
    const chroma = bands === 4 ? CHROMA.rgba : CHROMA.rgb;
    this.check((error) => heif._heif_decode_image(error, handle, result, COLOURSPACE_RGB, chroma, 0));
    const image = this.word(result);
    this.releases.push(() => heif._heif_image_release(image));
    const start = heif._heif_image_get_plane_readonly2(image, CHANNEL_INTERLEAVED, strideResult);
    const width = heif._heif_image_get_width(image, CHANNEL_INTERLEAVED);
    const height = heif._heif_image_get_height(image, CHANNEL_INTERLEAVED);
    const stride = this.word(strideResult);
    return { width, height, bands, stride, data: this.heap.subarray(start, start + stride * height) };
  }

  private open(data: Uint8Array): void {
    const { heif } = this;
    const [file, result] = [this.store(data), this.allocate(4)];
    const context = heif._heif_context_alloc();
    this.releases.push(() => heif._heif_context_free(context));
    this.check((error) => heif._heif_context_read_from_memory_without_copy(error, context, file, data.length, 0));
    this.check((error) => heif._heif_context_get_primary_image_handle(error, context, result));
    this.handle = this.word(result);
    this.releases.push(() => heif._heif_image_handle_release(this.handle));
  }

  private get heap(): Uint8Array {
    return this.heif.HEAPU8 as Uint8Array;
  }

  private word(pointer: number): number {
    return new DataView(this.heap.buffer).getUint32(pointer, true);
  }

  private allocate(length: number): number {
    const pointer = this.heif._malloc(length);
    if (pointer === 0) throw new HuefaxError('limit', `${SUBJECT} is too large to decode in the memory there is`);
    this.releases.push(() => this.heif._free(pointer));
    return pointer;
  }

  private store(data: Uint8Array): number {
    const pointer = this.allocate(data.length);
    this.heap.set(data, pointer);
    return pointer;
  }

  /** A `heif_error` is a code, a subcode and a message, returned through a pointer. */
  private check(call: (error: number) => void): void {
    const error = this.allocate(12);
    call(error);
    const code = this.word(error);
    if (code === 0) return;
    const text = this.heap.subarray(this.word(error + 8));
    const [detail] = Buffer.from(text.subarray(0, text.indexOf(0)))
      .toString()
      .split('\n');
    if (code === ERROR.memory) throw new HuefaxError('limit', `${SUBJECT} is too large to decode (${detail})`);
    if (code === ERROR.unsupportedType || code === ERROR.unsupportedFeature || code === ERROR.noPlugin) {
      throw new HuefaxError('unsupported', `${SUBJECT} is of a kind that Huefax does not read (${detail})`);
    }
    throw new HuefaxError('corrupt', `${SUBJECT} is damaged (${detail})`);
  }
}
