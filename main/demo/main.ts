import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import { withCleaning } from '../clean/cleaning.ts';
import { printError } from '../cli/output.ts';
import { createEngine } from '../engine/create.ts';
import type { Engine } from '../engine/engine.ts';
import { asHuefaxError } from '../engine/failure.ts';
import type { ExportSettings } from '../export/settings.ts';
import { FaxDesk } from '../fax/desk.ts';
import { exactFilesOf } from '../fax/inbox/files.ts';
import { isUnderWay } from '../fax/outbox/job.ts';
import { codingLabel, summaryOf } from '../fax/outbox/summary.ts';
import { writeFileAtomically } from '../files/atomic.ts';
import { drawSamplePage } from '../sample/sample-page.ts';
import { scanDemoSheets } from '../scan/scan-demo.ts';
import { countOf, formatSeconds } from '../words.ts';

const EXPORTS: readonly { name: string; label: string; settings: ExportSettings }[] = [
  { name: 'gateway.tif', label: 'black and white, MH', settings: { container: 'tiff', coding: 'mh' } },
  { name: 'mmr.tif', label: 'black and white, MMR', settings: { container: 'tiff', coding: 'mmr' } },
  { name: 'jbig.tif', label: 'black and white, JBIG', settings: { container: 'tiff', coding: 'jbig' } },
  { name: 'jbig2.jb2', label: 'black and white, JBIG2', settings: { container: 'jbig2' } },
  { name: 'colour.t43', label: 'palette, T.43', settings: { container: 't43' } },
  { name: 'colour.tif', label: 'palette, TIFF-FX profile L', settings: { container: 'tiff', coding: 't43' } },
  { name: 'colour.jpg', label: 'full colour, CIELAB JPEG', settings: { container: 'jpeg' } },
  { name: 'colour.t503', label: 'palette, Group 4 document', settings: { container: 't503', coding: 't43' } },
  { name: 'layers.mrc', label: 'layers, T.44', settings: { container: 't44' } },
  { name: 'tags.tif', label: 'colour tags, TIFF-FX profile M', settings: { container: 'tiff', coding: 'tags' } },
  { name: 'colour.pdf', label: 'the smallest, for any viewer', settings: { container: 'pdf' } },
];

const CALLS = [
  { via: 'test', name: 'received', label: 'colour machine' },
  { via: 'test:bw', name: 'received-bw', label: 'ordinary machine' },
];

function printRow(path: string, label: string, bytes: number, seconds?: number): void {
  const time = seconds === undefined ? '' : formatSeconds(seconds).padStart(12);
  console.log(`${path.padEnd(28)}${label.padEnd(32)}${countOf(bytes, 'byte').padStart(16)}${time}`);
}

/** From paper to the far end, as a person would: the demo scanner, the clean-up, the outbox and the test line. */
async function scanAndSend(engine: Engine, folder: string): Promise<void> {
  // Its own outbox and inbox, so that the person's are left alone.
  const home = await mkdtemp(join(tmpdir(), 'huefax-demo-'));
  const desk = new FaxDesk({ home, engine });
  try {
    const [scan] = await scanDemoSheets(engine, home, { source: 'flatbed' });
    const page = withCleaning(scan, await engine.run('examine', { page: scan }));
    console.log('\nA sheet from the demo scanner, cleaned up and sent over the test line. No call is made.\n');
    for (const { via, name, label } of CALLS) {
      await desk.queue({ pages: [page], recipients: [{ number: '555 0100' }], via, colour: 'auto', look: {} });
      await desk.run(
        () => true,
        (jobs) => !jobs.some(isUnderWay),
      );
      const [job] = (await desk.outbox.list()).items;
      if (job.state !== 'delivered')
        throw new HuefaxError('internal', `the test line failed: ${job.message ?? job.state}`);
      const [fax] = (await desk.inbox.list()).items;
      const [{ extension, data }] = await exactFilesOf(desk, fax.id, fax.pages);
      const { coding, seconds } = summaryOf(job);
      await writeFileAtomically(join(folder, name + extension), data);
      printRow(join(folder, name + extension), `${label}, ${codingLabel(coding)}`, data.length, seconds);
    }
    console.log('\nBoth were delivered. These two times are of the whole call.');
  } finally {
    await desk.dispatcher.close();
    await rm(home, { recursive: true, force: true });
  }
}

async function runDemo(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const path = join(folder, 'sample.png');
  const sample = await drawSamplePage();
  await writeFileAtomically(path, sample);
  console.log('The sample page, coded, decoded again and compared. Times are on the line at 14,400 bit/s.\n');
  printRow(path, 'as drawn', sample.length);
  const engine = createEngine({ inProcess: true });
  try {
    for (const { name, label, settings } of EXPORTS) {
      const page = { source: { path, name: path }, index: 0, turns: 0 };
      const { files, pages } = await engine.export([page], settings, join(folder, name));
      printRow(files[0].path, label, files[0].bytes, pages[0].seconds);
    }
    await scanAndSend(engine, folder);
  } finally {
    await engine.close();
  }
}

runDemo(process.argv.at(2) ?? 'demo-output').catch((error: unknown) => {
  printError(asHuefaxError(error).message);
  process.exitCode = 1;
});
