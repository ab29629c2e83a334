import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFaxFile } from '../../../codec/formats/files.ts';
import { encodePng } from '../../../codec/formats/png.ts';
import { toRgb } from '../../../codec/raster/to-srgb.ts';
import { decodeT4 } from '../../../codec/t4/decode.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { exactFilesOf, readablePages, tiffOf } from '../../../main/fax/inbox/files.ts';
import { takeCall } from '../../../main/fax/inbox/take-call.ts';
import { createLinePair } from '../../../main/fax/lines/memory.ts';
import { consignmentOf } from '../../../main/fax/outbox/consignment.ts';
import { summaryOf } from '../../../main/fax/outbox/summary.ts';
import { sendFax } from '../../../main/fax/t30/send.ts';
import { RED } from '../../codec/page/drawn-page.ts';
import { colouredText, colourAt, difference } from '../../support/inked-pages.ts';
import { needs, run } from '../../support/outside.ts';
import { fingerprint } from '../../support/pictures.ts';
import { barPage, openDesk, writePages } from './support.ts';

const TEST_LINE = { kind: 'test', machine: 'colour' };

async function arrived(desk) {
  const [fax] = (await desk.inbox.list()).items;
  const files = await Promise.all(
    (await exactFilesOf(desk, fax.id, readablePages(fax))).map(({ data }) => readFaxFile(data)),
  );
  return { fax, rasters: files.flatMap(({ pages }) => pages.map((page) => page.decode().raster)) };
}

/** Coloured words on a page that is a fax already, and so keeps its short length. */
function colourPage(folder: string) {
  const { page, pixels } = colouredText();
  const small = page.render();
  const data = new Uint8Array(1728 * small.height * 3).fill(255);
  for (let y = 0; y < small.height; y++)
    data.set(small.data.subarray(y * small.width * 3, (y + 1) * small.width * 3), y * 1728 * 3);
  const path = join(folder, 'colour.png');
  writeFileSync(path, encodePng({ ...small, width: 1728, data }));
  const red = pixels[1].map((pixel) => Math.floor(pixel / small.width) * 1728 + (pixel % small.width));
  return { recipe: { source: { path, name: 'colour.png' }, index: 0, turns: 0 }, red };
}

const redShare = (raster, red) => {
  const rgb = toRgb(raster);
  return red.filter((pixel) => difference(colourAt(rgb, pixel), RED) < 15).length / red.length;
};

/** Calls a far end that has only these codings, with the pages of a job in the outbox. */
async function callWith({ desk, engine }, job, codings, line = {}) {
  const { caller, answerer } = createLinePair(line);
  const { pages } = await consignmentOf(engine, desk.outbox, job);
  await Promise.all([
    sendFax(caller, '5550100', pages, { stationId: job.stationId }),
    takeCall(desk, answerer, TEST_LINE, { stationId: '5550100', codings }),
  ]);
  return arrived(desk);
}

test.for([
  ['test', 'jbig'],
  ['test:bw', 'mmr'],
])('black-and-white pages arrive exactly over %s, as %s', async ([via, coding]) => {
  const { desk, home, queue, finish } = openDesk();
  const pages = [barPage(1), barPage(2, { dpi: { x: 204, y: 98 } }), barPage(3, { width: 2048 })];
  await queue(writePages(home, pages), { via, stationId: '+1 555 0199' });
  const [job] = await finish();
  expect(summaryOf(job)).toMatchObject({ state: 'delivered', confirmed: 3, coding, twins: 0, stationId: '5550100' });
  expect(summaryOf(job).seconds).toBeGreaterThan(10);
  const { fax, rasters } = await arrived(desk);
  expect(fax).toMatchObject({ state: 'received', stationId: '+1 555 0199', test: true });
  expect(rasters.map(fingerprint)).toEqual(pages.map(fingerprint));
  expect(rasters.map(({ dpi }) => Math.round(dpi.y / 100))).toEqual([2, 1, 2]);
  expect(await desk.outbox.trace(job.id)).toMatch(/<- DIS.*-> DCS.*<- MCF.*-> DCN/s);
});

