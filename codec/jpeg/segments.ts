import type { ByteWriter } from '../bytes/writer.ts';
import { JpegFault } from './fault.ts';
import { isRestart, MARKER, markerName, standsAlone } from './markers.ts';

/** A marker with its parameters (T.81 B.1.1.4). */
export interface Segment {
  readonly marker: number;
  /** Of the marker's FF. */
  readonly offset: number;
  /** What follows the length. */
  readonly body: Uint8Array;
  /** After the body; for SOS, after the scan's coded data. */
  readonly end: number;
}

/** From a segment's offset to its body. */
export const SEGMENT_HEAD = 4;

/** Where coded data meets a marker or the fill bytes before one (B.1.1.5), or else where the data ends. */
export function findMarker(data: Uint8Array, start: number): number {
  let at = data.indexOf(0xff, start);
  while (at >= 0 && data[at + 1] === 0) at = data.indexOf(0xff, at + 2);
  return at < 0 ? data.length : at;
}

/** Any number of FF bytes may stand before a marker (B.1.1.2). Returns where the last is. */
export function skipFill(data: Uint8Array, start: number): number {
  let at = start;
  while (data[at + 1] === 0xff) at++;
  return at;
}

function findEndOfScan(data: Uint8Array, start: number): number {
  for (let end = findMarker(data, start); ;) {
    const marker = skipFill(data, end);
    if (!isRestart(data[marker + 1])) return end;
    end = findMarker(data, marker + 2);
  }
}

function readSegment(data: Uint8Array, position: number): Segment {
  const offset = skipFill(data, position);
  if (offset + 2 > data.length) {
    throw new JpegFault('T.81 B.2.1', 'the JPEG data is cut short before its EOI marker', data.length, 'truncated');
  }
  const marker = data[offset + 1];
  if (data[position] !== 0xff || marker === 0) {
    throw new JpegFault('T.81 B.1.1.2', 'a JPEG marker is missing', position);
  }
  if (standsAlone(marker)) return { marker, offset, body: data.subarray(0, 0), end: offset + 2 };
  const start = offset + SEGMENT_HEAD;
  const end = offset + 2 + ((data[offset + 2] << 8) | data[offset + 3]);
  if (Math.max(start, end) > data.length) {
    throw new JpegFault('T.81 B.1.1.4', `the ${markerName(marker)} segment is cut short`, offset, 'truncated');
  }
  if (end < start) throw wrongLength({ marker, offset }, 'T.81 B.1.1.4');
  const body = data.subarray(start, end);
  return { marker, offset, body, end: marker === MARKER.SOS ? findEndOfScan(data, end) : end };
}

/** Each segment from SOI to EOI. What follows EOI is not looked at. */
export function* segmentsOf(data: Uint8Array): Generator<Segment, void> {
  if (data[0] !== 0xff || data[skipFill(data, 0) + 1] !== MARKER.SOI) {
    const code = data.length < 2 ? 'truncated' : 'corrupt';
    throw new JpegFault('T.81 B.2.1', 'the JPEG data does not begin with an SOI marker', 0, code);
  }
  for (let position = 0; ;) {
    const segment = readSegment(data, position);
    yield segment;
    if (segment.marker === MARKER.EOI) return;
    position = segment.end;
  }
}

export function wrongLength({ marker, offset }: Pick<Segment, 'marker' | 'offset'>, clause: string): JpegFault {
  return new JpegFault(clause, `the length of the ${markerName(marker)} segment does not fit its contents`, offset);
}

/** The one parameter of DRI or DNL. */
export function numberIn(segment: Segment, clause: string): number {
  if (segment.body.length !== 2) throw wrongLength(segment, clause);
  return (segment.body[0] << 8) | segment.body[1];
}

export function writeSegment(writer: ByteWriter, marker: number, body: ArrayLike<number>): void {
  writer
    .u16(0xff00 | marker)
    .u16(body.length + 2)
    .bytes(body);
}
