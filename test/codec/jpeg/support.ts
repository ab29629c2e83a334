import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_LAB_SPACE } from '../../../codec/colour/t42.ts';
import { HuefaxError } from '../../../codec/errors.ts';
import { decodePlanes } from '../../../codec/jpeg/decode/decode.ts';
import { segmentsOf } from '../../../codec/jpeg/segments.ts';
import { readJpegStream } from '../../../codec/jpeg/stream.ts';
import { createSamples, type LabRaster, type Samples } from '../../../codec/raster/raster.ts';
import { run } from '../../support/outside.ts';
import { parseNetpbm, seededRandom } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

export const DPI = { x: 200, y: 200 };

export const hex = (text: string) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));
export const joined = (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));

export function labOf(
  width: number,
  height: number,
  count: number,
  depth: number,
  sampleAt: (x: number, y: number, component: number) => number,
): LabRaster {
  const planes = Array.from({ length: count }, (_, component) =>
    createSamples(width * height, depth).map((_, i) => sampleAt(i % width, Math.floor(i / width), component)),
  );
  return { kind: 'lab', width, height, dpi: DPI, planes, depths: planes.map(() => depth), space: DEFAULT_LAB_SPACE };
}

/** Patches of waves, noise, hard strokes and flat tone, different in each component. */
export function busyPicture(width = 75, height = 53, count = 3, depth = 8, seed = 1) {
  const random = seededRandom(seed);
  return labOf(width, height, count, depth, (x, y, component) => {
    const patches = [
      0.5 + 0.4 * Math.sin(x / 5 + component) * Math.cos(y / 7),
      random(),
      (x + 2 * y + component) % 7 < 2 ? 0 : 1,
      0.3 + 0.2 * component,
    ];
    return Math.round((2 ** depth - 1) * patches[(Math.floor(x / 19) + Math.floor(y / 21) + seed) % 4]);
  });
}

export function toPnm({ width, height, planes, depths }: LabRaster) {
  const size = depths[0] > 8 ? 2 : 1;
  const body = Buffer.alloc(width * height * planes.length * size);
  for (let i = 0; i < body.length / size; i++) {
    body.writeUIntBE(planes[i % planes.length][Math.floor(i / planes.length)], i * size, size);
  }
  return joined(Buffer.from(`P${planes.length === 1 ? 5 : 6}\n${width} ${height}\n${2 ** depths[0] - 1}\n`), body);
}

export function planesOfPnm(file: Uint8Array) {
  const { width, height, stride, data } = parseNetpbm(file);
  const count = file[1] === '5'.charCodeAt(0) ? 1 : 3;
  const isWide = stride > width * count;
  return labOf(width, height, count, isWide ? 16 : 8, (x, y, component) => {
    const at = (y * width + x) * count + component;
    return isWide ? data[2 * at] * 256 + data[2 * at + 1] : data[at];
  }).planes;
}

export function errorBetween(a: readonly Samples[], b: readonly Samples[]) {
  if (a.length !== b.length || a.some((plane, i) => plane.length !== b[i].length)) throw new Error('sizes differ');
  let largest = 0;
  let squares = 0;
  a.forEach((plane, component) => {
    for (let i = 0; i < plane.length; i++) {
      const gap = Math.abs(plane[i] - b[component][i]);
      largest = Math.max(largest, gap);
      squares += gap * gap;
    }
  });
  return { largest, rms: Math.sqrt(squares / a.length / a[0].length) };
}

export const ourPlanes = (data: Uint8Array) => decodePlanes(data, readJpegStream(data));

export const afterSoi = (data: Uint8Array, segment: Uint8Array) =>
  joined(data.subarray(0, 2), segment, data.subarray(2));

/** Adobe's segment with transform 0, which makes other decoders leave the components as they are. */
const NO_TRANSFORM = hex('FFEE 000E 41646F6265 0064 0000 0000 00');

export const djpegPlanes = (data: Uint8Array, ...args: string[]) =>
  planesOfPnm(run('djpeg', ['-strict', '-dct', 'float', ...args], afterSoi(data, NO_TRANSFORM)));

/** libjpeg-turbo, with its colour conversion off. */
export const cjpeg = (raster: LabRaster, ...args: string[]) =>
  run('cjpeg', [...(raster.planes.length > 1 ? ['-rgb'] : []), ...args], toPnm(raster));

/** Thomas Richter's libjpeg, from Debian's libjpeg-tools, with its colour conversion off. It reads only files. */
function richter(input: Uint8Array, args: string[]) {
  const folder = scratchFolder();
  const [source, target] = [join(folder, 'in'), join(folder, 'out')];
  writeFileSync(source, input);
  run('jpeg', ['-c', ...args, source, target]);
  return new Uint8Array(readFileSync(target));
}

export const richterEncode = (raster: LabRaster, args: string) => richter(toPnm(raster), args.split(' '));
export const richterPlanes = (data: Uint8Array) => planesOfPnm(richter(data, []));

export function segmentIn(data: Uint8Array, marker: number, nth = 0) {
  const segment = [...segmentsOf(data)].filter((candidate) => candidate.marker === marker).at(nth);
  if (!segment) throw new Error(`no marker ${marker.toString(16)}`);
  return segment;
}

export function bytesOfSegment(data: Uint8Array, marker: number, nth = 0) {
  const { offset, end } = segmentIn(data, marker, nth);
  return data.slice(offset, end);
}

export function replaceSegment(data: Uint8Array, marker: number, bytes: Uint8Array = hex(''), nth = 0) {
  const { offset, end } = segmentIn(data, marker, nth);
  return joined(data.subarray(0, offset), bytes, data.subarray(end));
}

/** A copy with other bytes at a place in a segment's body. */
export function patched(data: Uint8Array, marker: number, place: number, bytes: string, nth = 0) {
  const copy = data.slice();
  copy.set(hex(bytes), segmentIn(data, marker, nth).offset + 4 + place);
  return copy;
}

/** Undefined where it succeeds. Any other kind of error fails the test. */
export function refusalOf(action: () => unknown) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof HuefaxError) return error;
    throw error;
  }
}
