import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dialCommand } from '../../../../main/fax/lines/class1/dial-string.ts';
import { openModemLine } from '../../../../main/fax/lines/class1/modem-line.ts';
import { CallError, type TraceLine } from '../../../../main/fax/t30/call.ts';
import { sleep } from '../../../../main/fax/t30/clock.ts';
import { RATES, rateName } from '../../../../main/fax/t30/rates.ts';
import { receiveFax } from '../../../../main/fax/t30/receive.ts';
import { sendFax } from '../../../../main/fax/t30/send.ts';
import { PortError } from '../../../../native/modem/port.ts';
import { seededRandom } from '../../../support/pictures.ts';
import { bilevelPage, inkedPage } from '../t30/support.ts';
import { fakeModem, said, type Answers } from './fake-modem.ts';

const [OK, ERROR, CONNECT, NO_CARRIER] = ['OK', 'ERROR', 'CONNECT', 'NO CARRIER'].map((result) => said(result));
const END = '\x10\x03';
const FAST = { rate: RATES[0], training: 'short' } as const;
const PAGE = bilevelPage(inkedPage(1, 10));
const bytes = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));

describe('opening', () => {
  test('sets the modem up, and identifies it', async () => {
    const modem = fakeModem({
      ATE0V1Q0: `ATE0V1Q0\r${OK}`,
      'AT+FLO=2': ERROR,
      'AT+GMI': said('RING', '+GMI: CONEXANT', 'OK'),
      'AT+GMM': ERROR,
      'AT+FMM?': ERROR,
      ATI3: said('CX93001\x1b', 'OK'),
    });
    const line = await modem.open({ blind: true });
    expect(modem.commands().join(' ')).toBe(
      'ATE0V1Q0 ATH0 ATS0=0 ATS7=60 AT&D2 ATX3 AT+FCLASS=? AT+FCLASS=1 AT+FLO=2 AT+IFC=2,2 AT+FTM=? AT+FRM=?',
    );
    expect(await line.identify()).toEqual({
      maker: 'CONEXANT',
      model: 'CX93001\\x1b',
      classes: ['0', '1', '2'],
      modulations: RATES.map(rateName),
      highestBitRate: 14400,
    });
    await line.close();
    expect(modem.isClosed()).toBe(true);
  });

  test.each([
    [said('(24,48,72,96)', 'OK'), [9600, 7200, 4800, 2400]],
    [said('+FRM: 3,24,48,72-74,96,145', 'OK'), [9600, 7200, 7200, 4800, 2400]],
    [ERROR, [4800, 2400]],
  ])('takes only the modulations listed in %j', async (list, bitRates) => {
    const line = await fakeModem({ 'AT+FRM=?': list }).open();
    expect([line.receiveRates.map(({ bitRate }) => bitRate), line.sendRates]).toEqual([bitRates, RATES]);
  });

  test('wakes a modem that was left in the midst of data', async () => {
    const modem = fakeModem({ ATE0V1Q0: ['', OK], [END]: OK });
    await modem.open();
    expect(modem.commands().slice(0, 4)).toEqual(['ATE0V1Q0', END, 'ATE0V1Q0', 'ATH0']);
  });

  test.each<[Answers, string, RegExp]>([
    [{ 'AT+FCLASS=?': said('0,2.0', 'OK'), 'AT+FCLASS=1': ERROR }, 'no-class-1', /only class 0, 2.0/],
    [{ 'AT+FCLASS=?': ERROR, 'AT+FCLASS=1': ERROR }, 'no-class-1', /no fax classes/],
    [{ ATE0V1Q0: said('$GPGGA,123519') }, 'modem', /nothing on this port answers/],
  ])('refuses what is no Class 1 modem, and closes its port: %#', async (answers, fault, message) => {
    const modem = fakeModem(answers);
    await expect(modem.open()).rejects.toMatchObject({ fault, message: expect.stringMatching(message) });
    expect(modem.isClosed()).toBe(true);
  });

  test.each([
    ['missing', 'unplugged'],
    ['in-use', 'in-use'],
    ['no-permission', 'no-permission'],
  ] as const)('reports a port that is %s', async (reason, fault) => {
    await expect(openModemLine(Promise.reject(new PortError(reason, 'why')))).rejects.toMatchObject({
      fault,
      message: 'why',
    });
  });
});

