import { expect, it } from 'vitest';
import { checkT85 } from '../../../codec/jbig/check.ts';
import { encodeJbig } from '../../../codec/jbig/encode.ts';
import { needs, run } from '../../support/outside.ts';
import { randomBitmap, toPbm } from '../../support/pictures.ts';
import { hex, joined, screenedBitmap, spliced } from './support.ts';

const page = randomBitmap(1728, 200, 2);
const good = encodeJbig([page], { maxAtX: 0 });
const variable = spliced(good, 19, [32 + 8]);
const reaching = spliced(good, 16, [8]);
const inserted = (data: Uint8Array, segments: string) => spliced(data, 20, hex(segments), 0);

it('finds nothing in what we write, with any option that T.85 has', () => {
  const picture = screenedBitmap(2048, 200, 9);
  for (const options of [
    {},
    { stripeHeight: 50, twoLines: true, typicalPrediction: false, resetStripes: true, comment: hex('41') },
    { announcedHeight: 0xffffffff },
    { announcedHeight: 0xffffffff, lateNewLength: true },
  ]) {
    expect(checkT85(joined(encodeJbig([picture], options), [0, 0]))).toEqual([]);
  }
});

it("finds nothing in JBIG-KIT's T.85", (context) => {
  needs(context, 'pbmtojbg85');
  expect(checkT85(run('pbmtojbg85', ['-Y', '9000', '199'], toPbm(page)))).toEqual([]);
});

it.for([
  ['T.85 Table 1', 'D is 2', spliced(good, 1, [2])],
  ['T.85 Table 1', 'P is 2', encodeJbig([page, page], { order: 0 })],
  ['T.85 Table 1', 'XD is 1700', encodeJbig([randomBitmap(1700, 9, 1)])],
  ['T.85 Table 1', 'L0 is 201', encodeJbig([page], { stripeHeight: 201 })],
  ['T.85 Table 1', 'MY is 1', spliced(good, 17, [1])],
  ['T.85 Table 1', 'HITOLO', spliced(good, 18, [8])],
  ['T.85 Table 1', 'SEQ', spliced(good, 18, [4])],
  ['T.85 Table 1', 'ILEAVE', spliced(good, 18, [2])],
  ['T.85 Table 1', 'TPDON', spliced(good, 19, [16])],
  ['T.85 Table 1', 'DPON', spliced(good, 19, [4])],
  ['T.85 Table 1', 'DPPRIV', spliced(good, 19, [2])],
  ['T.85 Table 1', 'DPLAST', spliced(good, 19, [1])],
  ['T.82 6.2.2', 'cut short', good.subarray(0, 19)],
  ['T.82 6.2.2', 'first layer', spliced(good, 0, [1])],
  ['T.82 6.2.2', 'no bit planes', spliced(good, 2, [0])],
  ['T.82 6.2.2', 'fill byte', spliced(good, 3, [1])],
  ['T.82 6.2.2', 'width of 0', spliced(good, 4, [0, 0, 0, 0])],
  ['T.82 6.2.2', 'height of 0', spliced(good, 8, [0, 0, 0, 0])],
  ['T.82 6.2.2', 'stripes of 0', spliced(good, 12, [0, 0, 0, 0])],
  ['T.82 6.2.2', 'MX as 128', spliced(good, 16, [128])],
  ['T.82 6.2.2', 'no order', spliced(good, 18, [7])],
  ['T.82 6.2.2', 'reserved bit', spliced(good, 19, [128])],
  ['T.82 6.2.5', 'cut short', good.subarray(0, -1)],
  ['T.82 6.2.5', 'interrupts', inserted(good, '55 ff07 00000000')],
  ['T.82 6.2.6', 'ABORT', inserted(good, 'ff04')],
  ['T.82 6.2.6', 'FF 01', inserted(good, 'ff01')],
  ['T.82 6.2.6', 'cut short', inserted(good, 'ff07 7fffffff')],
  ['T.82 6.2.6', 'beyond MX', inserted(reaching, 'ff06 00000000 09 00')],
  ['T.82 6.2.6', 'beyond MY', inserted(reaching, 'ff06 00000000 08 01')],
  ['T.82 6.2.6', 'already has', inserted(reaching, 'ff06 00000000 02 00')],
  ['T.82 6.2.6', 'not been coded', inserted(reaching, 'ff06 00000000 fd 00')],
  ['T.82 6.2.6', 'line 128', inserted(reaching, 'ff06 00000080 08 00')],
  ['T.82 6.2.6', 'come after', inserted(reaching, 'ff06 00000005 08 00 ff06 00000004 07 00')],
  ['T.82 6.2.6.2', 'VLENGTH is not set', inserted(good, 'ff05 000000c0')],
  ['T.82 6.2.6.2', '2 times', inserted(variable, 'ff05 000000c1 ff05 000000c0')],
  ['T.82 6.2.6.2', 'from 200 to 201', inserted(variable, 'ff05 000000c9')],
  ['T.82 6.2.6.2', 'follows NEWLEN', joined(variable, hex('ff05 000000c0'))],
  ['T.82 6.2.6.2', 'cuts off', joined(variable, hex('ff05 00000010 ff02'))],
  ['T.82 6.2', 'goes on', joined(good, [1])],
] as const)('reports under %s: %s', ([clause, words, data]) => {
  expect(checkT85(data)).toEqual([{ clause, message: expect.stringContaining(words) }]);
});
