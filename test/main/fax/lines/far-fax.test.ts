import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, test, vi, type TestContext } from 'vitest';
import type { Bitmap } from '../../../../codec/raster/bitmap.ts';
import { STANDARD_DPI } from '../../../../codec/raster/raster.ts';
import { openModemLine } from '../../../../main/fax/lines/class1/modem-line.ts';
import type { CallOptions, IncomingPage, OutgoingPage, TraceLine } from '../../../../main/fax/t30/call.ts';
import type { Frame, Line } from '../../../../main/fax/t30/line.ts';
import { receiveFax } from '../../../../main/fax/t30/receive.ts';
import { sendFax } from '../../../../main/fax/t30/send.ts';
import { openSerialPort } from '../../../../native/modem/serial.ts';
import { FAR_FAX_ID, FAR_FAX_NEEDS, readFarFaxTiff, startFarFax, writeFarFaxTiff } from '../../../support/far-fax.ts';
import { needs } from '../../../support/outside.ts';
import { fingerprint } from '../../../support/pictures.ts';
import { bilevelPage, inkedPage, nameOfLast, pixelsOf, traceText } from '../t30/support.ts';

// Real calls to spandsp. They mostly wait, so all run at once.
vi.setConfig({ maxConcurrency: 40, testTimeout: 240_000 });

const OWN_ID = '+44 20 7946 0001';
const PAGES = [inkedPage(1), inkedPage(2, 45)];
/** Several seconds on the line. */
const LONG_PAGE = inkedPage(3, 500);
/** Some 25 seconds, which begin 11 to 15 seconds into a call. */
const LONGER_PAGE = inkedPage(4, 3000);
const TWO_BLOCKS = inkedPage(5, 4500);

