import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../../main/engine/create.ts';
import { CHANNELS } from '../../../main/ipc/contract.ts';
import { openPreferences } from '../../../main/store/preferences.ts';
import { createWorkFolder } from '../../../main/store/work-folder.ts';
import { createBrowserHost } from '../../../main/studio/browser-host.ts';
import { serveStudio } from '../../../main/studio/server.ts';
import { createStudio } from '../../../main/studio/studio.ts';
import { fingerprint, parseNetpbm, randomBitmap, toPbm } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

async function serve(replacedHandlers = {}) {
  const home = scratchFolder();
  const rendererFolder = join(home, 'renderer');
  mkdirSync(rendererFolder);
  writeFileSync(join(rendererFolder, 'index.html'), 'the studio');
  writeFileSync(join(home, 'outside.html'), 'not the studio');
  const host = createBrowserHost();
  const [preferences, work] = [await openPreferences(home), await createWorkFolder(home)];
  const studio = createStudio({ engine: createEngine({ inProcess: true }), host, work, preferences, home });
  const server = await serveStudio({ handlers: { ...studio.handlers, ...replacedHandlers }, host, rendererFolder });
  onTestFinished(async () => {
    await server.close();
    await studio.close();
  });
  const url = new URL(server.url);

  async function send(path: string, headers = {}, body?: string) {
    const sent = request({
      host: url.hostname,
      port: url.port,
      path,
      headers,
      method: body === undefined ? 'GET' : 'POST',
    });
    const [response] = await once(sent.end(body), 'response');
    return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
  }
  async function call(channel: string, data: unknown) {
    const { body } = await send(`${url.pathname}call/${channel}`, { origin: url.origin }, JSON.stringify(data));
    const lines = body
      .toString()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return { ...lines.pop(), progress: lines.map((line) => line.progress) };
  }
  async function upload(name: string, bytes: Uint8Array) {
    const { result: file } = await call('beginUpload', { name });
    for (const piece of [bytes.subarray(0, 20), bytes.subarray(20)]) {
      await call('continueUpload', { file, data: { $bytes: Buffer.from(piece).toString('base64') } });
    }
    return file;
  }
  return { url, home, send, call, upload };
}

test('only the right token, host and origin are answered', async () => {
  const { url, send } = await serve();
  const root = url.pathname;
  const status = async (...args: Parameters<typeof send>) => (await send(...args)).status;
  expect(url.hostname).toBe('127.0.0.1');
  const page = await send(root);
  expect(page.body.toString()).toBe('the studio');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(await status(`${root}call/start`, { origin: url.origin }, '{}')).toBe(200);

  const wrongRoot = root.replace(/[^/]/g, 'x');
  expect([
    await status('/'),
    await status(wrongRoot),
    await status(`${wrongRoot}call/start`, { origin: url.origin }, '{}'),
    await status(root, { host: `rebound.invalid:${url.port}` }),
    await status(root, { origin: 'http://other.invalid' }),
    await status(`${root}call/start`, { origin: 'http://127.0.0.1:1' }, '{}'),
    await status(`${root}call/start`, { origin: 'null' }, '{}'),
    await status(`${root}call/start`, {}, '{}'),
  ]).toEqual(Array(8).fill(403));
  for (const path of [
    '../outside.html',
    'assets/../../outside.html',
    '..%2foutside.html',
    'call/start',
    'download/x',
  ]) {
    expect(await status(root + path)).toBe(404);
  }
});

test('no call reaches its handler with a wrong token, host or origin', async () => {
  const reached: string[] = [];
  const channels = Object.keys(CHANNELS);
  const { url, send } = await serve(Object.fromEntries(channels.map((name) => [name, () => void reached.push(name)])));
  const [root, { origin }] = [url.pathname, url];
  const nearlyRoot = root.replace(/.\/$/, (end) => (end === 'A/' ? 'B/' : 'A/'));
  const rebound = `rebound.invalid:${url.port}`;
  for (const channel of channels) {
    const status = async (start: string, headers: object) =>
      (await send(`${start}call/${channel}`, headers, '{}')).status;
    expect([
      await status(nearlyRoot, { origin }),
      await status(root, { host: rebound, origin: `http://${rebound}` }),
      await status(root, { origin: 'http://other.invalid' }),
      await status(root, {}),
    ]).toEqual([403, 403, 403, 403]);
  }
  expect(reached).toEqual([]);
  await send(`${root}call/cancelScan`, { origin }, '{}');
  expect(reached).toEqual(['cancelScan']);
});

test('malformed calls are refused', async () => {
  const { url, home, send, call } = await serve();
  const post = async (body: string) => (await send(`${url.pathname}call/start`, { origin: url.origin }, body)).status;
  expect([await post('{'), await post(' '.repeat(17 * 2 ** 20))]).toEqual([400, 413]);
  for (const [channel, data] of [
    ['toString', {}],
    ['edit', { edit: { kind: 'rotate', pages: [], turns: 0.5 } }],
    ['addFiles', { files: [join(home, 'outside.html')] }],
    ['thumbnail', { recipe: 'none', longSide: 100 }],
    ['export', { pages: ['none'], settings: { container: 'pdf' } }],
  ] as const) {
    expect(await call(channel, data)).toMatchObject({ ok: false, failure: { code: 'usage' } });
  }
});

test('files go up, are arranged, and come down with the same pixels', async () => {
  const { url, home, send, call, upload } = await serve();
  const bitmaps = [randomBitmap(64, 40, 1), randomBitmap(80, 30, 2)];
  const files = [
    await upload('a.pbm', toPbm(bitmaps[0])),
    await upload('notes.txt', Buffer.from('These are words, and not a picture.')),
    await upload('../é "100%d"\r\n.pbm', toPbm(bitmaps[1])),
  ];
  const { result: added } = await call('addFiles', { files });
  expect(added.refused).toMatchObject([{ name: 'notes.txt', message: expect.stringMatching(/^notes\.txt: /) }]);
  expect(added.document).toMatchObject({ undo: 'add 2 pages', unsaved: true });
  expect(JSON.stringify(added)).not.toContain(home);

  await call('edit', { edit: { kind: 'move', pages: [added.pages[0]] } });
  const { result, progress } = await call('export', { pages: added.pages, settings: { container: 'pbm' } });
  expect(progress).toContainEqual({ step: 'coding', done: 2, total: 2 });
  expect(result.document.unsaved).toBe(false);
  const { headers, body } = await send(url.pathname + result.delivery.download);
  expect(decodeURIComponent(headers['content-disposition'])).toBe("attachment; filename*=UTF-8''é _100%d___ fax.zip");
  const unpacked = Object.entries(unzipSync(body)).map(([name, data]) => [name, fingerprint(parseNetpbm(data))]);
  expect(unpacked).toEqual([
    ['é _100%d___ fax-1.pbm', fingerprint(bitmaps[1])],
    ['é _100%d___ fax-2.pbm', fingerprint(bitmaps[0])],
  ]);
});

test('closing the connection cancels the call', async () => {
  let signal: AbortSignal;
  const { url } = await serve({
    async start(_, context) {
      signal = context.signal;
      context.onProgress({ step: 'opening', done: 0, total: 1 });
      await once(signal, 'abort');
    },
  });
  const sent = request(`${url}call/start`, { method: 'POST', headers: { origin: url.origin } });
  await once(sent.end('{}'), 'response');
  expect(signal.aborted).toBe(false);
  sent.destroy();
  await expect.poll(() => signal.aborted, { timeout: 30_000 }).toBe(true);
});
