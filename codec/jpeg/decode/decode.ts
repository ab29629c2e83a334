import { HuefaxError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import type { Samples } from '../../raster/raster.ts';
import { JpegFault } from '../fault.ts';
import { isArithmetic, isLossless } from '../frame.ts';
import { scanGrid, unitsInMcu, type Scan } from '../scan.ts';
import type { JpegStream } from '../stream.ts';
import { ArithmeticSource } from './arithmetic-source.ts';
import { decodeBlocks } from './blocks.ts';
import { HuffmanSource } from './huffman-source.ts';
import { decodeLossless } from './lossless.ts';
import { createPlane, toFullSize } from './plane.ts';

/** A few bytes can ask for another pass over every block. This allows a dozen over the largest page. */
const MOST_BLOCKS_VISITED = (12 * LIMITS.pixels) / 64;

/**
 * Arithmetic coding makes any amount of blank paper from a few bytes, so the samples have a limit of their own.
 * The base holds a blank A4 page at 400 dpi; a page with anything on it takes a byte for far fewer samples.
 */
const ARITHMETIC_SAMPLES = { base: 50_000_000, perByte: 4096 };

function checkArithmeticClaim({ frame, scans }: JpegStream): void {
  const { base, perByte } = ARITHMETIC_SAMPLES;
  const bytes = scans.reduce((sum, { start, end }) => sum + end - start, 0);
  if (frame.width * frame.height * frame.components.length <= base + perByte * bytes) return;
  const claim = `${bytes} bytes of arithmetic coding are said to hold ${frame.width} x ${frame.height} pixels`;
  throw new HuefaxError('limit', `${claim}; the limit is ${base / 1e6} million samples and ${perByte} more a byte`);
}

/** Refuses a size that the data cannot fill, before anything is allocated for it. */
function checkClaims({ frame, scans }: JpegStream): void {
  const lossless = isLossless(frame.mode);
  let visited = 0;
  for (const scan of scans) {
    const { width, height } = scanGrid(frame, scan);
    const units = width * height * unitsInMcu(scan);
    const takesABitAUnit = !isArithmetic(frame.mode) && (lossless || scan.first === 0);
    if (takesABitAUnit && units > 8 * (scan.end - scan.start)) {
      const message = `the coded picture is too short for ${frame.width} x ${frame.height} pixels`;
      throw new JpegFault('T.81 E.2', message, scan.end, 'truncated');
    }
    visited += lossless ? 0 : units;
    if (visited > MOST_BLOCKS_VISITED) {
      throw new HuefaxError('limit', `${scans.length} scans are too many for a picture of this size`, scan.offset);
    }
  }
}

/** One plane for each component, each with a sample for every pixel. `stream` is what was read from `data`. */
export function decodePlanes(data: Uint8Array, stream: JpegStream): Samples[] {
  checkClaims(stream);
  const { frame, scans } = stream;
  if (isArithmetic(frame.mode)) checkArithmeticClaim(stream);
  const planes = frame.components.map((component) => createPlane(frame, component));
  const open = (scan: Scan): ArithmeticSource | HuffmanSource =>
    isArithmetic(frame.mode) ? new ArithmeticSource(data, scan) : new HuffmanSource(data, scan);
  if (isLossless(frame.mode)) for (const scan of scans) decodeLossless(data, frame, scan, planes, open(scan));
  else decodeBlocks(data, stream, planes, open);
  return planes.map((plane, index) => toFullSize(plane, frame, frame.components[index]));
}
