import { describe, expect, test } from 'vitest';
import { STANDARD_DPI } from '../../../../codec/raster/raster.ts';
import { createLinePair } from '../../../../main/fax/lines/memory.ts';
import type { CallProgress, OutgoingPage } from '../../../../main/fax/t30/call.ts';
import { sleep } from '../../../../main/fax/t30/clock.ts';
import type { Clock, Frame } from '../../../../main/fax/t30/line.ts';
import { RATES } from '../../../../main/fax/t30/rates.ts';
import { sendFax } from '../../../../main/fax/t30/send.ts';
import { fingerprint, seededRandom, sha256 } from '../../../support/pictures.ts';
import { bilevelPage, call, inkedPage, losing, nameOfLast, pixelsOf, twinForm, type CallSetup } from './support.ts';

const BITMAPS = [inkedPage(1), inkedPage(2), inkedPage(3)];
const PRINTS = BITMAPS.map(fingerprint);
const pages = (count = 3) => BITMAPS.slice(0, count).map((bitmap) => bilevelPage(bitmap));
const PLAIN = { receiver: { ecm: false } };
const MODES = [
  { mode: 'with ECM', ecm: true },
  { mode: 'without ECM', ecm: false },
];

/** For ECM, which does not look inside. It ends as a T.85 page does. */
function opaquePage(bytes: number) {
  const random = seededRandom(bytes);
  const data = new Uint8Array(bytes).map(() => random() * 256);
  data.set([0xff, 0x02], bytes - 2);
  return { data, forms: [twinForm(BITMAPS[0])], code: async () => data };
}

async function delivers(setup: CallSetup, outgoing: Parameters<typeof call>[0] = pages()) {
  const outcome = await call(outgoing, setup);
  expect([outcome.sent.failure, outcome.received.failure]).toEqual([undefined, undefined]);
  expect(outcome.stored.map(pixelsOf)).toEqual(PRINTS);
  expect([outcome.sent.pages.length, outcome.received.pages.length, outcome.sent.lastUnanswered]).toEqual([
    3,
    3,
    false,
  ]);
  return outcome;
}

/** Changes the information field of every DIS. */
const changingDis = (change: (fif: Uint8Array) => void) => (frames: readonly Frame[]) => {
  if (nameOfLast(frames) === 'DIS') change(frames[frames.length - 1].subarray(1));
  return frames;
};

describe('a plain call', () => {
  test('follows T.30 without ECM', async () => {
    const { dialogue, sent, received } = await delivers(PLAIN);
    expect(dialogue).toBe('dis DCS TCF cfr PAGE MPS mcf PAGE MPS mcf PAGE EOP mcf DCN');
    expect([sent.stationId, received.stationId]).toEqual(['555 0100', '+44 20 7946 0001']);
    expect(received.pages).toEqual(sent.pages);
  });

  test('follows Annex A with it', async () => {
    expect((await delivers({})).dialogue).toBe('dis DCS TCF cfr FCD PPS-MPS mcf FCD PPS-MPS mcf FCD PPS-EOP mcf DCN');
  });

  test('lasts as long as it would on a line', async () => {
    const secondsFor = async (bytes: number) => (await call([opaquePage(bytes)])).sent.seconds;
    const [short, long] = [await secondsFor(256), await secondsFor(256 * 201)];
    expect(short).toBeGreaterThan(15);
    expect(short).toBeLessThan(22);
    expect((long - short) / ((256 * 200 * 8) / 14400)).toBeCloseTo(1.05, 1);
  });

  test('reports its progress in order', async () => {
    const steps: CallProgress[] = [];
    await call([opaquePage(70_000), opaquePage(300)], { sender: { onProgress: (step) => steps.push(step) } });
    expect([...new Set(steps.map(({ step }) => step))]).toEqual(['dialling', 'negotiating', 'page']);
    const marks = steps.map(({ done, share = 0 }) => done + share);
    expect(marks).toEqual([...marks].sort((a, b) => a - b));
    expect(marks.at(-1)).toBe(2);
  });

  test.each(['busy', 'no-answer', 'no-dial-tone', 'not-a-fax'] as const)('may end as %s', async (dialFault) => {
    const { sent, dialogue } = await call(pages(), { line: { dialFault } });
    expect(sent).toMatchObject({ failure: { fault: dialFault }, pages: [], lastUnanswered: false });
    expect(dialogue).toBe('');
  });

  test('gives up after T1 where no fax machine speaks', async () => {
    const { sent, received } = await call(pages(), { line: { controlLoss: 1, alterFrames: () => 'silence' } });
    expect([sent.failure?.fault, received.failure?.fault]).toEqual(['not-a-fax', 'not-a-fax']);
    expect(sent.seconds).toBeCloseTo(37, -0.7);
  });

  test('is not made without a page', async () => {
    expect((await sendFax(createLinePair().caller, '1', [], { stationId: '' })).failure?.fault).toBe('page');
  });
});