describe('a colour page', () => {
  test('goes in the smallest form that the far end reads, and arrives byte for byte', async () => {
    const opened = openDesk();
    const { recipe, red } = colourPage(opened.home);
    const [job] = (await opened.queue([recipe])).jobs;
    const [forms] = job.parcel.pages;
    expect(forms.map(({ coding }) => coding).sort()).toEqual(['jpeg', 'mmr', 'mrc', 't43']);
    const sizes = forms.slice(0, -1).map(({ bytes }) => bytes);
    expect(sizes).toEqual([...sizes].sort((a, b) => a - b));

    for (const [codings, coding] of [
      [undefined, forms[0].coding],
      [['mh', 'mmr', 'jpeg', 'mrc'], 'mrc'],
      [['mh', 'jpeg', 't43'], 't43'],
      [['mh', 'jpeg'], 'jpeg'],
    ]) {
      const { fax, rasters } = await callWith(opened, job, codings);
      expect(fax.pages).toMatchObject([{ coding, colour: 'colour', condition: 'good' }]);
      const sent = readFileSync(opened.desk.outbox.pathOf(job.id, forms.find((form) => form.coding === coding).file));
      const kept = readFileSync(opened.desk.inbox.pathOf(fax.id, fax.pages[0].file));
      expect(kept.subarray(0, sent.length).equals(sent)).toBe(true);
      expect(redShare(rasters[0], red)).toBeGreaterThan(0.6);
      const [inTiff] = (await readFaxFile(await tiffOf(opened.desk, fax.id, fax.pages))).pages;
      expect([inTiff.coding, redShare(inTiff.decode().raster, red) > 0.6]).toEqual([coding, true]);
    }

    const { pages } = await consignmentOf(opened.engine, opened.desk.outbox, job);
    for (const form of forms.slice(0, -1)) {
      const [shorter] = (await readFaxFile(await pages[0].code({ ...form, minimumLineBits: 0, mostRows: 240 }))).pages;
      expect([shorter.coding, shorter.width, shorter.height]).toEqual([form.coding, 1728, 240]);
    }
  });

  test('goes as its twin to a black-and-white machine, or not at all if colour is a must', async () => {
    const { desk, home, queue, finish } = openDesk();
    const { recipe } = colourPage(home);
    await queue([recipe], { via: 'test:bw' });
    await queue([recipe], { via: 'test:bw', colour: 'only' });
    const [twin, refused] = (await finish()).map(summaryOf);
    expect(twin).toMatchObject({ state: 'delivered', coding: 'mmr', colour: false, twins: 1 });
    expect(refused).toMatchObject({ state: 'failed', attempts: 1, message: expect.stringMatching(/in colour/) });
    expect((await desk.inbox.list()).items).toHaveLength(1);
  });
});

test('a wide, fine page is shrunk whole for a narrow machine at standard resolution', async () => {
  const { desk, home, engine, queue } = openDesk();
  const page = barPage(1, { width: 2432, height: 3200 });
  page.data.fill(255, -40 * page.stride);
  const [job] = (await queue(writePages(home, [page]))).jobs;
  const { pages } = await consignmentOf(engine, desk.outbox, job);
  const format = { coding: 'mh', colour: 'bw', dpi: { x: 204, y: 98 }, width: 1728, minimumLineBits: 288 };
  const data = await pages[0].code(format);
  const { bitmap } = decodeT4(data, { coding: 'mh', width: 1728, strict: true });
  expect(bitmap.height).toBeLessThan(1150);
  expect(data.length * 8).toBeGreaterThan(288 * bitmap.height);
  const blackBytes = (y) => bitmap.data.subarray(y * 216, (y + 1) * 216).filter((byte) => byte === 255).length;
  expect(
    Array.from({ length: bitmap.height }, (_, y) => blackBytes(y)).filter((count) => count > 205).length,
  ).toBeGreaterThan(10);
});

test('the outbox holds nothing of what was redacted', async () => {
  const { desk, home, queue } = openDesk();
  const [plain, secret] = [barPage(1), barPage(1)];
  secret.data.fill(0x5a, 30 * 216 + 60, 30 * 216 + 80);
  const corners = [
    [0.2, 0.2],
    [0.5, 0.2],
    [0.5, 0.8],
    [0.2, 0.8],
  ];
  const compose = { marks: [{ id: 'box', corners, art: { kind: 'redaction' } }] };
  const held = [];
  for (const recipe of writePages(home, [plain, secret])) {
    const [{ id }] = (await queue([{ ...recipe, compose }])).jobs;
    expect(readdirSync(desk.outbox.pathOf(id))).toEqual(['job.json', 'page-1.tif']);
    held.push(readFileSync(desk.outbox.pathOf(id, 'page-1.tif')));
  }
  expect(held[0].equals(held[1])).toBe(true);
});

test('each recipient gets one fax, behind a cover of their own', async (context) => {
  needs(context, 'tesseract');
  const { desk, home, queue } = openDesk();
  const recipients = [
    { number: '555-0100', name: 'Accounts' },
    { number: '(555) 0100' },
    { number: '555 0101', name: 'Purchasing' },
  ];
  const { jobs } = await queue(writePages(home, [barPage(1)]), {
    recipients,
    cover: { note: 'Please sign' },
    subject: 'Lease',
  });
  const covers = jobs.map(({ id }) =>
    Buffer.from(run('tesseract', [desk.outbox.pathOf(id, 'page-1.tif'), '-', '--psm', '6'])).toString(),
  );
  expect(jobs.map(({ prepared }) => prepared.length)).toEqual([2, 2]);
  expect(covers[0]).toMatch(/Accounts.*Lease.*2, including.*Please sign/s);
  expect(covers[1]).toMatch(/^(?!.*Accounts).*Purchasing/s);
});

