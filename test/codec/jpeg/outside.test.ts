import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SUBSAMPLINGS } from '../../../codec/formats/options.ts';
import { decodeFaxJpeg, encodeFaxJpeg, readFaxJpegHeader } from '../../../codec/jpeg/fax.ts';
import { MARKER } from '../../../codec/jpeg/markers.ts';
import { needs, run } from '../../support/outside.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { busyPicture, cjpeg, djpegPlanes, errorBetween, ourPlanes, refusalOf, replaceSegment } from './support.ts';
import { richterEncode, richterPlanes } from './support.ts';

/** One for the inverse DCT, and one for interpolating colour. */
const ROUNDING = 2;

describe('libjpeg-turbo', () => {
  const OURS = [{}, { huffman: 'preferred' }, { restartInterval: 1 }, { quality: 1 }, { quality: 100 }] as const;

  test.for([...SUBSAMPLINGS, 'grey'] as const)('decodes our %s to our own samples', (kind, context) => {
    needs(context, 'djpeg');
    const subsampling = kind === 'grey' ? undefined : kind;
    for (const options of OURS) {
      const data = encodeFaxJpeg(busyPicture(75, 53, subsampling ? 3 : 1), { subsampling, ...options });
      expect(errorBetween(djpegPlanes(data), ourPlanes(data)).largest).toBeLessThanOrEqual(1);
    }
  });

  const MODES = [
    [0, '-baseline'],
    [0, '-optimize -restart 2B'],
    [1, '-quality 5'],
    [2, '-progressive'],
    [2, '-progressive -restart 1 -quality 98'],
    [9, '-arithmetic'],
    [9, '-arithmetic -restart 3B -quality 100'],
    [10, '-arithmetic -progressive'],
    [10, '-arithmetic -progressive -restart 1B'],
  ] as const;

  test.for(MODES)('writes mode %i with %s, which we decode in each sampling', ([mode, args], context) => {
    needs(context, 'cjpeg', 'djpeg');
    for (const sample of ['1x1', '2x1', '1x2', '2x2', '2x2,2x1,1x2', '1x1,2x2,2x2', 'grey']) {
      const picture = busyPicture(75, 53, sample === 'grey' ? 1 : 3);
      const data = cjpeg(picture, ...args.split(' '), '-sample', sample === 'grey' ? '2x2' : sample);
      const { raster, header } = decodeFaxJpeg(data);
      expect(header.mode).toBe(mode);
      expect(errorBetween(raster.planes, djpegPlanes(data)).largest, sample).toBeLessThanOrEqual(ROUNDING);
    }
  });

  test.for(['4x1', '1x4', '3x2', '4x2'])(
    'writes sampling %s, whose colour it repeats and we interpolate',
    (sample, context) => {
      needs(context, 'cjpeg', 'djpeg');
      const data = cjpeg(busyPicture(), '-sample', sample);
      expect(errorBetween([ourPlanes(data)[0]], [djpegPlanes(data)[0]]).largest).toBeLessThanOrEqual(1);
    },
  );

  test.for([
    ['a scan for each component', '0; 1; 2;'],
    ['two components interleaved', '1 2; 0;'],
    [
      'DC alone, and deep refinement',
      '0: 0 0 0 2; 1 2: 0 0 0 0; 0: 1 9 0 3; 0: 1 9 3 2; 0: 0 0 2 1; 0: 1 9 2 1; 0: 1 9 1 0; 0: 0 0 1 0; 0: 10 63 0 0; 1: 1 63 0 0; 2: 1 63 0 0;',
    ],
  ])('writes %s', ([, script], context) => {
    needs(context, 'cjpeg', 'djpeg');
    const path = join(scratchFolder(), 'scans');
    writeFileSync(path, script);
    for (const coder of ['-optimize', '-arithmetic']) {
      const data = cjpeg(busyPicture(), coder, '-sample', '2x2', '-restart', '7B', '-scans', path);
      expect(errorBetween(ourPlanes(data), djpegPlanes(data)).largest).toBeLessThanOrEqual(ROUNDING);
    }
  });

  test('has the same preferred tables', (context) => {
    needs(context, 'cjpeg', 'jpegtran');
    const theirs = run('cjpeg', [], new Uint8Array([...Buffer.from('P6\n1 1\n255\n'), 200, 30, 90]));
    expect(readFaxJpegHeader(theirs).preferredHuffman).toBe(true);
    expect(readFaxJpegHeader(run('jpegtran', ['-optimize'], theirs)).preferredHuffman).toBe(false);
    const bare = [0, 1, 2, 3].reduce((data) => replaceSegment(data, MARKER.DHT), theirs);
    expect(ourPlanes(bare)).toEqual(ourPlanes(theirs));
  });

  test('finds no better Huffman tables for our coefficients', (context) => {
    needs(context, 'jpegtran');
    const data = encodeFaxJpeg(busyPicture(320, 160));
    expect(data.length).toBeLessThanOrEqual(run('jpegtran', ['-optimize'], data).length);
  });
});

