import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createEngine } from '../../../main/engine/create.ts';
import { dispatch } from '../../../main/ipc/dispatch.ts';
import { openPreferences } from '../../../main/store/preferences.ts';
import { createWorkFolder } from '../../../main/store/work-folder.ts';
import { createBrowserHost } from '../../../main/studio/browser-host.ts';
import { createStudio } from '../../../main/studio/studio.ts';
import { randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** A small page that differs with its seed. */
export const pageBytes = (seed: number) => toPbm(randomBitmap(64 + 8 * seed, 48, seed));

export const pageNamesOf = ({ pages }) => pages.map(({ file }) => file.name);

/** A studio without a window, whose person saves wherever `save` is told. */
export async function startStudio(home = scratchFolder()) {
  const [preferences, work] = [await openPreferences(home), await createWorkFolder(home)];
  const host = createBrowserHost();
  const studio = createStudio({ engine: createEngine({ inProcess: true }), host, work, preferences, home });
  onTestFinished(() => studio.close());
  const folder = scratchFolder();

  async function call(channel: string, request = {}) {
    const reply = await dispatch(studio.handlers, channel, request, {
      signal: new AbortController().signal,
      onProgress() {},
    });
    if (!reply.ok) throw Object.assign(new Error(reply.failure.message), reply.failure);
    return reply.result;
  }
  async function upload(name: string, data: Uint8Array) {
    const file = await call('beginUpload', { name });
    await call('continueUpload', { file, data });
    return file;
  }
  return {
    studio,
    home,
    work: work.path,
    call,
    upload,
    async add(files: Record<string, Uint8Array>, password?: string) {
      const handles = [];
      for (const [name, data] of Object.entries(files)) handles.push(await upload(name, data));
      return (await call('addFiles', { files: handles, password })).document;
    },
    async save() {
      const { delivery } = await call('saveDocument', { ask: false });
      return readFileSync(host.download(delivery.download).data as string);
    },
    async open(data: Uint8Array, name = 'Order.huefax') {
      writeFileSync(join(folder, name), data);
      studio.offerFiles([join(folder, name)]);
      const [{ file }] = await call('findDocuments', { files: await call('takeWaitingFiles') });
      return call('openDocument', { file });
    },
    async exported(settings: object) {
      const pages = (await call('start')).document.pages.map(({ id }) => id);
      return host.download((await call('export', { pages, settings })).delivery.download).data as Uint8Array;
    },
  };
}