describe('dialling', () => {
  test.each([
    [said('BUSY'), 'busy'],
    [said('NO DIALTONE'), 'no-dial-tone'],
    [said('NO DIAL TONE'), 'no-dial-tone'],
    [said('RINGING', 'NO ANSWER'), 'no-answer'],
    ['', 'no-answer'],
    [NO_CARRIER, 'not-a-fax'],
    [said('VOICE'), 'not-a-fax'],
    [CONNECT, 'not-a-fax'],
    [ERROR, 'modem'],
  ])('that is answered %j ends as %s, and on hook', async (answer, fault) => {
    const modem = fakeModem({ ATDP95550100: answer, 'AT+FRH=3': '' });
    const result = await sendFax(await modem.open({ pulse: true }), '9 (555) 01-00', [PAGE], { stationId: '' });
    expect([result.failure?.fault, result.lastUnanswered, modem.commands().at(-1)]).toEqual([fault, false, 'ATH0']);
  });

  test('that rings out is no answer', async () => {
    const modem = fakeModem({ ATDT1: () => (modem.say(NO_CARRIER, 60_000), '') });
    await expect((await modem.open()).dial('1')).rejects.toMatchObject({ fault: 'no-answer' });
  });

  test.each(['cancelled', 'unplugged'])('ends at once when %s', async (fault) => {
    const modem = fakeModem({ ATDT1: '' });
    const line = await modem.open();
    const cancel = new AbortController();
    modem.clock.after(3000, fault === 'cancelled' ? () => cancel.abort() : modem.unplug);
    const { failure, seconds } = await sendFax(line, '1', [PAGE], { stationId: '', signal: cancel.signal });
    expect([failure?.fault, Math.round(seconds)]).toEqual([fault, 3]);
  });

  test.each(['555;H0', '555\rATZ', '555\n', '5+++', '555&F', '5S0=1', '555\b', '', ',', '１２', '1'.repeat(60)])(
    'refuses %j, and writes nothing',
    async (number) => {
      const modem = fakeModem();
      const line = await modem.open();
      const before = modem.writes.length;
      expect((await sendFax(line, number, [PAGE], { stationId: '' })).failure?.fault).toBe('bad-number');
      expect(modem.writes).toHaveLength(before);
    },
  );

  test('makes one dial command of any text, or none', () => {
    expect(dialCommand('9,w +44 (20) 7946.0001#', false)).toBe('ATDT9,W+442079460001#');
    const unit = fc.constantFrom(...'0123456789012345,;+&=ATHZ\r\n ');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 6 }), (text) => {
        try {
          return /^ATDT[\dAT,]*(\+\d)?[\dAT,]*$/.test(dialCommand(text, false));
        } catch (error) {
          return error instanceof CallError;
        }
      }),
      { numRuns: 1000 },
    );
  });

  test('keeps what follows a number and a pause out of the trace', async () => {
    const trace: TraceLine[] = [];
    const onTrace = (line: TraceLine) => trace.push(line);
    const line = await fakeModem({ 'ATDT5550100,4711': said('BUSY') }).open({ onTrace });
    await sendFax(line, '5550100,4711', [PAGE], { stationId: '', onTrace });
    expect(trace.map(({ text }) => text).filter((text) => text.includes('555'))).toEqual([
      'dialling 5550100,...',
      'ATDT5550100,...',
    ]);
  });
});

describe('waiting for a call', () => {
  test('ends at a ring, but not at an old one', async () => {
    const modem = fakeModem();
    const line = await modem.open();
    modem.say(said('RING'));
    await sleep(modem.clock, 60_000);
    expect(await line.waitForRing(AbortSignal.abort())).toBe(false);
    modem.say(said('NMBR = 5550100', 'RING'));
    expect(await line.waitForRing()).toBe(true);
  });

  test('fails when the modem is unplugged', async () => {
    const modem = fakeModem();
    const line = await modem.open();
    modem.clock.after(1000, modem.unplug);
    await expect(line.waitForRing()).rejects.toMatchObject({ fault: 'unplugged' });
  });
});

describe('frames', () => {
  const frame = (text: string, verdict = OK) => `${CONNECT}\xff${text}cs${END}${verdict}`;

  test.each<[string, string[], unknown]>([
    [
      'two in a message',
      [frame('\x03\x40\r\n'), frame('\x13\x80\x10\x10\x11')],
      [bytes('\x40\r\n'), bytes('\x80\x10\x11')],
    ],
    ['CONNECT said twice', [CONNECT + frame('\x13\x8c')], [bytes('\x8c')]],
    ['a damaged first frame', [frame('\x03\x40', ERROR), frame('\x13\x80')], [bytes('\x80')]],
    ['a damaged last frame', [frame('\x03\x40'), frame('\x13\x80', ERROR)], 'garbled'],
    ['no last frame', [frame('\x03\x40'), NO_CARRIER], 'garbled'],
    [
      'clicks first',
      [NO_CARRIER, CONNECT + NO_CARRIER, said('+FCERROR'), CONNECT + END + ERROR, frame('\x13\x8c')],
      [bytes('\x8c')],
    ],
    ['flags without end', [CONNECT], 'silence'],
    ['nothing', [], 'silence'],
  ])('are heard with %s', async (_, answers, expected) => {
    const line = await fakeModem({ 'AT+FRH=3': answers }).open();
    expect(await line.receiveFrames(3000)).toEqual(expected);
  });

  test('are sent shielded, with the last marked', async () => {
    const [first, last] = [`\xff\x03\x43\x10\x10${END}`, `\xff\x13\x83${END}`];
    const modem = fakeModem({ 'AT+FTH=3': CONNECT, [first]: CONNECT, [last]: `\x11${OK}` });
    await (await modem.open()).sendFrames([bytes('\x43\x10'), bytes('\x83')]);
    expect(modem.commands().slice(-3)).toEqual(['AT+FTH=3', first, last]);
  });
});