describe('training', () => {
  test('falls back through V.17, V.29 and V.27 ter', async () => {
    const { trace, sent } = await delivers({ line: { failingRates: [14400, 12000, 9600, 7200, 4800] } });
    expect(trace.flatMap(({ text }) => /^TCF: (.*) bit/.exec(text)?.[1] ?? [])).toEqual([
      ...['V.17 at 14400', 'V.17 at 12000', 'V.17 at 9600', 'V.29 at 9600', 'V.17 at 7200', 'V.29 at 7200'],
      ...['V.27 ter at 4800', 'V.27 ter at 2400'],
    ]);
    expect(sent.pages[0].bitRate).toBe(2400);
  });

  test('fails where TCF never comes clean', async () => {
    const { sent, dialogue } = await call(pages(), { line: { bitErrors: 0.01 } });
    expect(sent.failure).toEqual({ fault: 'line', message: expect.stringContaining('too poor') });
    expect(dialogue).toBe(`dis ${'DCS TCF ftt '.repeat(9)}DCN`);
  });

  test.each<[CallSetup, number]>([
    [{ sender: { highestBitRate: 9600 } }, 9600],
    [{ receiver: { highestBitRate: 12000 } }, 12000],
    [{ receiver: { highestBitRate: 7200 } }, 7200],
    [{ line: { rates: RATES.slice(6) } }, 4800],
  ])('keeps within the limits of each end: %#', async (setup, bitRate) => {
    expect((await delivers(setup)).sent.pages[0].bitRate).toBe(bitRate);
  });
});

describe('terms', () => {
  test("fill lines to the far end's scan time, at the rate that trained", async () => {
    const outgoing = pages();
    const alterFrames = changingDis((fif) => (fif[2] = (fif[2] & 0x8f) | 0x30));
    await delivers({ ...PLAIN, line: { alterFrames, failingRates: [14400] } }, outgoing);
    // 20 ms, halved at fine resolution.
    expect(outgoing.map(({ asked }) => asked.map(({ minimumLineBits }) => minimumLineBits))).toEqual([
      [144, 120],
      [120],
      [120],
    ]);
  });

  test('ask for a page to be shrunk to the length of the paper', async () => {
    const page = bilevelPage(BITMAPS[0]);
    await call([{ ...page, forms: [{ ...page.forms[0], height: 2744 }] }], {
      line: { alterFrames: changingDis((fif) => (fif[2] &= 0xf3)) },
    });
    expect(page.asked).toMatchObject([{ mostRows: 2291 }]);
  });

  test('are agreed again for another resolution, even where replies are lost', async () => {
    const outgoing = BITMAPS.map((bitmap, i) => bilevelPage(bitmap, i === 1 ? STANDARD_DPI : undefined));
    const { stored, dialogue } = await delivers({ ...PLAIN, line: { alterFrames: losing('MCF', [1, 2]) } }, outgoing);
    expect(stored.map(({ dpi }) => dpi.y)).toEqual([196, 98, 196]);
    expect(dialogue).toContain('PAGE EOM EOM EOM mcf dis DCS');
  });
});

