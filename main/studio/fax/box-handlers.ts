import { randomUUID } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import type { PageRecipe, Picture } from '../../engine/engine.ts';
import { exactFilesOf, readablePages, tiffOf } from '../../fax/inbox/files.ts';
import type { ReceivedFax } from '../../fax/inbox/inbox.ts';
import { asItStands } from '../../fax/inbox/take-call.ts';
import { filesOf, recipeOfFile } from '../../fax/outbox/consignment.ts';
import type { Delivery } from '../../ipc/contract.ts';
import type { FaxBoxes } from '../../ipc/fax.ts';
import { addFiles } from '../add-files.ts';
import type { FilePlan } from '../host.ts';
import { SharedWork } from '../shared-work.ts';
import type { FaxHandlers } from './handlers.ts';
import type { FaxParts } from './office.ts';

type BoxHandlers = Pick<
  FaxHandlers,
  | 'watchFaxes'
  | 'changeJob'
  | 'removeFax'
  | 'faxTrace'
  | 'faxPicture'
  | 'markFaxSeen'
  | 'openFax'
  | 'saveFax'
  | 'saveFaxReport'
>;

const PICTURE_SIDE = 640;
const CACHE_BYTES = 16 * 2 ** 20;
const TYPES = { pdf: { extension: '.pdf', kind: 'PDF' }, tiff: { extension: '.tif', kind: 'TIFF' } };

/** "2026-03-09 1405", in local time. The far end has no say in a file's name. */
function stampOf(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString();
  return local.slice(0, 16).replace('T', ' ').replace(':', '');
}

function withNewest(boxes: FaxBoxes, newest: number): FaxBoxes {
  const jobs = boxes.jobs.filter(({ settled, undecided }, at) => at < newest || !settled || undecided);
  const faxes = boxes.faxes.filter(({ seen }, at) => at < newest || !seen);
  const older = { outbox: boxes.jobs.length - jobs.length, inbox: boxes.faxes.length - faxes.length };
  return { ...boxes, jobs, faxes, older };
}

export function boxHandlers(parts: FaxParts): BoxHandlers {
  const { desk, clerk, engine, host, intake, workFolder } = parts;
  const pictures = new SharedWork<Picture>(CACHE_BYTES, ({ png }) => png.length);
  const faxOf = (id: string): Promise<ReceivedFax> => desk.inbox.record(id).read();

  async function inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = await mkdtemp(join(workFolder, 'fax-'));
    // A worker may still have a file open, and the work folder goes on exit anyway.
    return work(folder).finally(() => rm(folder, { recursive: true, force: true }).catch(() => undefined));
  }

  async function save(
    stem: string,
    type: keyof typeof TYPES,
    write: (path: string, folder: string) => Promise<unknown>,
  ): Promise<Delivery | undefined> {
    const plan: FilePlan = { ...TYPES[type], stem, fileCount: 1, verb: 'Save' };
    const destination = await host.chooseDestination(plan);
    if (!destination) return undefined;
    return inScratch(async (folder) => {
      const path = join(folder, `saved${plan.extension}`);
      await write(path, folder);
      return destination.deliver([path]);
    });
  }

  /** The first `count` pages that can be read, as they arrived. */
  async function recipesOf(id: string, folder: string, count?: number): Promise<PageRecipe[]> {
    const recipes: PageRecipe[] = [];
    for (const { extension, data } of await exactFilesOf(desk, id, readablePages(await faxOf(id)).slice(0, count))) {
      const first = recipeOfFile(join(folder, randomUUID() + extension), 'the fax');
      await writeFile(first.source.path, data);
      recipes.push(...(await engine.describe(first.source)).pages.map((_, index) => ({ ...first, index })));
    }
    return recipes;
  }

  return {
    async watchFaxes({ after, newest }, { signal }) {
      const { revision, value } = await clerk.watch(after, signal);
      return { revision, value: withNewest(value, newest) };
    },
    async changeJob({ id, action }) {
      await (action === 'leave' ? desk.decide(id) : desk[action](id));
      await clerk.refresh();
    },
    async removeFax({ box, id }) {
      if (box === 'inbox' && asItStands(await faxOf(id)).state === 'receiving') {
        throw new HuefaxError('usage', 'the fax is still coming in');
      }
      await desk[box].remove(id);
      await clerk.refresh();
    },
    faxTrace: ({ box, id }) => desk[box].trace(id),
    async faxPicture({ box, id }, call) {
      const picture = await pictures.get(`${box} ${id}`, call.signal, async (signal) => {
        const draw = (page: PageRecipe): Promise<Picture> => engine.thumbnail(page, PICTURE_SIDE, { signal });
        if (box === 'inbox') return inScratch(async (folder) => draw((await recipesOf(id, folder, 1))[0]));
        return draw(recipeOfFile(filesOf(desk.outbox, await desk.outbox.record(id).read())[0], 'the first page'));
      });
      return { picture };
    },
    async markFaxSeen({ id }) {
      await desk.inbox.markSeen(id);
      await clerk.refresh();
    },
    async openFax({ id }, call) {
      const fax = await faxOf(id);
      const files: string[] = [];
      for (const { extension, data } of await exactFilesOf(desk, id, readablePages(fax))) {
        const file = await intake.beginUpload(`Received ${stampOf(fax.created)}${extension}`);
        await intake.continueUpload(file, data);
        files.push(file);
      }
      return addFiles(parts, { files }, call);
    },
    async saveFax({ id, type }, call) {
      const fax = await faxOf(id);
      return save(`Received ${stampOf(fax.created)}`, type, async (path, folder) => {
        if (type === 'tiff') return writeFile(path, await tiffOf(desk, id, readablePages(fax)));
        const settings = { container: 'pdf', coding: 'auto', quality: 'high', paper: 'keep' } as const;
        return engine.export(await recipesOf(id, folder), settings, path, call);
      });
    },
    async saveFaxReport({ id }) {
      const { created } = await desk.outbox.record(id).read();
      return save(`Fax report ${stampOf(created)}`, 'pdf', async (path) => writeFile(path, await desk.report(id)));
    },
  };
}
