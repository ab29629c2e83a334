import { asciiBytes } from '../../bytes/bytes.ts';
import { ByteWriter } from '../../bytes/writer.ts';
import { samplesOfColour } from '../layers/fax-encode.ts';
import { BLACK, LAYER, WHITE } from '../layers/model.ts';
import { CODER_FLAG, FIELD_BITS, ID, isCoded, MARKER, SIGNATURE } from './model.ts';
import type { Layer, PageHeader, Stripe } from './model.ts';

const SEGMENT_HEAD = 6;

function writeSegment(output: ByteWriter, id: number, fill: (body: ByteWriter) => void): void {
  const body = new ByteWriter(32);
  fill(body);
  output.u16(MARKER.segment).u16(SEGMENT_HEAD + body.length);
  output.bytes(asciiBytes(SIGNATURE)).u8(id).bytes(body.finish());
}

function bitField(numbers: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(Math.floor(Math.max(0, ...numbers) / FIELD_BITS) + 1).fill(0x80, 0, -1);
  for (const number of numbers) bytes[Math.floor(number / FIELD_BITS)] |= 1 << (number % FIELD_BITS);
  return bytes;
}

/** Table 3. */
const typeOf = ({ layers }: Stripe): Uint8Array => bitField(layers.filter(isCoded).map(({ number }) => number - 1));

/** 9.3. */
function writeBasicStripe(output: ByteWriter, stripe: Stripe): void {
  const [mask, background, foreground] = [LAYER.mask, LAYER.background, LAYER.foreground].map((wanted) =>
    stripe.layers.find(({ number }) => number === wanted),
  );
  writeSegment(output, ID.stripe, (body) => {
    body.bytes(typeOf(stripe));
    body.bytes(background?.colour ?? samplesOfColour(WHITE)).bytes(foreground?.colour ?? samplesOfColour(BLACK));
    for (const layer of [background, foreground]) body.u32(layer?.left ?? 0).u32(layer?.top ?? 0);
    body.u32(stripe.height).u32(mask?.data.length ?? 0);
  });
  for (const layer of [mask, background, foreground]) output.bytes(layer?.data ?? []);
}

/** Annex A. */
function writeLayer(output: ByteWriter, layer: Layer): void {
  writeSegment(output, ID.layer, (body) => {
    body.u8(layer.number).u8((isCoded(layer) ? CODER_FLAG.coded : 0) | (layer.isImage ? CODER_FLAG.image : 0));
    body.u8(layer.coder).u16(layer.resolution).u32(layer.width).u32(layer.height);
    body.bytes(layer.colour).u32(layer.left).u32(layer.top);
  });
  writeSegment(output, ID.endOfHeader, (body) => body.u32(layer.data.length));
  output.bytes(layer.data);
}

/** The header that suits these stripes (9.2.1, A.9.2.1). */
export function headerFor(stripes: readonly Stripe[], mode: number, resolution: number, width: number): PageHeader {
  const coded = stripes.flatMap(({ layers }) => layers.filter(isCoded));
  const codersOf = (isImage: boolean): number[] => [
    ...new Set(coded.filter((layer) => layer.isImage === isImage).map(({ coder }) => coder)),
  ];
  const version = mode === 1 ? 2 : 0;
  return { version, mode, maskCoders: codersOf(false), imageCoders: codersOf(true), resolution, width };
}

/** 9.6. */
export function serialiseT44(header: PageHeader, stripes: readonly Stripe[]): Uint8Array {
  const output = new ByteWriter(1 << 16).u16(MARKER.start);
  writeSegment(output, ID.page, (body) => {
    body.u8(header.version).u8(header.mode).bytes(bitField(header.maskCoders)).bytes(bitField(header.imageCoders));
    body.u16(header.resolution).u32(header.width);
  });
  output.u16(MARKER.end);
  for (const stripe of stripes) {
    if (header.mode === 1) {
      writeBasicStripe(output, stripe);
    } else {
      writeSegment(output, ID.stripe, (body) => body.bytes(typeOf(stripe)));
      for (const layer of stripe.layers) writeLayer(output, layer);
    }
  }
  return output.u16(MARKER.end).u16(MARKER.end).finish();
}
