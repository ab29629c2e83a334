import { HuefaxError } from '../errors.ts';
import { checkDimensions } from '../limits.ts';
import { JpegFault } from './fault.ts';
import { isProgressive, readFrame, type Frame } from './frame.ts';
import { isApplication, isHierarchical, isStartOfFrame, MARKER, markerName } from './markers.ts';
import { readScan, type Scan } from './scan.ts';
import { numberIn, segmentsOf, type Segment } from './segments.ts';
import { Tables } from './tables.ts';

/** All that a JPEG says without its coded data being decoded. */
export interface JpegStream {
  /** Its height is the true one, after any DNL. */
  readonly frame: Frame;
  readonly scans: readonly Scan[];
  readonly segments: readonly Segment[];
  /** Up to and with EOI. */
  readonly bytesRead: number;
}

const MOST_SEGMENTS = 100_000;
const NOT_CODED = -1;
const MISCELLANEOUS: readonly number[] = [MARKER.DQT, MARKER.DHT, MARKER.DAC, MARKER.DRI, MARKER.COM, MARKER.TEM];

/** Each bit of each coefficient is coded once, in order (T.81 G.1.1.1), and no component is left out. */
function checkCoverage(frame: Frame, scans: readonly Scan[], end: number): void {
  const progressive = isProgressive(frame.mode);
  const shifts = frame.components.map(() => new Int8Array(64).fill(NOT_CODED));
  for (const { components, first, last, previousShift, shift, offset } of scans) {
    const expected = progressive && previousShift > 0 ? previousShift : NOT_CODED;
    for (const { index } of components) {
      const band = progressive ? shifts[index].subarray(first, last + 1) : shifts[index];
      if (band.some((reached) => reached !== expected) || (progressive && first > 0 && shifts[index][0] < 0)) {
        const message = `a scan of component ${frame.components[index].id} is repeated or out of order`;
        throw new JpegFault(progressive ? 'T.81 G.1.1.1' : 'T.81 B.2.1', message, offset);
      }
      band.fill(shift);
    }
  }
  const missing = frame.components.find((_, index) => shifts[index][0] === NOT_CODED);
  if (missing) throw new JpegFault('T.81 B.2.1', `no scan codes component ${missing.id}`, end, 'truncated');
}

/** `sharedTables` is a stream of tables alone (B.5), such as TIFF's JPEGTables. */
export function readJpegStream(data: Uint8Array, sharedTables?: Uint8Array): JpegStream {
  const tables = new Tables();
  if (sharedTables) for (const segment of segmentsOf(sharedTables)) tables.define(segment);
  const segments: Segment[] = [];
  const scans: Scan[] = [];
  let frame: Frame | undefined;
  let bytesRead = 0;
  for (const segment of segmentsOf(data)) {
    const { marker, offset } = segment;
    if (isHierarchical(marker)) {
      const message = `this is hierarchical JPEG (${markerName(marker)}), which fax does not use`;
      throw new JpegFault('T.503 Table B.4', message, offset, 'unsupported');
    } else if (isStartOfFrame(marker) && !frame) {
      frame = readFrame(segment);
    } else if (marker === MARKER.SOS && frame) {
      scans.push(readScan(segment, frame, tables));
    } else if (marker === MARKER.DNL) {
      if (!frame || scans.length !== 1) throw new JpegFault('T.81 B.2.5', 'DNL does not follow the first scan', offset);
      frame = { ...frame, height: numberIn(segment, 'T.81 B.2.5') };
    } else if (MISCELLANEOUS.includes(marker)) {
      tables.define(segment);
    } else if (segments.length > 0 && marker !== MARKER.EOI && !isApplication(marker)) {
      throw new JpegFault('T.81 B.2.1', `the marker ${markerName(marker)} is out of place`, offset);
    }
    if (segments.push(segment) > MOST_SEGMENTS) {
      throw new HuefaxError('limit', `the JPEG data has more than ${MOST_SEGMENTS} segments`, offset);
    }
    bytesRead = segment.end;
  }
  if (!frame) throw new JpegFault('T.81 B.2.1', 'the JPEG data has no frame', bytesRead);
  checkCoverage(frame, scans, bytesRead);
  if (frame.height === 0) {
    throw new JpegFault('T.81 B.2.5', 'neither the frame header nor DNL gives the height', scans[0].end);
  }
  checkDimensions(frame.width, frame.height);
  return { frame, scans, segments, bytesRead };
}
