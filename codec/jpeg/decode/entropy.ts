import { JpegFault } from '../fault.ts';
import { isRestart, MARKER, markerName } from '../markers.ts';
import type { Scan } from '../scan.ts';
import { findMarker, skipFill } from '../segments.ts';

/** Reads a scan's coded data, one restart interval at a time. */
export interface EntropySource {
  /** In the whole stream, as near as the coding can tell. */
  readonly offset: number;
  /** Starts on the coded bytes from `start` to `end`, with predictions and statistics reset. */
  begin(start: number, end: number): void;
  /** Throws where the interval's MCUs did not use its bytes. */
  finish(): void;
}

export interface BlockSource extends EntropySource {
  /**
   * Adds what the scan holds of one block to the 64 levels from `at`, in zigzag order. `component` is a place in the
   * scan. In sequential coding, returns how many levels there are before the final zeros.
   */
  readBlock(component: number, levels: Int16Array, at: number): number;
}

export interface DifferenceSource extends EntropySource {
  /** A lossless difference. Those to the left and above condition arithmetic coding (T.81 H.1.2.3.1). */
  readDifference(component: number, left: number, above: number): number;
}

export function damaged(cause: string, offset: number): JpegFault {
  return new JpegFault('T.81 E.2', `the coded picture is damaged: ${cause}`, offset);
}

/** Leads `source` through the restart intervals of a scan (E.2.3). `read` takes the MCUs from `first` up to `limit`. */
export function readIntervals(
  data: Uint8Array,
  scan: Scan,
  mcuCount: number,
  source: EntropySource,
  read: (first: number, limit: number) => void,
): void {
  const interval = scan.restartInterval || mcuCount;
  let { start } = scan;
  for (let first = 0, number = 0; first < mcuCount; first += interval, number++) {
    const end = findMarker(data, start);
    source.begin(start, end);
    read(first, Math.min(mcuCount, first + interval));
    source.finish();
    const at = skipFill(data, end);
    const marker = data[at + 1];
    const expected = MARKER.RST0 + (number & 7);
    start = at + 2;
    if (first + interval < mcuCount && marker !== expected) {
      const message = `the coded picture has ${markerName(marker)} where ${markerName(expected)} is due`;
      throw new JpegFault('T.81 E.2.4', message, at, isRestart(marker) ? 'corrupt' : 'truncated');
    }
  }
  // A restart marker after the last interval is harmless; more data is not.
  if (start < scan.end) throw damaged('data is left over after its last line', start);
}
