import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeJbig } from '../../../codec/jbig/decode.ts';
import { encodeJbig } from '../../../codec/jbig/encode.ts';
import { packBitmap } from '../../../codec/raster/bitmap.ts';
import { JBIGKIT_DATA, needs, run } from '../../support/outside.ts';
import { ccittPage, fingerprint, parseNetpbm, randomBitmap, sha256, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { joined, screenedBitmap } from './support.ts';

const TEST_IMAGE = `${JBIGKIT_DATA}/test-t82.pbm`;
const ORDERS = [0, 2, 3, 4, 5, 6, 8, 10, 11, 12, 13, 14];

const theirDecode = (data: Uint8Array, ...args: string[]) => fingerprint(parseNetpbm(run('jbgtopbm', args, data)));
const ourDecode = (data: Uint8Array) => decodeJbig(data).planes.map(fingerprint);

/** jbgtopbm85 goes back to write the height, so it needs a file. */
function theirFaxDecode(data: Uint8Array, folder: string) {
  writeFileSync(join(folder, 'page.jbg'), data);
  run('jbgtopbm85', [join(folder, 'page.jbg'), join(folder, 'page.pbm')]);
  return fingerprint(parseNetpbm(readFileSync(join(folder, 'page.pbm'))));
}

const pictures = fc
  .tuple(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 150 }), fc.nat())
  .map(([width, height, seed]) =>
    seed % 4 === 0 ? screenedBitmap(width * 3, height * 2, 5 + (seed % 17)) : randomBitmap(width, height, seed),
  );
const choices = fc.record({
  stripeHeight: fc.constantFrom(1, 2, 7, 64, 128, 500),
  twoLines: fc.boolean(),
  typicalPrediction: fc.boolean(),
  resetStripes: fc.boolean(),
  maxAtX: fc.constantFrom(0, 8, 127),
});
// With stripes of one line and the template of three, pbmtojbg 2.1 writes what even jbgtopbm misreads.
const pbmtojbgChoices = choices.filter(({ stripeHeight, twoLines }) => stripeHeight > 1 || twoLines);

function flagsFor(options: { stripeHeight: number; maxAtX: number; twoLines: boolean; typicalPrediction: boolean }) {
  const optionsByte = (options.twoLines ? 64 : 0) + (options.typicalPrediction ? 8 : 0);
  return ['-s', options.stripeHeight, '-m', options.maxAtX, '-p', optionsByte].map(String);
}

describe('the test image of T.82 7.2', () => {
  const whole = { stripeHeight: 1951, typicalPrediction: false, maxAtX: 0 };
  it.for([
    { length: 317_384, options: whole },
    { length: 317_132, options: { ...whole, twoLines: true } },
    // The standard's third test moves the adaptive pixel by 8 at the start of the tenth stripe.
    { length: 253_653, options: { atMoves: [[{ line: 9 * 128, left: 8, up: 0 }]] } },
  ])('codes to $length bytes, and back', ({ length, options }, context) => {
    needs(context, TEST_IMAGE);
    const image = parseNetpbm(readFileSync(TEST_IMAGE));
    const coded = encodeJbig([image], options);
    expect(coded.length).toBe(length);
    expect(ourDecode(coded)).toEqual([fingerprint(image)]);
  });

  it('codes smaller still with the moves that the encoder finds', (context) => {
    needs(context, TEST_IMAGE, 'jbgtopbm');
    const image = parseNetpbm(readFileSync(TEST_IMAGE));
    const coded = encodeJbig([image]);
    expect(coded.length).toBeLessThan(253_653);
    expect(theirDecode(coded)).toBe(fingerprint(image));
  });
});