describe.each(MODES)('$mode', ({ ecm }) => {
  const receiver = { ecm };
  const ends = ecm ? (['PPS'] as const) : (['MPS', 'EOP'] as const);

  test.each(['DIS', 'DCS', 'CFR', 'MCF', ...ends] as const)(
    'a lost %s neither repeats nor drops a page',
    async (name) => {
      for (const how of ['silence', 'garbled'] as const) {
        for (const occurrences of [[1], [1, 2], [2], [3, 4]]) {
          await delivers({ receiver, line: { alterFrames: losing(name, occurrences, how) } });
        }
      }
    },
  );

  test.each([1, 2, 3])('page %i, missed altogether, is sent again', async (missed) => {
    let bursts = 0;
    const alterBurst = (pieces: readonly Uint8Array[]) => (bursts++ === missed ? 'untrained' : pieces);
    expect((await delivers({ receiver, line: { alterBurst } })).dialogue).toContain(ecm ? 'ppr' : 'rtn');
  });

  test('a page that the taker finds bad is sent again', async () => {
    let count = 0;
    const { dialogue, sent } = await delivers({ receiver, take: async () => (++count === 2 ? 'bad' : 'good') });
    expect(dialogue).toContain(ecm ? 'pin dis DCS' : 'rtn DCS');
    expect(sent.pages.map(({ bitRate }) => bitRate)).toEqual(ecm ? [14400, 14400, 14400] : [14400, 12000, 12000]);
  });

  test('three refusals end the call, with an answer', async () => {
    const { sent, received, taken } = await call(pages(1), { receiver, take: async () => 'bad' });
    expect(sent).toMatchObject({ failure: { fault: 'line' }, pages: [], lastUnanswered: false });
    expect([received.failure?.fault, received.pages, taken.length]).toEqual(['line', [], 3]);
  });

  test('a page that cannot be stored is refused, and not left in doubt', async () => {
    const { sent, received } = await call(pages(), {
      receiver,
      take: () => Promise.reject(new Error('the disk is full')),
    });
    expect(received.failure).toEqual({ fault: 'page', message: 'a page could not be stored: the disk is full' });
    expect(sent).toMatchObject({ failure: { fault: 'line' }, pages: [], lastUnanswered: false });
  });

  test('a page that cannot be coded ends the call after those before it', async () => {
    const broken = { ...pages()[1], code: () => Promise.reject(new Error('no memory')) };
    const { sent, received } = await call([pages()[0], broken], { receiver });
    expect(sent.failure).toEqual({ fault: 'page', message: 'page 2 could not be coded: no memory' });
    expect([sent.pages.length, sent.lastUnanswered, received.failure?.fault]).toEqual([1, false, 'line']);
  });

  test.each([3, 7, 20, 50])('a taker that needs %i s loses nothing', async (seconds) => {
    const take = async (_: unknown, clock: Clock) => (await sleep(clock, seconds * 1000), 'good' as const);
    const { dialogue } = await delivers({ receiver, take, line: { runsDuringWork: true } });
    expect(dialogue.includes('rnr RR')).toBe(ecm);
  });

  const slowly = (seconds: number) => (clock: Clock) =>
    pages().map((page): OutgoingPage => ({
      ...page,
      code: (format) => sleep(clock, seconds * 1000).then(() => page.code(format)),
    }));

  test.each([5, 15, 100])('coding that needs %i s a page loses nothing', async (seconds) => {
    await delivers({ receiver, line: { runsDuringWork: true } }, slowly(seconds));
  });

  test('coding that never ends does not keep the line', async () => {
    const { sent } = await call(slowly(100_000), { receiver, line: { runsDuringWork: true } });
    expect([sent.failure?.fault, sent.seconds < 240]).toEqual(['page', true]);
  });

  test('each page is coded once, while something else is on the line', async () => {
    const outgoing = BITMAPS.map((_, i) => bilevelPage(inkedPage(i, 600)));
    const ahead = (clock: Clock) =>
      outgoing.map((page): OutgoingPage => ({
        ...page,
        code: (format) => sleep(clock, 2000).then(() => page.code(format)),
      }));
    const slow = await call(ahead, { receiver, line: { runsDuringWork: true } });
    expect(outgoing.map(({ asked }) => asked.length)).toEqual([1, 1, 1]);
    expect(slow.sent.seconds).toBe((await call(outgoing, { receiver })).sent.seconds);
  });

  test('real time spent on coding and storing costs the test line none', async () => {
    const later = <Value>(value: Value) => new Promise<Value>((resolve) => setTimeout(() => resolve(value), 20));
    const outgoing = pages().map((page): OutgoingPage => ({
      ...page,
      code: (format) => later(page.code(format)).then((data) => data),
    }));
    const { sent } = await delivers({ receiver, take: () => later('good' as const) }, outgoing);
    expect(sent.seconds).toBe((await delivers({ receiver })).sent.seconds);
  });

  test('wherever the line is cut, the sender knows what the far end may have', async () => {
    const outgoing = pages(2);
    const seen = new Set<string>();
    for (let hangUpAt = 0; hangUpAt < 23; hangUpAt += 0.2) {
      const { sent, stored, taken, received } = await call(outgoing, { receiver, line: { hangUpAt } });
      expect(stored.map(pixelsOf)).toEqual(PRINTS.slice(0, stored.length));
      expect(stored.length).toBeGreaterThanOrEqual(sent.pages.length);
      expect(taken.length).toBeLessThanOrEqual(sent.pages.length + Number(sent.lastUnanswered));
      expect(sent.failure === undefined).toBe(sent.pages.length === 2);
      expect(received.failure === undefined).toBe(received.pages.length === 2);
      seen.add(
        `${sent.pages.length}${sent.lastUnanswered ? '?' : ''} ${taken.map(({ whole }) => (whole ? 'W' : 'p')).join('')}`,
      );
    }
    expect([...seen]).toEqual(expect.arrayContaining(['0 ', '0? p', '0? W', '1? Wp', '1? WW', '2 WW']));
  });

  test('whenever the sender cancels, it says DCN and knows what arrived', async () => {
    const outgoing = [bilevelPage(inkedPage(1, 300)), bilevelPage(BITMAPS[1])];
    const counts = new Set<number>();
    for (let at = 0; at < 25_000; at += 400) {
      const cancel = new AbortController();
      const armed = (clock: Clock) => (clock.after(at, () => cancel.abort()), outgoing);
      const { sent, stored, dialogue } = await call(armed, { receiver, sender: { signal: cancel.signal } });
      expect([sent.lastUnanswered, stored.length]).toEqual([false, sent.pages.length]);
      expect(sent.failure?.fault).toBe(sent.pages.length === 2 ? undefined : 'cancelled');
      expect(dialogue).toMatch(/^$|DCN$/);
      expect(sent.seconds).toBeLessThan(at / 1000 + 9);
      counts.add(sent.pages.length);
    }
    expect([...counts]).toEqual([0, 1, 2]);
  });

  test('a receiver that cancels keeps the part of the page that came', async () => {
    const cancel = new AbortController();
    const armed = (clock: Clock) => (clock.after(16_000, () => cancel.abort()), [bilevelPage(inkedPage(1, 900))]);
    const { received, taken } = await call(armed, { receiver: { ecm, signal: cancel.signal } });
    expect([received.failure?.fault, taken.map(({ whole }) => whole)]).toEqual(['cancelled', [false]]);
  });
});

