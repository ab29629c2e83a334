import { createCanvas, loadImage } from '@napi-rs/canvas';
import { describe, expect, test } from 'vitest';
import { openEscl } from '../../../../native/scanner/escl/open.ts';
import { drawnPage, reply, smallCapabilities } from '../../../support/escl-simulator.ts';
import { document, tag } from '../../../support/escl-simulator-xml.ts';
import { connected, FEEDER, FLATBED, QUICK, scanAll, sheet, sheets, until } from './support.ts';

const status = (feeder: string, job = '') =>
  document('scan:ScannerStatus', tag('scan:AdfState', `ScannerAdf${feeder}`), tag('scan:Jobs', job));
const jobInfo = (path: string, state: string) =>
  tag('scan:JobInfo', tag('pwg:JobUri', path), tag('pwg:JobState', state));

describe('pages', () => {
  test.for(['jpeg', 'png', 'pdf'])('the flatbed gives one %s page, and the job is deleted', async (format) => {
    const capabilities = smallCapabilities({ formats: [format === 'pdf' ? 'application/pdf' : `image/${format}`] });
    const { simulator, scanner } = await connected({ capabilities, flatbed: drawnPage('red') });
    const { images, error } = await scanAll(scanner, { ...FLATBED, area: { width: 210, height: 297 } });
    expect(error).toBeUndefined();
    expect(images).toMatchObject([{ format, dpi: 75, area: { width: 209.97, height: 297.01 } }]);
    expect(simulator.jobs[0].settings).toMatchObject({ width: 2480, height: 3508, colorMode: 'RGB24' });
    expect(simulator.count('DELETE')).toBe(1);
  });

  test.for([
    ['feeder', false],
    ['duplex', true],
  ] as const)('the %s gives every page in order, with progress', async ([source, chunked]) => {
    const { simulator, scanner } = await connected({ feeder: sheets(4), chunked });
    const progress: unknown[] = [];
    const { pages, error } = await scanAll(scanner, { ...FEEDER, source }, { onProgress: (now) => progress.push(now) });
    expect([pages, error]).toEqual([sheets(4), undefined]);
    expect(simulator.jobs[0].settings.source).toBe(source);
    expect([progress[0], progress]).toEqual([
      { step: 'waiting' },
      expect.arrayContaining([{ step: 'reading', share: chunked ? undefined : 1 }]),
    ]);
  });

  test('a page at another resolution comes with the area that shows it', async () => {
    const { scanner } = await connected({ flatbed: drawnPage('red'), sendsDpi: 75 });
    const [{ data, dpi, area }] = (await scanAll(scanner, { ...FLATBED, dpi: 300 })).images;
    expect([dpi, Math.round(((await loadImage(data)).width * 25.4) / (area?.width ?? 0))]).toEqual([300, 75]);
  });

  test('a height given only at the end of a JPEG is moved to its header', async () => {
    const whole = createCanvas(40, 24).toBuffer('image/jpeg');
    const late = Buffer.concat([whole.subarray(0, -2), Buffer.from('ffdc00040018ffd9', 'hex')]);
    late.writeUInt16BE(0, late.indexOf(Buffer.from('ffc0', 'hex')) + 5);
    expect((await scanAll((await connected({ flatbed: late })).scanner, FLATBED)).pages).toEqual([whole]);
  });

  test.for([
    [sheet(1).subarray(0, 900), /only part of a page/],
    [createCanvas(9, 9).toBuffer('image/png').subarray(0, 50), /only part of a page/],
    [Buffer.from('%PDF-1.4\n1 0 obj'), /only part of a page/],
    [Buffer.from('<html>Log in</html>'), /not JPEG, PNG or PDF/],
  ] as const)('what is no whole page is refused (%#)', async ([broken, message]) => {
    const { pages, error } = await scanAll((await connected({ feeder: [sheet(1), broken] })).scanner, FEEDER);
    expect(pages).toEqual([sheet(1)]);
    expect(error?.message).toMatch(message);
  });
});