describe('JBIG-KIT', () => {
  it('agrees both ways on the CCITT pages, which come within 1 % of its size', (context) => {
    needs(context, JBIGKIT_DATA, 'jbgtopbm', 'jbgtopbm85', 'pbmtojbg');
    const folder = scratchFolder();
    let [ourSize, theirSize] = [0, 0];
    for (let number = 1; number <= 8; number++) {
      const page = ccittPage(number);
      const [ours, theirs] = [encodeJbig([page]), run('pbmtojbg', ['-f'], toPbm(page))];
      expect([theirDecode(ours), theirFaxDecode(ours, folder), ...ourDecode(theirs)]).toEqual(
        Array(3).fill(fingerprint(page)),
      );
      ourSize += ours.length;
      theirSize += theirs.length;
    }
    expect(ourSize).toBeLessThan(theirSize * 1.01);
  });

  it('writes the very same bytes where the adaptive pixel stays put', (context) => {
    needs(context, 'pbmtojbg');
    fc.assert(
      fc.property(pictures, pbmtojbgChoices, (picture, chosen) => {
        const options = { ...chosen, maxAtX: 0, stripeHeight: Math.min(chosen.stripeHeight, picture.height) };
        const flags = ['-q', '-o', '0', ...flagsFor(options), ...(options.resetStripes ? ['-r'] : [])];
        expect(sha256(encodeJbig([picture], options))).toBe(sha256(run('pbmtojbg', flags, toPbm(picture))));
      }),
    );
  });

  it('reads our pictures with every option', (context) => {
    needs(context, 'jbgtopbm', 'jbgtopbm85');
    const folder = scratchFolder();
    fc.assert(
      fc.property(pictures, choices, fc.nat(2), fc.boolean(), (picture, options, newLength, hasComment) => {
        const coded = encodeJbig([picture], {
          ...options,
          comment: hasComment ? Uint8Array.of(0xff, 0x02, 65) : undefined,
          announcedHeight: newLength > 0 ? picture.height + 700 : undefined,
          lateNewLength: newLength === 2,
        });
        expect([theirDecode(coded), theirFaxDecode(coded, folder)]).toEqual(Array(2).fill(fingerprint(picture)));
      }),
      { numRuns: 100 },
    );
  });

  it('reads our moves of the adaptive pixel within a stripe, at every distance', (context) => {
    needs(context, 'jbgtopbm');
    const picture = randomBitmap(403, 250, 3);
    for (const twoLines of [false, true]) {
      const moves = Array.from({ length: 123 }, (_, i) => ({ line: i * 2 + 1, left: i + 5, up: 0 }));
      const coded = encodeJbig([picture], { twoLines, stripeHeight: 50, atMoves: [moves] });
      expect([theirDecode(coded), ...ourDecode(coded)]).toEqual(Array(2).fill(fingerprint(picture)));
    }
  });

  it('writes pictures with every option that we read', (context) => {
    needs(context, 'pbmtojbg');
    fc.assert(
      fc.property(pictures, pbmtojbgChoices, fc.subarray(['-c', '-C note', '-Y 4000']), (picture, options, extras) => {
        const flags = [...flagsFor(options), ...extras.flatMap((extra) => extra.split(' '))];
        const coded = run('pbmtojbg', ['-q', ...flags, ...(options.resetStripes ? ['-r'] : [])], toPbm(picture));
        expect(ourDecode(coded)).toEqual([fingerprint(picture)]);
        expect(decodeJbig(coded).bytesRead).toBe(coded.length);
      }),
      { numRuns: 100 },
    );
  });

  it('writes T.85 with NEWLEN at any line, which we read', (context) => {
    needs(context, 'pbmtojbg85');
    fc.assert(
      fc.property(pictures, choices, fc.oneof(fc.nat(), fc.constant(-1)), (picture, options, when) => {
        const line = when < 0 ? picture.height - 1 : when % picture.height;
        const coded = run('pbmtojbg85', [...flagsFor(options), '-Y', '100000', `${line}`], toPbm(picture));
        expect(ourDecode(coded)).toEqual([fingerprint(picture)]);
        expect(decodeJbig(coded).bytesRead).toBe(coded.length);
      }),
      { numRuns: 100 },
    );
  });

  it.for(ORDERS)('agrees both ways on three planes in order %i', (order, context) => {
    needs(context, 'jbgtopbm', 'pbmtojbg');
    const [width, height] = [61, 45];
    const samples = Uint8Array.from({ length: width * height }, (_, i) => ((i % width) * (i >> 7)) % 8);
    const planes = [4, 2, 1].map((mask) => packBitmap(samples, width, height, mask));
    const pgm = joined(Buffer.from(`P5\n${width} ${height}\n7\n`), samples);
    for (const announcedHeight of [undefined, 99]) {
      const ours = encodeJbig(planes, { order, stripeHeight: 8, announcedHeight });
      expect(theirDecode(ours, '-b')).toBe(fingerprint({ width, height, data: samples }));
      const flags = ['-q', '-b', '-s', '8', '-o', `${order}`, ...(announcedHeight ? ['-Y', '99'] : [])];
      expect(ourDecode(run('pbmtojbg', flags, pgm))).toEqual(planes.map(fingerprint));
    }
  });
});
