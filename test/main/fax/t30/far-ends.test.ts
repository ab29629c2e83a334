import { describe, expect, test } from 'vitest';
import { reverseBitOrder } from '../../../../codec/bytes/bytes.ts';
import { encodeT4 } from '../../../../codec/t4/encode.ts';
import { createLinePair } from '../../../../main/fax/lines/memory.ts';
import type { IncomingPage, TraceLine } from '../../../../main/fax/t30/call.ts';
import { sleep } from '../../../../main/fax/t30/clock.ts';
import type { Line } from '../../../../main/fax/t30/line.ts';
import { RATES } from '../../../../main/fax/t30/rates.ts';
import { receiveFax } from '../../../../main/fax/t30/receive.ts';
import { sendFax } from '../../../../main/fax/t30/send.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { bilevelPage, dialogueOf, inkedPage, nameOfLast, pixelsOf } from './support.ts';

// Machines that do what our own engine never does. Their frames are written out in hexadecimal.

const BITMAPS = [inkedPage(1), inkedPage(2)];
const framesIn = (message: string) => message.split('+').map((frame) => Buffer.from(frame, 'hex'));

async function say(line: Line, message: string) {
  await line.silence(75, 60_000);
  await line.sendFrames(framesIn(message));
}

describe('sending to a machine that', () => {
  const [DIS, ECM_DIS] = ['80006e78', '80006ef804'];
  const [CFR, MCF, RTP, RTN, PIP, PIN, CRP, DCN, RNR] = ['84', '8c', 'cc', '4c', 'ac', '2c', '1a', 'fa', 'ec'];

  /** It gives one reply to each command. "-" is none, and "a,b" is two messages. */
  async function sendTo(first: string, replies: string[]) {
    const { caller, answerer } = createLinePair();
    const trace: TraceLine[] = [];
    async function farEnd() {
      await answerer.answer();
      await say(answerer, first);
      for (const reply of replies) {
        const heard = await answerer.receiveFrames(60_000);
        if (typeof heard === 'string') return;
        if (reply !== '-') for (const message of reply.split(',')) await say(answerer, message);
      }
    }
    const pages = BITMAPS.map((bitmap) => bilevelPage(bitmap));
    const [result] = await Promise.all([
      sendFax(caller, '1', pages, { stationId: '1', onTrace: (line) => trace.push(line) }),
      farEnd(),
    ]);
    const state = `${result.pages.length}${result.lastUnanswered ? '?' : ''} ${result.failure?.fault ?? 'ok'}`;
    return { state, dialogue: dialogueOf(trace).replace('DCS TCF cfr', '...') };
  }

  test.each([
    ['sends NSF', `20ad0036+${DIS}`, [CFR, MCF, MCF], '2 ok', 'nsf dis ... PAGE MPS mcf PAGE EOP mcf DCN'],
    ['wants training again', DIS, [CFR, RTP, CFR, RTP], '2 ok', 'dis ... PAGE MPS rtp DCS TCF cfr PAGE EOP rtp DCN'],
    [
      'refuses the last page once',
      DIS,
      [CFR, MCF, RTN, CFR, MCF],
      '2 ok',
      'dis ... PAGE MPS mcf PAGE EOP rtn DCS TCF cfr PAGE EOP mcf DCN',
    ],
    [
      'asks for repeats',
      DIS,
      [CRP, CFR, CRP, MCF, MCF],
      '2 ok',
      'dis DCS TCF crp ... PAGE MPS crp MPS mcf PAGE EOP mcf DCN',
    ],
    ['only ever asks for repeats', DIS, [CFR, CRP, CRP, CRP], '0? line', 'dis ... PAGE MPS crp MPS crp MPS crp DCN'],
    ['misses the DCS', DIS, [DIS, CFR, MCF, MCF], '2 ok', 'dis DCS TCF dis ... PAGE MPS mcf PAGE EOP mcf DCN'],
    ['never hears us', DIS, [DIS, DIS, DIS], '0 line', `${'dis DCS TCF '.repeat(3)}dis DCN`],
    ['echoes us', DIS, [CFR, `4f,${MCF}`, MCF], '2 ok', 'dis ... PAGE MPS mps mcf PAGE EOP mcf DCN'],
    [
      'interrupts, and goes on',
      DIS,
      [CFR, `${PIP},${DIS}`, CFR, PIP],
      '2 ok',
      'dis ... PAGE MPS pip dis DCS TCF cfr PAGE EOP pip DCN',
    ],
    ['interrupts for good', DIS, [CFR, PIP], '1 line', 'dis ... PAGE MPS pip DCN'],
    ['interrupts, and refuses the page', DIS, [CFR, PIN], '0 line', 'dis ... PAGE MPS pin DCN'],
    ['cannot receive', '80006d78', [], '0 incompatible', 'dis DCN'],
    ['leaves at once', DCN, [], '0 line', 'dcn'],
    ['leaves in training', DIS, [DCN], '0 line', 'dis DCS TCF dcn'],
    ['leaves after a page', DIS, [CFR, MCF, DCN], '1? line', 'dis ... PAGE MPS mcf PAGE EOP dcn'],
    ['falls silent after a page', DIS, [CFR], '0? line', 'dis ... PAGE MPS MPS MPS DCN'],
    [
      'is not ready, and misses an RR',
      ECM_DIS,
      [CFR, RNR, '-', RNR, MCF, MCF],
      '2 ok',
      'dis ... FCD PPS-MPS rnr RR RR rnr RR mcf FCD PPS-EOP mcf DCN',
    ],
    ['is not ready, and leaves', ECM_DIS, [CFR, RNR, DCN], '0? line', 'dis ... FCD PPS-MPS rnr RR dcn'],
    [
      'sends PPR after RNR',
      ECM_DIS,
      [CFR, RNR, `bc01${'00'.repeat(31)}`, MCF, MCF],
      '2 ok',
      'dis ... FCD PPS-MPS rnr RR ppr FCD PPS-MPS mcf FCD PPS-EOP mcf DCN',
    ],
    [
      'sends an empty PPR',
      ECM_DIS,
      [CFR, `bc${'00'.repeat(32)}`, MCF, MCF],
      '2 ok',
      'dis ... FCD PPS-MPS ppr FCD PPS-MPS mcf FCD PPS-EOP mcf DCN',
    ],
  ])('%s', async (_, first, replies, state, dialogue) => {
    expect(await sendTo(first, replies)).toEqual({ state, dialogue });
  });

  test('asks for a frame for ever is given up', async () => {
    const replies = [
      CFR,
      ...Array(40)
        .fill([...Array(4).fill(`bc${'ff'.repeat(32)}`), 'c4'])
        .flat(),
    ];
    const { state, dialogue } = await sendTo(ECM_DIS, replies);
    expect([state, dialogue.match(/CTC/g)?.length]).toEqual(['0 line', 5]);
  });
});