describe("Thomas Richter's libjpeg", () => {
  test.for([8, 12])('decodes our %i-bit streams, with DNL too', (depth, context) => {
    needs(context, 'jpeg');
    for (const options of [
      { subsampling: '1:1:1', quality: 100 },
      { subsampling: '1:1:1', huffman: 'preferred', quality: 100 },
      { subsampling: '1:1:1', dnl: true },
      { subsampling: '2:1:1', restartInterval: 3 },
      { subsampling: '4:1:1', quality: 10 },
    ] as const) {
      const busy = busyPicture(75, 53, 3, depth);
      // Colour keeps to the middle of its range: where it overshoots, decoders interpolate it differently.
      const planes = busy.planes.map((plane, i) =>
        i ? plane.map((sample) => sample / 4 + 3 * 2 ** (depth - 3)) : plane,
      );
      const data = encodeFaxJpeg({ ...busy, planes }, options);
      // In the second column of every eight, its interpolation differs from libjpeg-turbo's and from ours.
      const comparable = (plane) => plane.filter((_, i) => options.subsampling === '1:1:1' || (i % 75) % 8 !== 1);
      const { largest } = errorBetween(richterPlanes(data).map(comparable), ourPlanes(data).map(comparable));
      expect(largest, JSON.stringify(options)).toBeLessThanOrEqual(depth === 8 ? 1 : 4);
    }
  });

  test.for([
    [1, '-h'],
    [1, '-h -n -z 5'],
    [2, '-v -h'],
    [2, '-v -h -n'],
    [9, '-a'],
    [9, '-a -n'],
    [10, '-v -a -z 4'],
  ] as const)('writes mode %i with %s at 8 and 12 bits', ([mode, args], context) => {
    needs(context, 'jpeg');
    for (const depth of [8, 12]) {
      const picture = busyPicture(75, 53, 3, depth);
      const { raster, header } = decodeFaxJpeg(richterEncode(picture, `-q 85 ${args}`));
      // It misreads its own progressive streams with DNL, so it is given the same picture without.
      const expected = richterPlanes(richterEncode(picture, `-q 85 ${args.replace(' -n', '')}`));
      expect(header).toMatchObject({ mode, depth, height: 53 });
      expect(errorBetween(raster.planes, expected).largest).toBeLessThanOrEqual(depth === 8 ? 1 : 4);
    }
  });

  test.for([
    [3, '-p'],
    [3, '-p -n'],
    [3, '-p -z 75'],
    [11, '-p -a'],
    [11, '-p -a -z 150'],
  ] as const)('writes lossless mode %i with %s, which we decode exactly', ([mode, args], context) => {
    needs(context, 'jpeg');
    for (const [count, depth] of [
      [3, 8],
      [1, 8],
      [3, 12],
      [1, 16],
    ]) {
      const picture = busyPicture(75, 53, count, depth);
      const { raster, header } = decodeFaxJpeg(richterEncode(picture, args));
      expect(header).toMatchObject({ mode, depth });
      expect(errorBetween(raster.planes, picture.planes).largest).toBe(0);
    }
  });

  test('writes hierarchical JPEG, which we refuse by name', (context) => {
    needs(context, 'jpeg');
    const data = richterEncode(busyPicture(), '-q 85 -y 2 -h');
    expect(refusalOf(() => decodeFaxJpeg(data))).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('hierarchical'),
    });
  });
});
