import { describe, expect, test } from 'vitest';
import { STANDARD_DPI } from '../../../../codec/raster/raster.ts';
import type { Frame } from '../../../../main/fax/t30/line.ts';
import { fingerprint, seededRandom } from '../../../support/pictures.ts';
import { bilevelPage, call, inkedPage, pixelsOf, traceText } from './support.ts';

const FIRST_SEED = Number(process.env.HUEFAX_SEED ?? 1);
const seeds = (count: number) => Array.from({ length: count }, (_, i) => FIRST_SEED * 10_000 + i);

const BITMAPS = [inkedPage(1, 20), inkedPage(2, 150), inkedPage(3, 20), inkedPage(4, 20)];
const PRINTS = BITMAPS.map(fingerprint);
const pages = () => BITMAPS.map((bitmap, i) => bilevelPage(bitmap, i === 3 ? STANDARD_DPI : undefined));

describe.each([true, false])('with ECM %s', (ecm) => {
  const receiver = { ecm, codings: ['mr', 'mmr'] } as const;

  test('lost messages, frames and carriers never repeat or drop a page, or mislead the sender', async () => {
    let delivered = 0;
    for (const seed of seeds(100)) {
      const random = seededRandom(seed);
      const alterBurst = (pieces: readonly Uint8Array[]) => (random() < 0.1 ? 'untrained' : pieces);
      const { sent, stored, trace, receiverTrace } = await call(pages(), {
        receiver,
        line: { seed, controlLoss: 0.1, frameLoss: 0.2, alterBurst },
      });
      const story = `seed ${seed}\n${traceText(trace)}\n\n${traceText(receiverTrace)}`;
      expect(stored.map(pixelsOf), story).toEqual(PRINTS.slice(0, stored.length));
      expect(stored.length, story).toBeGreaterThanOrEqual(sent.pages.length);
      expect(stored.length, story).toBeLessThanOrEqual(sent.pages.length + Number(sent.lastUnanswered));
      if (!sent.failure) delivered++;
    }
    // Three tries in a row fail now and then at such a loss.
    expect(delivered).toBeGreaterThan(75);
  });

  test('mutated frames bring only results, in bounded time', async () => {
    const faults = new Set<string | undefined>();
    for (const seed of seeds(150)) {
      const random = seededRandom(seed);
      const below = (limit: number) => Math.floor(random() * limit);
      const heardBefore: Frame[] = [];
      function mutate(frame: Frame): Frame {
        if (frame.length < 40) heardBefore.push(frame);
        if (random() > 0.15) return frame;
        const copy = Uint8Array.from(frame);
        if (random() < 0.5) return ((copy[below(Math.min(copy.length, 17))] ^= 1 << below(8)), copy);
        return [
          () => copy.subarray(0, below(copy.length)),
          () => Uint8Array.from({ length: below(400) }, (_, i) => (i === 0 ? frame[0] : below(256))),
          () => heardBefore[below(heardBefore.length)] ?? frame,
        ][below(3)]();
      }
      const mutateAll = (frames: readonly Frame[]) => frames.map(mutate);
      const { sent, received } = await call(pages(), {
        receiver,
        line: { alterFrames: mutateAll, alterBurst: mutateAll },
      });
      for (const { failure, seconds } of [sent, received]) {
        // A stray exception would show as a message that is none of ours, all of which begin in lower case.
        expect(failure?.message ?? 'none', `seed ${seed}`).toMatch(/^(none|the |a page |page )/);
        expect(seconds).toBeLessThan(1000);
        faults.add(failure?.fault);
      }
    }
    expect([...faults]).toEqual(expect.arrayContaining([undefined, 'line', 'incompatible']));
  });
});