test('one bad number or page queues nothing', async () => {
  const { desk, home, queue } = openDesk();
  const pages = writePages(home, [barPage(1)]);
  await expect(queue(pages, { recipients: [{ number: '5550100' }, { number: '555;H0' }] })).rejects.toMatchObject({
    code: 'usage',
  });
  await expect(queue([...pages, { ...pages[0], index: 5 }])).rejects.toThrow(/no page 6/);
  expect((await desk.outbox.list()).items).toEqual([]);
  expect(readdirSync(join(home, 'outbox/.scratch'))).toEqual([]);
});

describe('receiving', () => {
  test('the pages before a broken call are kept, and so is the top of the one that was cut', async () => {
    const opened = openDesk();
    const pages = [barPage(1), barPage(2, { height: 2200 })];
    const [job] = (await opened.queue(writePages(opened.home, pages))).jobs;
    const { caller, answerer } = createLinePair({ hangUpAt: 22 });
    const outgoing = (await consignmentOf(opened.engine, opened.desk.outbox, job)).pages;
    await Promise.all([
      sendFax(caller, '5550100', outgoing, { stationId: '', ecm: false, codings: ['mh'] }),
      takeCall(opened.desk, answerer, TEST_LINE, { stationId: '' }),
    ]);
    const { fax, rasters } = await arrived(opened.desk);
    expect([fax.state, ...fax.pages.map(({ condition }) => condition)]).toEqual(['partial', 'good', 'cut']);
    expect(fingerprint(rasters[0])).toBe(fingerprint(pages[0]));
    const rows = rasters[1].height - 1;
    expect([rows > 100, rows < 2199]).toEqual([true, true]);
    expect(Buffer.compare(rasters[1].data.subarray(0, rows * 216), pages[1].data.subarray(0, rows * 216))).toBe(0);
  });

  test('MMR that goes wrong half-way is not taken for a short page', async () => {
    const { engine } = openDesk();
    const page = barPage(1, { height: 300 });
    const data = encodeT4(page, { coding: 'mmr' });
    data.fill(1, data.length >> 1, (data.length >> 1) + 8);
    const verdict = await engine.run('judgeReceived', {
      coding: 'mmr',
      colour: 'bw',
      dpi: page.dpi,
      width: 1728,
      data,
    });
    expect([verdict.height > 50, verdict.breaksOff]).toEqual([true, true]);
  });

  test('a page with many damaged lines is asked for again, and both are kept', async () => {
    const { desk } = openDesk();
    const page = barPage(1, { height: 300 });
    const good = encodeT4(page, { coding: 'mh' });
    const verdict = (data) =>
      desk.engine.run('judgeReceived', { coding: 'mh', colour: 'bw', dpi: page.dpi, width: 1728, data });
    const damaged = good.map((byte, at) => (at % 40 === 20 && at < good.length - 20 ? byte ^ 0x44 : byte));
    expect(await verdict(good)).toEqual({ height: 300, repairedLines: 0, breaksOff: false });
    expect((await verdict(damaged)).repairedLines).toBeGreaterThan(30);

    const { caller, answerer } = createLinePair();
    const outgoing = { forms: [{ coding: 'mmr', colour: 'bw', ...page }], code: async () => damaged };
    const [sent, { fax }] = await Promise.all([
      sendFax(caller, '5550100', [outgoing], { stationId: '../../x', ecm: false, codings: ['mh'] }),
      takeCall(desk, answerer, TEST_LINE, { stationId: '' }),
    ]);
    expect([sent.pages.length, fax.state]).toEqual([0, 'partial']);
    expect(fax.pages.length).toBeGreaterThan(1);
    expect(fax.pages.every(({ condition }) => condition === 'rejected')).toBe(true);
  });
});

test('the report is a PDF whose text says what happened', async (context) => {
  needs(context, 'pdftotext', 'pdfimages');
  const { desk, home, queue, finish } = openDesk();
  await queue(writePages(home, [barPage(1)]), {
    recipients: [{ number: '555 0100', name: '経理部' }],
    subject: 'Größe (draft) \\ 2',
  });
  const [{ id }] = await finish();
  const path = join(home, 'report.pdf');
  writeFileSync(path, await desk.report(id));
  const text = Buffer.from(run('pdftotext', ['-layout', path, '-'])).toString();
  expect(text).toMatch(/Delivered \(test line\).*no call was made.*555 0100.*Größe \(draft\) \\ 2.*1 of 1 confirmed/s);
  expect(
    Buffer.from(run('pdfimages', ['-list', path]))
      .toString()
      .match(/^ +1 +\d image /gm),
  ).toHaveLength(2);
});