test('without ECM, a refusal that follows a lost reply leaves the page in doubt', async () => {
  const [loseMcf, loseMps, loseDcs] = [losing('MCF', [1]), losing('MPS', [2]), losing('DCS', [2, 3, 4])];
  const alterFrames = (frames: readonly Frame[]) =>
    [loseMcf, loseMps, loseDcs].some((lose) => lose(frames) === 'silence') ? 'silence' : frames;
  const { sent, stored, dialogue } = await call(pages(), { ...PLAIN, line: { alterFrames } });
  expect(dialogue).toContain('MPS MPS MPS rtn DCS');
  expect([stored.length, sent.pages.length, sent.lastUnanswered]).toEqual([1, 0, true]);
});

describe('ECM', () => {
  test.each([1, 256, 65_535, 65_536, 65_537, 140_000])('carries %i bytes and two more, in blocks', async (size) => {
    const page = opaquePage(Math.max(size, 2));
    const { stored, dialogue } = await call([page, page], {
      line: { frameLoss: 0.05, alterFrames: losing('MCF', [1]) },
    });
    expect(stored.map(({ data }) => sha256(data))).toEqual([sha256(page.data), sha256(page.data)]);
    expect(dialogue.includes('PPS-NULL')).toBe(size > 65_536);
  });

  test('uses 64-byte frames where the far end prefers them', async () => {
    const page = opaquePage(20_000);
    const { stored, trace } = await call([page], {
      line: { frameLoss: 0.1, alterFrames: changingDis((fif) => (fif[0] |= 0x40)) },
    });
    expect(sha256(stored[0].data)).toBe(sha256(page.data));
    expect(trace.map(({ text }) => text)).toContain('PPS-EOP: page 1, block 2, 57 frames');
  });

  test('goes on more slowly after the fourth PPR', async () => {
    const alterBurst = (pieces: readonly Uint8Array[], { bitRate }: { bitRate: number }) =>
      pieces.length > 1 && bitRate > 9600 ? pieces.slice(1) : pieces;
    const { dialogue, sent, received } = await delivers({ line: { alterBurst, alterFrames: losing('CTR', [1]) } });
    expect(dialogue).toContain(`${'FCD PPS-MPS ppr '.repeat(4)}CTC CTC ctr FCD`);
    expect([sent.pages[0].bitRate, received.pages[0].bitRate]).toEqual([9600, 9600]);
  });

  test('gives up with EOR on a frame that never gets through, and the receiver keeps what came before it', async () => {
    const page = opaquePage(2000);
    const alterBurst = (pieces: readonly Uint8Array[]) => pieces.filter((piece) => piece[0] !== 0x06 || piece[1] !== 5);
    const { dialogue, sent, received, taken } = await call([page], {
      line: { alterBurst, alterFrames: losing('ERR', [1]) },
    });
    expect(dialogue).toMatch(/ppr EOR-EOP EOR-EOP err DCN$/);
    expect(sent).toMatchObject({ failure: { fault: 'line' }, pages: [], lastUnanswered: false });
    expect(received).toMatchObject({ failure: { fault: 'line' }, pages: [] });
    expect(taken.map(({ whole, data }) => [whole, sha256(data)])).toEqual([
      [false, sha256(page.data.subarray(0, 5 * 256))],
    ]);
  });

  test('leaves the page in doubt when T5 ends', async () => {
    const take = async (_: unknown, clock: Clock) => (await sleep(clock, 100_000), 'good' as const);
    const { sent, stored } = await call(pages(1), { take, line: { runsDuringWork: true } });
    expect(sent).toMatchObject({
      failure: { message: expect.stringContaining('busy') },
      pages: [],
      lastUnanswered: true,
    });
    expect([sent.seconds > 75, sent.seconds < 90, stored.length]).toEqual([true, true, 1]);
  });
});