describe('faults', () => {
  test.for([false, true])('a jam keeps the earlier pages, and ends once cleared (stale: %s)', async (staleJam) => {
    const { simulator, scanner } = await connected({ feeder: sheets(4), jamAtSheet: 3, staleJam });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(2), fault: 'jammed' });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: [], fault: 'jammed' });
    simulator.beforeEachPage = [503];
    expect(await scanAll(scanner, FLATBED)).toMatchObject({ pages: [sheet(9)], fault: undefined });
    simulator.clearJam();
    simulator.busyTimes = 2;
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(4).slice(2), fault: undefined });
  });

  test('an empty feeder and an open cover are named', async () => {
    const { simulator, scanner } = await connected();
    expect((await scanAll(scanner, FEEDER)).fault).toBe('no-paper');
    simulator.feeder = [sheet(1), () => ((simulator.coverOpen = true), sheet(2)), sheet(3)];
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(2), fault: 'cover-open' });
    expect((await scanAll(scanner, FEEDER)).fault).toBe('cover-open');
  });

  test('a busy scanner is tried again, ten times at most', async () => {
    const { simulator, scanner } = await connected({ busyTimes: 9 });
    expect((await scanAll(scanner, FLATBED)).pages).toHaveLength(1);
    simulator.busyTimes = 99;
    expect((await scanAll(scanner, FEEDER)).fault).toBe('busy');
    expect(simulator.count('POST')).toBe(20);
  });

  test.for([[[503, 503, 503]], [[404, 404, 404, 404, 404, 404]], [[410, 503, 404]]])(
    'answers of %j before each page do not end the stack',
    async ([beforeEachPage]) => {
      const { scanner } = await connected({ feeder: sheets(3), beforeEachPage });
      expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(3), fault: undefined });
    },
  );

  test.for([
    [404, 'Empty', 'Processing', undefined],
    [404, 'Empty', '', undefined],
    [409, 'Empty', '', undefined],
    [503, 'Empty', 'Completed', undefined],
    [404, 'Loaded', 'Processing', /before the last sheet/],
    [404, 'Loaded', 'Canceled', /stopped at the scanner/],
    [404, 'Empty', 'Aborted', /gave up/],
    [404, 'Mispick', '', /could not pick up/],
    [503, 'Loaded', '', /never became ready/],
    [500, 'Loaded', '', /HTTP 500/],
  ] as const)('after a page: %i, feeder %s, job "%s"', async ([code, feeder, state, message]) => {
    const { simulator, scanner } = await connected({ feeder: sheets(1) });
    simulator.intercept = ({ url = '' }, response) => {
      const job = simulator.jobs.at(0);
      if (!job?.sent) return false;
      return url.endsWith('Status')
        ? reply(response, 200, status(feeder, state && jobInfo(job.path, state)))
        : reply(response, code);
    };
    const { pages, error } = await scanAll(scanner, FEEDER);
    expect([pages, error?.message]).toEqual([sheets(1), message && expect.stringMatching(message)]);
  });

  test('a dropped connection keeps the earlier pages, and scanning can go on', async () => {
    const { simulator, scanner } = await connected({ feeder: sheets(3), dropAtSheet: 2 });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(1), fault: 'unplugged' });
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(3).slice(1), fault: undefined });
    await simulator.stop();
    expect((await scanAll(scanner, FEEDER)).fault).toBe('unplugged');
    await expect(openEscl(simulator.url, QUICK).capabilities()).rejects.toMatchObject({ fault: 'not-found' });
  });

  test('a job that could not be deleted is deleted before the next', async () => {
    const { simulator, scanner } = await connected({ feeder: sheets(2), dropAtSheet: 2 });
    simulator.intercept = ({ method }, response) => method === 'DELETE' && !!response.destroy();
    expect((await scanAll(scanner, FEEDER)).fault).toBe('unplugged');
    simulator.intercept = undefined;
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: [sheet(2)], fault: undefined });
  });

  test.for([{ silenceMs: 30 }, { pageMs: 30 }])('a page that stops coming ends by %j', async (options) => {
    const { scanner } = await connected({ holdAtSheet: 1 }, options);
    expect((await scanAll(scanner, FLATBED)).error?.message).toMatch(/stopped answering/);
  });
});