describe('receiving from a machine that', () => {
  const [DCS, ECM_DCS] = ['83006278', '830062f804'];
  const [MPS, EOP, DCN] = ['4f', '2f', 'fb'];
  const SHORT = { rate: RATES[0], training: 'short' } as const;
  const onLine = (i: number) => reverseBitOrder(encodeT4(BITMAPS[i], { coding: 'mh' }));

  function controls(line: Line) {
    const replies: string[] = [];
    async function hear(timeout = 3000) {
      const heard = await line.receiveFrames(timeout);
      replies.push(typeof heard === 'string' ? heard : nameOfLast(heard));
      return replies.at(-1);
    }
    const ask = async (message: string) => (await say(line, message), hear());
    async function data(bytes: Uint8Array, training: 'long' | 'short' = 'short') {
      await line.silence(75, 0);
      await line.sendData({ ...SHORT, training }, bytes);
    }
    async function train(dcs: string) {
      await say(line, dcs);
      await data(new Uint8Array(2700), 'long');
      return hear();
    }
    async function frames(...chunks: [number, Uint8Array][]) {
      await line.silence(75, 0);
      await line.sendEcmFrames(
        SHORT,
        chunks.map(([number, bytes]) => Uint8Array.of(6, number, ...bytes)),
      );
    }
    return {
      replies,
      hear,
      ask,
      data,
      train,
      frames,
      say: (message: string) => say(line, message),
      wait: (ms: number) => sleep(line.clock, ms),
    };
  }

  async function receiveFrom(script: (far: ReturnType<typeof controls>) => Promise<unknown>) {
    const { caller, answerer } = createLinePair();
    const far = controls(caller);
    const taken: IncomingPage[] = [];
    const [result] = await Promise.all([
      receiveFax(answerer, async (page) => (taken.push(page), 'good'), { stationId: '1' }),
      caller
        .dial('1')
        .then(() => far.hear(35_000))
        .then(() => script(far)),
    ]);
    return { ...result, taken, replies: far.replies.slice(1).join(' ') };
  }

  test('sends a subaddress, wants an operator, and does not say DCN', async () => {
    const { failure, replies, taken } = await receiveFrom(async (far) => {
      await far.train(`c3${'31'.repeat(20)}+${DCS}`);
      await far.data(onLine(0));
      await far.ask('3f');
    });
    expect([failure, replies, taken.map(pixelsOf)]).toEqual([undefined, 'CFR MCF', [fingerprint(BITMAPS[0])]]);
  });

  test('repeats a command so late that it may have sent a page, and then sends the last one again', async () => {
    const { failure, replies, taken, pages } = await receiveFrom(async (far) => {
      await far.train(DCS);
      await far.data(onLine(0));
      await far.ask(MPS);
      await far.wait(5000);
      await far.ask(MPS);
      await far.train(DCS);
      for (const [i, end] of [MPS, EOP].entries()) await far.data(onLine(i)).then(() => far.ask(end));
    });
    expect([failure, replies, pages.length]).toEqual([undefined, 'CFR MCF RTN CFR MCF MCF', 2]);
    expect(taken.map(pixelsOf)).toEqual(BITMAPS.map(fingerprint));
  });

  test.each([
    [0, 'CFR MCF', true],
    [4000, 'CFR RTN', false],
  ])('sends no RTC, and its command %i ms later', async (pause, expected, whole) => {
    const { replies, taken } = await receiveFrom(async (far) => {
      await far.train(DCS);
      await far.data(onLine(0).subarray(0, -9));
      await far.wait(pause);
      await far.ask(EOP);
    });
    expect([replies, taken.map((page) => page.whole)]).toEqual([expected, [whole]]);
  });

  test('ends a page that it never sent', async () => {
    const { replies, failure } = await receiveFrom((far) =>
      far
        .train(DCS)
        .then(() => far.ask(EOP))
        .then(() => far.say(DCN)),
    );
    expect([replies, failure?.fault]).toEqual(['CFR RTN', 'line']);
  });

  test.each([
    ['wants to poll', '81006e78', /collect/],
    ['selects JBIG2', `830062f884${'80'.repeat(11)}20`, /JBIG2/],
  ])('%s is told DCN', async (_, command, message) => {
    const { replies, failure } = await receiveFrom((far) => far.ask(command));
    expect([replies, failure]).toEqual(['DCN', { fault: 'incompatible', message: expect.stringMatching(message) }]);
  });

  test('selects V.33 is told to train again', async () => {
    expect((await receiveFrom((far) => far.train('83005278').then(() => far.train(DCS)))).replies).toBe('FTT CFR');
  });

  test('sends short frames out of order, and never counts its pages', async () => {
    const { failure, replies, taken } = await receiveFrom(async (far) => {
      await far.train(ECM_DCS);
      for (const [i, end] of [MPS, EOP].entries()) {
        const data = onLine(i);
        const count = Math.ceil(data.length / 250);
        const chunks = Array.from({ length: count }, (_, n): [number, Uint8Array] => [
          n,
          data.subarray(n * 250, n * 250 + 250),
        ]);
        await far.frames(...chunks.reverse());
        await far.ask(`bf${end}0000${Buffer.from([count - 1]).toString('hex')}`);
      }
    });
    expect([failure, replies, taken.map(pixelsOf)]).toEqual([undefined, 'CFR MCF MCF', BITMAPS.map(fingerprint)]);
  });

  test('gives up on a block and goes on has its page kept as broken', async () => {
    const { failure, replies, taken, pages } = await receiveFrom(async (far) => {
      await far.train(ECM_DCS);
      await far.frames([0, Uint8Array.of(0x80)], [2, Uint8Array.of(0x40)]);
      await far.ask('bf00000002');
      await far.ask('cf00');
      await far.frames([0, Uint8Array.of(0xc0)]);
      await far.ask('bf2f000100');
    });
    expect([failure?.fault, replies, pages]).toEqual(['line', 'CFR PPR ERR MCF', []]);
    expect(taken.map(({ whole, data }) => [whole, ...data])).toEqual([[false, 1, 2, 3]]);
  });

  test('trains for ever is dropped', async () => {
    const { failure, seconds } = await receiveFrom(async (far) => {
      while ((await far.train(DCS)) === 'CFR');
    });
    expect([failure?.message, seconds < 700]).toEqual([expect.stringContaining('kept the line'), true]);
  });

  test('sends blocks for ever is dropped', async () => {
    const { failure, taken } = await receiveFrom(async (far) => {
      await far.train(ECM_DCS);
      do await far.frames([0, Uint8Array.of(1)]);
      while ((await far.ask('bf00000000')) === 'MCF');
    });
    expect([failure?.message, taken.length]).toEqual([expect.stringContaining('without end'), 1]);
  });
});