const folder = mkdtempSync(join(tmpdir(), 'huefax-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let files = 0;
const tiffs = new Map<Bitmap[], Promise<string>>();
function tiffOf(pages: Bitmap[]) {
  if (!tiffs.has(pages)) tiffs.set(pages, writeFarFaxTiff(folder, `in-${files++}`, pages));
  return tiffs.get(pages) as Promise<string>;
}

/** `adapt` meddles with our end of the line. */
type Own = Partial<CallOptions> & { adapt?: (line: Line) => void };

async function connect(context: TestContext, args: string[], own: Own = {}) {
  const far = await startFarFax([...args, '--speed', '8', '--trace']);
  const trace: TraceLine[] = [];
  const onTrace = (line: TraceLine) => void trace.push(line);
  context.onTestFinished(far.stop);
  context.onTestFailed(() => console.error(`${context.task.name}\n${traceText(trace)}\n${far.log()}`));
  const line = await openModemLine(openSerialPort(far.path), { onTrace });
  context.onTestFinished(() => line.close());
  own.adapt?.(line);
  return { far, line, trace, options: { stationId: OWN_ID, onTrace, ...own } };
}

async function sendTo(context: TestContext, args: string[], pages: OutgoingPage[], own: Own = {}) {
  needs(context, ...FAR_FAX_NEEDS);
  const path = join(folder, `out-${files++}.tif`);
  const { far, line, trace, options } = await connect(context, ['--receive', path, ...args], own);
  const result = await sendFax(line, '555 0100', pages, options);
  return {
    result,
    trace,
    report: await far.nextReport(),
    arrived: async () => (await readFarFaxTiff(path)).map(fingerprint),
  };
}

async function receiveFrom(context: TestContext, args: string[], pages: Bitmap[], own: Own = {}, takeMs = 0) {
  needs(context, ...FAR_FAX_NEEDS);
  const { far, line, trace, options } = await connect(context, ['--send', await tiffOf(pages), ...args], own);
  context.expect(await line.waitForRing()).toBe(true);
  const taken: IncomingPage[] = [];
  async function takePage(page: IncomingPage) {
    if (taken.push(page) === 1) await new Promise((resolve) => setTimeout(resolve, takeMs));
    return 'good' as const;
  }
  const result = await receiveFax(line, takePage, options);
  return { result, trace, taken, report: await far.nextReport() };
}

const CASES = [
  { args: '--no-ecm --codings mh', coding: 'mh', ecm: false, bitRate: 14400 },
  { args: '--no-ecm --codings mr', coding: 'mr', ecm: false, bitRate: 14400 },
  { args: '--codings mh', coding: 'mh', ecm: true, bitRate: 14400 },
  { args: '--codings mr', coding: 'mr', ecm: true, bitRate: 14400 },
  { args: '--codings mr,mmr', coding: 'mmr', ecm: true, bitRate: 14400 },
  { args: '--max-rate 9600', coding: 'mmr', ecm: true, bitRate: 9600 },
  { args: '--max-rate 4800 --no-ecm', coding: 'mr', ecm: false, bitRate: 4800 },
];

// A Class 1 host has 75 ms to turn the modem round. A machine that stalls for longer spoils a call, as it would a real one.
describe.concurrent('spandsp', { retry: 3 }, () => {
  test.for(CASES)('receives from us with $args', async ({ args, ...agreed }, context) => {
    const { result, report, arrived } = await sendTo(
      context,
      args.split(' '),
      PAGES.map((page) => bilevelPage(page)),
    );
    context.expect(result.failure).toBeUndefined();
    context.expect(result).toMatchObject({ stationId: FAR_FAX_ID, lastUnanswered: false, pages: [agreed, agreed] });
    context.expect(report).toMatchObject({ code: 0, pages: 2, badRows: 0, remoteId: OWN_ID, ...agreed });
    context.expect(await arrived()).toEqual(PAGES.map(fingerprint));
  });

  test.for(CASES)('sends to us with $args', async ({ args, ...agreed }, context) => {
    const { result, report, taken } = await receiveFrom(context, args.split(' '), PAGES);
    context.expect(result.failure).toBeUndefined();
    context.expect(result).toMatchObject({ stationId: FAR_FAX_ID, pages: [agreed, agreed] });
    context.expect(report).toMatchObject({ code: 0, pages: 2, remoteId: OWN_ID, ...agreed });
    context.expect(taken.map(pixelsOf)).toEqual(PAGES.map(fingerprint));
    context.expect(taken[0]).toMatchObject({ whole: true, dpi: { x: 204, y: 196 } });
  });

  test('receives from us on a line that clicks', async (context) => {
    const { result, report, arrived } = await sendTo(
      context,
      ['--bursts', '1', '--noise', '-48'],
      [bilevelPage(LONG_PAGE)],
    );
    context.expect(result.failure).toBeUndefined();
    context.expect(report.ppr).toBeGreaterThan(0);
    context.expect(await arrived()).toEqual([fingerprint(LONG_PAGE)]);
  });

  test('sends to us on a line that clicks', async (context) => {
    const { result, report, taken } = await receiveFrom(context, ['--bursts', '1', '--noise', '-48'], [LONG_PAGE]);
    context.expect(result.failure).toBeUndefined();
    context.expect(report.ppr).toBeGreaterThan(0);
    context.expect(taken.map(pixelsOf)).toEqual([fingerprint(LONG_PAGE)]);
  });

  test('receives from us after falling back on a line that hisses', async (context) => {
    const { result, report, arrived } = await sendTo(context, ['--noise', '-33'], [bilevelPage(PAGES[0])]);
    context.expect(result.failure).toBeUndefined();
    context.expect(report.ftt).toBeGreaterThan(0);
    context.expect(result.pages[0].bitRate).toBeLessThan(14400);
    context.expect(await arrived()).toEqual([fingerprint(PAGES[0])]);
  });

  test('sends to us after falling back on a line that hisses', async (context) => {
    const { result, report, taken } = await receiveFrom(context, ['--noise', '-33'], [PAGES[0]]);
    context.expect(result.failure).toBeUndefined();
    context.expect(report.ftt).toBeGreaterThan(0);
    context.expect(taken.map(pixelsOf)).toEqual([fingerprint(PAGES[0])]);
  });

  test.for([true, false])('negotiates again for a page of another resolution, with ECM %s', async (ecm, context) => {
    const pages = [bilevelPage(PAGES[0]), bilevelPage(PAGES[1], STANDARD_DPI)];
    const { result, report, arrived } = await sendTo(context, [], pages, { ecm });
    context.expect(result.pages.map(({ dpi }) => dpi.y)).toEqual([196, 98]);
    context.expect(report.code).toBe(0);
    context.expect(await arrived()).toEqual(PAGES.map(fingerprint));
  });

  test('waits for a page that is slow to code', async (context) => {
    const page = bilevelPage(PAGES[0]);
    const code: OutgoingPage['code'] = (format) =>
      new Promise((resolve) => setTimeout(() => resolve(page.code(format)), 9000));
    const { result, arrived } = await sendTo(context, [], [{ ...page, code }]);
    context.expect(result.failure).toBeUndefined();
    context.expect(await arrived()).toEqual([fingerprint(PAGES[0])]);
  });

  test.for([true, false])('waits for a page that is slow to store, with ECM %s', async (ecm, context) => {
    const { result, report, taken } = await receiveFrom(context, [], PAGES, { ecm }, 14_000);
    context.expect(result.failure).toBeUndefined();
    context.expect(report).toMatchObject({ code: 0, pages: 2 });
    context.expect(taken.map(pixelsOf)).toEqual(PAGES.map(fingerprint));
  });

  test('receives from us a page of two blocks', async (context) => {
    const { result, arrived } = await sendTo(context, [], [bilevelPage(TWO_BLOCKS)]);
    context.expect(result.pages[0].bytes).toBeGreaterThan(65_536);
    context.expect(await arrived()).toEqual([fingerprint(TWO_BLOCKS)]);
  });

  test('sends to us a page of two blocks', async (context) => {
    const { result, taken } = await receiveFrom(context, [], [TWO_BLOCKS]);
    context.expect(result.pages[0].bytes).toBeGreaterThan(65_536);
    context.expect(taken.map(pixelsOf)).toEqual([fingerprint(TWO_BLOCKS)]);
  });

  /** Lets one frame through in each of the first four bursts. */
  function starving() {
    let bursts = 0;
    return (frames: readonly Frame[]) => (++bursts > 4 ? frames : [frames[0], ...frames.slice(-3)]);
  }

  test('receives from us after CTC', async (context) => {
    function adapt(line: Line) {
      const [send, starve] = [line.sendEcmFrames.bind(line), starving()];
      line.sendEcmFrames = (carrier, frames, sending) => send(carrier, starve(frames), sending);
    }
    const { result, arrived } = await sendTo(context, [], [bilevelPage(LONG_PAGE)], { adapt });
    context.expect(result.pages).toMatchObject([{ bitRate: 12000 }]);
    context.expect(await arrived()).toEqual([fingerprint(LONG_PAGE)]);
  });

  test('sends to us after CTC', async (context) => {
    function adapt(line: Line) {
      const [receive, starve] = [line.receiveEcmFrames.bind(line), starving()];
      line.receiveEcmFrames = (...args) =>
        receive(...args).then((heard) => (typeof heard === 'string' ? heard : starve(heard)));
    }
    const { trace, taken } = await receiveFrom(context, [], [LONG_PAGE], { adapt });
    context.expect(traceText(trace)).toContain('received CTC');
    context.expect(taken.map(pixelsOf)).toEqual([fingerprint(LONG_PAGE)]);
  });

  test('receives from us in 64-byte frames', async (context) => {
    function adapt(line: Line) {
      const receive = line.receiveFrames.bind(line);
      line.receiveFrames = async (...args) => {
        const heard = await receive(...args);
        if (typeof heard !== 'string' && nameOfLast(heard) === 'DIS') heard[heard.length - 1][1] |= 0x40;
        return heard;
      };
    }
    const { trace, arrived } = await sendTo(context, [], [bilevelPage(PAGES[0])], { adapt });
    context.expect(traceText(trace)).toContain('ECM in 64-byte frames');
    context.expect(await arrived()).toEqual([fingerprint(PAGES[0])]);
  });

  test('sends to us again a page that we missed, after RTN', async (context) => {
    function adapt(line: Line) {
      const receive = line.receiveData.bind(line);
      let bursts = 0;
      line.receiveData = (...args) => receive(...args).then((heard) => (++bursts === 2 ? 'control' : heard));
    }
    const { report, taken } = await receiveFrom(context, ['--no-ecm'], PAGES, { adapt });
    context.expect(report).toMatchObject({ code: 0, rtn: 1 });
    context.expect(taken.map(pixelsOf)).toEqual(PAGES.map(fingerprint));
  });

  test('is busy', async (context) => {
    const { result } = await sendTo(context, ['--busy'], [bilevelPage(PAGES[0])]);
    context.expect(result).toMatchObject({ failure: { fault: 'busy' }, pages: [], lastUnanswered: false });
  });

  test.for([true, false])('hangs up in the middle of our page, with ECM %s', async (ecm, context) => {
    const { result, report } = await sendTo(context, ['--hang-up-after', '22'], [bilevelPage(LONGER_PAGE)], { ecm });
    context.expect(report.code).not.toBe(0);
    // A sender cannot hear a hang-up, so the page goes out whole.
    context.expect(result).toMatchObject({ failure: { fault: 'line' }, pages: [], lastUnanswered: true });
  });

  test.for([true, false])('hangs up in the middle of its second page, with ECM %s', async (ecm, context) => {
    const { result, taken } = await receiveFrom(context, ['--hang-up-after', '28'], [PAGES[0], LONGER_PAGE], { ecm });
    context.expect(result).toMatchObject({ failure: { fault: 'line' }, pages: [{ ecm }] });
    context.expect(taken.map(({ whole }) => whole)).toEqual([true, false]);
    context.expect(pixelsOf(taken[0])).toBe(fingerprint(PAGES[0]));
  });

  test('has a modem that is identified, kept from others, and unplugged in the middle of a page', async (context) => {
    needs(context, ...FAR_FAX_NEEDS);
    const { far, line, options } = await connect(context, ['--receive', join(folder, 'unplugged.tif')]);
    context.expect(await line.identify()).toMatchObject({ maker: 'www.soft-switch.org', highestBitRate: 14400 });
    await context.expect(openModemLine(openSerialPort(far.path))).rejects.toMatchObject({ fault: 'in-use' });
    const onProgress: CallOptions['onProgress'] = ({ share = 0 }) => void (share > 0 && far.stop());
    const result = await sendFax(line, '5550100', [bilevelPage(LONGER_PAGE)], { ...options, onProgress });
    context.expect(result).toMatchObject({ failure: { fault: 'unplugged' }, pages: [], lastUnanswered: false });
  });
});
