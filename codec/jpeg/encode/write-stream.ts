import { ByteWriter } from '../../bytes/writer.ts';
import type { Frame } from '../frame.ts';
import type { HuffmanTable } from '../huffman.ts';
import { MARKER } from '../markers.ts';
import { writeSegment, type Segment } from '../segments.ts';

export type ApplicationSegment = Pick<Segment, 'marker' | 'body'>;

export interface StreamParts {
  readonly applications: readonly ApplicationSegment[];
  /** DC and AC for table 0, then for table 1. */
  readonly huffman: readonly HuffmanTable[];
  readonly quantisation: readonly Uint16Array[];
  readonly restartInterval: number;
  readonly frame: Frame;
  readonly dnl: boolean;
  readonly coded: Uint8Array;
}

const twoBytes = (value: number): number[] => [value >> 8, value & 0xff];

function quantisationBytes(steps: Uint16Array, slot: number): number[] {
  return steps.some((step) => step > 0xff) ? [0x10 | slot, ...[...steps].flatMap(twoBytes)] : [slot, ...steps];
}

/** A sequential frame of one scan, with its segments in the order of T.503 B.8.4. */
export function writeStream(parts: StreamParts): Uint8Array {
  const { applications, huffman, quantisation, restartInterval, frame, dnl, coded } = parts;
  const { mode, precision, width, height, components } = frame;
  const writer = new ByteWriter(coded.length + 2048).u16(0xff00 | MARKER.SOI);
  for (const { marker, body } of applications) writeSegment(writer, marker, body);
  const huffmanBytes = huffman.flatMap(({ counts, symbols }, i) => [((i & 1) << 4) | (i >> 1), ...counts, ...symbols]);
  writeSegment(writer, MARKER.DHT, huffmanBytes);
  writeSegment(writer, MARKER.DQT, quantisation.flatMap(quantisationBytes));
  if (restartInterval > 0) writeSegment(writer, MARKER.DRI, twoBytes(restartInterval));
  writeSegment(writer, MARKER.SOF0 + mode, [
    precision,
    ...twoBytes(dnl ? 0 : height),
    ...twoBytes(width),
    components.length,
    ...components.flatMap(({ id, h, v, quantisationTable }) => [id, (h << 4) | v, quantisationTable]),
  ]);
  const selectors = components.flatMap(({ id }, index) => [id, index === 0 ? 0x00 : 0x11]);
  writeSegment(writer, MARKER.SOS, [components.length, ...selectors, 0, 63, 0]);
  writer.bytes(coded);
  if (dnl) writeSegment(writer, MARKER.DNL, twoBytes(height));
  return writer.u16(0xff00 | MARKER.EOI).finish();
}