describe('fast data', () => {
  const listening = { timeout: 6000, mostBytes: 100 };

  test.each<[string, string[], unknown]>([
    [
      'a page',
      [`${CONNECT}\x11\x13\x10\x10\x10\x1a\x10x\r\nOK\r\n${END}${NO_CARRIER}`],
      bytes('\x11\x13\x10\x10\x10\r\nOK\r\n'),
    ],
    ['the tail of V.21 first', [said('+FCERROR'), `${CONNECT}a${END}${NO_CARRIER}`], bytes('a')],
    ['V.21', Array(4).fill(said('+FCERROR')), 'control'],
    ['a failed training', [NO_CARRIER], 'untrained'],
    ['nothing', [], 'silence'],
    ['a modem that stops', [`${CONNECT}abc`], bytes('abc')],
  ])('is heard as %s', async (_, answers, expected) => {
    const line = await fakeModem({ 'AT+FRM=146': answers }).open();
    expect(await line.receiveData(FAST, listening)).toEqual(expected);
  });

  test('that came before the modem was unplugged is kept', async () => {
    const modem = fakeModem({ 'AT+FRM=146': `${CONNECT}abc` });
    const line = await modem.open();
    modem.clock.after(500, modem.unplug);
    expect(await line.receiveData(FAST, listening)).toEqual(bytes('abc'));
    await expect(line.receiveFrames(3000)).rejects.toMatchObject({ fault: 'unplugged' });
  });

  test('obeys XON and XOFF, and is paced, where the modem has no other flow control', async () => {
    const modem = fakeModem({
      'AT+FLO=2': ERROR,
      'AT+IFC=2,2': ERROR,
      'AT&K3': ERROR,
      'AT+FTM=146': CONNECT,
      [END]: OK,
    });
    const line = await modem.open();
    const [began, before] = [modem.clock.now(), modem.writes.length + 1];
    modem.say('\x13', 500);
    modem.say('\x11', 4000);
    await line.sendData(FAST, new Uint8Array(9000).fill(0x10));
    const writes = modem.writes.slice(before).map(({ text, at }) => ({ text, at: at - began }));
    expect(writes.filter(({ at }) => at > 500 && at < 4000)).toEqual([]);
    expect(writes.filter(({ at }) => at <= 500).length).toBeLessThan(9);
    expect(writes.map(({ text }) => text).join('')).toBe('\x10'.repeat(18_000) + '\0'.repeat(54) + END);
  });

  test('stops where the modem gives up, and is not counted as whole', async () => {
    const modem = fakeModem({ 'AT+FTM=146': CONNECT + '\x13' });
    const line = await modem.open();
    modem.say(ERROR, 1000);
    const shares: number[] = [];
    await expect(
      line.sendData(FAST, new Uint8Array(9000), { onShare: (share) => shares.push(share) }),
    ).rejects.toMatchObject({ fault: 'line' });
    expect(shares).not.toContain(1);
  });
});

test('a modem that answers at random brings only results, in bounded time', async () => {
  const frames = [
    '\x80\x00\x6e\xf8\x04',
    '\x80\x00\x6e\x78',
    '\x83\x00\x62\x78',
    '\x83\x00\x62\xf8\x04',
    '\x84',
    '\x8c',
    '\x4f',
    '\xbf\x2f\0\0\0',
  ];
  const pieces = [OK, ERROR, CONNECT, NO_CARRIER, said('+FCERROR'), END, '\x13', '\x11', '\xff\x00\r', ''];
  const faults = new Set<string | undefined>();
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed);
    const pick = (from: string[]) => from[Math.floor(random() * from.length)];
    const mostly = (usual: () => string) => () => (random() < 0.9 ? usual() : pick(pieces) + pick(pieces));
    const modem = fakeModem({
      ATDT1: CONNECT,
      ATA: CONNECT,
      'AT+FTH=3': mostly(() => CONNECT),
      '\xff\x03': mostly(() => CONNECT),
      '\xff\x13': mostly(() => OK),
      'AT+FTM=145': mostly(() => CONNECT),
      'AT+FTM=146': mostly(() => CONNECT),
      'AT+FRM=145': mostly(() => CONNECT + '\0'.repeat(1900) + END + NO_CARRIER),
      'AT+FRM=146': mostly(() => pick(pieces)),
      'AT+FRH=3': mostly(() => `${CONNECT}\xff\x13${pick(frames)}cs${END}${OK}`),
      [END]: mostly(() => OK),
    });
    const line = await modem.open();
    const options = { stationId: '' };
    const { failure, seconds } = await (seed % 2
      ? sendFax(line, '1', [PAGE], options)
      : receiveFax(line, async () => 'good', options));
    expect(failure?.message ?? 'none').toMatch(/^(none|the |a page |page )/);
    expect(seconds).toBeLessThan(1000);
    faults.add(failure?.fault);
  }
  expect([...faults]).toEqual(expect.arrayContaining(['line', 'modem']));
});
