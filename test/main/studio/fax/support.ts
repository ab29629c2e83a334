import { onTestFinished } from 'vitest';
import { createEngine } from '../../../../main/engine/create.ts';
import { dispatch } from '../../../../main/ipc/dispatch.ts';
import { openPreferences } from '../../../../main/store/preferences.ts';
import { createWorkFolder } from '../../../../main/store/work-folder.ts';
import { createBrowserHost } from '../../../../main/studio/browser-host.ts';
import { createStudio } from '../../../../main/studio/studio.ts';
import { randomBitmap, toPbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';

export const TO = { number: '(202) 555-0143', name: '' };

/** A studio without a window. `told` gathers what it would tell the system. */
export async function startOffice({ home = scratchFolder(), vault = undefined } = {}) {
  const [preferences, work] = [await openPreferences(home), await createWorkFolder(home)];
  const told = [];
  const host = { ...createBrowserHost(), vault, notify: (news) => told.push(news) };
  const engine = createEngine({ inProcess: true });
  const studio = createStudio({ engine, host, work, preferences, home });
  onTestFinished(() => studio.close());

  async function call(channel: string, request = {}, signal = new AbortController().signal) {
    const reply = await dispatch(studio.handlers, channel, request, { signal, onProgress() {} });
    if (!reply.ok) throw Object.assign(new Error(reply.failure.message), reply.failure);
    return reply.result;
  }
  async function upload(name: string, data: Uint8Array | string) {
    const file = await call('beginUpload', { name });
    await call('continueUpload', { file, data: Buffer.from(data) });
    return file;
  }
  /** Follows the long poll, as the window does, until `find` finds something. */
  async function until(find = (boxes) => boxes) {
    for (let after = -1; ;) {
      const { revision, value } = await call('watchFaxes', { after, newest: 100 });
      const found = find(value);
      if (found) return found;
      after = revision;
    }
  }
  async function addPage(name = 'page.pbm', data: Uint8Array = toPbm(randomBitmap(48, 64, 1))) {
    return (await call('addFiles', { files: [await upload(name, data)] })).pages;
  }
  return {
    ...{ studio, home, engine, told, call, upload, until, addPage },
    send: async (order = {}) =>
      call('sendFax', {
        route: 'test',
        recipients: [TO],
        colour: 'bw',
        ...order,
        pages: order.pages ?? (await addPage()),
      }),
    ended: (id: string) => until(({ jobs }) => jobs.find((job) => job.id === id && job.settled)),
    downloaded: ({ download }) => Buffer.from(host.download(download).data),
  };
}