describe('Cancel', () => {
  const FOR_EVER = { retryMs: 1e6 };

  test.for([
    ['while busy', { busyTimes: 5 }, 'ScannerStatus', 0],
    ['while a page is not ready', { beforeEachPage: [503] }, 'ScannerStatus', 1],
    ['in the middle of a page', { holdAtSheet: 1 }, 'NextDocument', 1],
    ['while nothing answers', { intercept: () => true }, 'ScannerCapabilities', 0],
  ] as const)('works %s', async ([, fields, reached, deleted]) => {
    const { simulator, scanner } = await connected({ feeder: sheets(2), ...(fields as object) }, FOR_EVER);
    const controller = new AbortController();
    const result = scanAll(scanner, FEEDER, controller);
    await until(() => simulator.count('GET', reached) > 0);
    controller.abort();
    expect([(await result).fault, simulator.count('DELETE')]).toEqual(['cancelled', deleted]);
  });

  test('deletes a job that was being made', async () => {
    const controller = new AbortController();
    const { simulator, scanner } = await connected({
      intercept: ({ method }) => (method === 'POST' && controller.abort(), false),
    });
    expect((await scanAll(scanner, FLATBED, controller)).fault).toBe('cancelled');
    expect(simulator.jobs).toMatchObject([{ state: 'Canceled' }]);
  });

  test('beforehand sends nothing', async () => {
    const { simulator, scanner } = await connected();
    expect((await scanAll(scanner, FLATBED, { signal: AbortSignal.abort() })).fault).toBe('cancelled');
    expect(simulator.requests).toEqual([]);
  });

  test('leaving the loop, or closing the scanner, deletes the job', async () => {
    const { simulator, scanner } = await connected({ feeder: sheets(3), holdAtSheet: 2 });
    for await (const image of scanner.scan(FEEDER)) if (image) break;
    const result = scanAll(scanner, FEEDER);
    await until(() => simulator.holding);
    expect((await scanAll(scanner, FEEDER)).fault).toBe('busy');
    await scanner.close();
    expect(simulator.jobs).toMatchObject([{ state: 'Canceled' }, { state: 'Canceled' }]);
    expect((await result).fault).toBe('cancelled');
  });

  test('closing between two pages deletes the job', async () => {
    const { simulator, scanner } = await connected({ feeder: sheets(3) });
    const pages = scanner.scan(FEEDER)[Symbol.asyncIterator]();
    await pages.next();
    await scanner.close();
    expect(simulator.jobs).toMatchObject([{ state: 'Canceled' }]);
    await expect(pages.next()).rejects.toMatchObject({ fault: 'cancelled' });
  });
});

describe('quirks', () => {
  const model = (name: string) => ({ capabilities: smallCapabilities({ model: name }) });

  test("HP's compact server gets its job as localhost", async () => {
    const { simulator, scanner } = await connected({ serverHeader: 'HP_Compact_Server' });
    await scanAll(scanner, FLATBED);
    const local = simulator.requests.filter(({ headers }) => headers.host === 'localhost');
    expect(local.map(({ method }) => method)).toEqual(['POST']);
  });

  test('a Brother is left in peace after a page', async () => {
    const { simulator, scanner } = await connected({ ...model('Brother MFC'), feeder: sheets(2) }, { retryMs: 1e6 });
    const controller = new AbortController();
    const pages = scanner.scan(FEEDER, controller)[Symbol.asyncIterator]();
    await pages.next();
    setTimeout(() => controller.abort(), 50);
    await expect(pages.next()).rejects.toMatchObject({ fault: 'cancelled' });
    expect(simulator.count('GET', 'NextDocument')).toBe(1);
  });

  test('a Xerox B215 may say 404 for long, and keeps a finished job', async () => {
    const beforeEachPage = Array(8).fill(404);
    const { simulator, scanner } = await connected({ ...model('Xerox B215'), feeder: sheets(2), beforeEachPage });
    simulator.intercept = ({ url }, response) => !!url?.endsWith('Status') && reply(response, 500);
    expect(await scanAll(scanner, FEEDER)).toMatchObject({ pages: sheets(2), fault: undefined });
    expect(simulator.count('DELETE')).toBe(0);
  });

  test('a Canon MF410 gets no job while its feeder is empty', async () => {
    const { simulator, scanner } = await connected(model('MF410 Series'));
    expect([(await scanAll(scanner, FEEDER)).fault, simulator.count('POST')]).toEqual(['no-paper', 0]);
  });

  test('a Canon iR2625 is not offered at 600 dpi', async () => {
    const { scanner } = await connected(model('Canon iR2625/2630'));
    expect((await scanner.capabilities()).sources.flatbed?.resolutions).toEqual([75, 100, 200, 300]);
  });
});
