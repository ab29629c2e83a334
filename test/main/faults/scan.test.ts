import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { encodePng } from '../../../codec/formats/png.ts';
import { createEngine } from '../../../main/engine/create.ts';
import { scanPages } from '../../../main/scan/scan-pages.ts';
import { picture } from '../../codec/formats/layers/support.ts';
import { killWorkerIn } from '../../support/dying-workers.ts';
import { DISK_FAULTS, failingDisk } from '../../support/failing-disk.ts';
import { scratchFolder } from '../../support/scratch.ts';

const FEEDER = { modes: ['colour'], resolutions: [200], largest: { width: 210, height: 297 } } as const;
const SHEET = encodePng(picture(0, 0, 20, 20, 1).raster);

/** Two sheets. `taken` counts those that were written down, which is when the next is asked for. */
async function scanInto(folder: string) {
  const engine = createEngine({ inProcess: true });
  onTestFinished(() => engine.close());
  const files = [];
  let taken = 0;
  const scanner = {
    capabilities: async () => ({ name: 'Scanner', sources: { feeder: FEEDER } }),
    async *scan() {
      for (; taken < 2; taken++) yield { format: 'png', data: SHEET, dpi: 200 };
    },
    close: async () => {},
  };
  const onArrival = ({ source }) => files.push(source.file);
  const job = { engine, folder, id: 'demo', open: async () => scanner, wish: { source: 'feeder' }, onArrival };
  const { fault, notes } = await scanPages(job);
  for (const source of files) await engine.thumbnail({ source, index: 0, turns: 0 }, 8);
  return { fault, notes, taken, files };
}

test.for(DISK_FAULTS)('where $says, a scan keeps each page that reached it, and says so', async ({ code, says }) => {
  const folder = scratchFolder();
  const disk = failingDisk(folder, code);
  for (let writes = 0; writes < 4; writes++) {
    const before = readdirSync(folder).length;
    disk.failAfter(writes);
    const { fault, notes, taken, files } = await scanInto(folder);
    expect([fault?.message, ...notes].join()).toContain(says);
    expect([files.length, readdirSync(folder).length - before]).toEqual([taken, taken]);
  }
});

test.for(['settleScan', 'describe'])('where a worker dies (%s), the scan goes on', async (task) => {
  killWorkerIn(task);
  expect(await scanInto(scratchFolder())).toMatchObject({ fault: undefined, files: [{}, {}] });
});
