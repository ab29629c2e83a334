import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { eventually, openStudio, pageNames, quickHome } from './window.ts';

test('the sample can be examined; closing asks first; the next start is as it was left', async (context) => {
  const studio = await openStudio(context, [], quickHome({}));
  const { app, page } = studio;
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await eventually(() => pageNames(page)).toEqual(['Sample page.png']);

  const slider = page.getByRole('slider', { name: 'Compare with the original' });
  await slider.press('ArrowRight');
  expect(await slider.getAttribute('aria-valuenow')).toBe('55');
  await page.getByRole('slider', { name: 'Number of colours' }).fill('1');
  await eventually(() => page.getByRole('list', { name: 'Palette' }).getByRole('listitem').count()).toBe(3);

  await page.getByRole('listbox').press('3');
  const picture = page.getByRole('img', { name: 'In black and white' });
  const rendering = () => picture.evaluate((image) => getComputedStyle(image).imageRendering);
  await picture.waitFor();
  await page.keyboard.press('Control+1');
  expect((await picture.boundingBox()).width).toBeCloseTo((1728 / 204) * 96, -1);
  expect(await rendering()).toBe('auto');
  for (let step = 0; step < 5; step++) await page.keyboard.press('Control+=');
  expect(await rendering()).toBe('pixelated');
  const before = await picture.boundingBox();
  await page.getByRole('group', { name: 'Page 1' }).press('ArrowDown');
  expect((await picture.boundingBox()).y).toBeLessThan(before.y);

  await page.getByRole('tab', { name: 'Coding' }).click();
  await page.getByLabel('Preset').selectOption('HylaFAX');
  await page.getByRole('combobox', { name: 'Coding' }).selectOption('MR');
  await page.getByRole('contentinfo').getByText('Your own settings').waitFor();
  const bounds = { x: 40, y: 30, width: 1100, height: 720 };
  await app.evaluate(({ BrowserWindow }, bounds) => BrowserWindow.getAllWindows()[0].setBounds(bounds), bounds);
  await eventually(() => page.evaluate(() => innerWidth)).toBe(1100);

  await studio.answer('Cancel');
  await studio.closeWindow();
  await eventually(studio.asked).toEqual(['Save these pages before closing?']);
  await studio.chooseMenu('export');
  await page.getByRole('radio', { name: /^Colour PDF/ }).click();
  await page.keyboard.press('Escape');
  await eventually(() => page.getByRole('combobox', { name: 'Coding' }).inputValue()).toContain('"mr"');
  await studio.answer('Don’t save');
  await studio.closeWindow();
  expect(await studio.ended).toBe(0);

  const again = await openStudio(context, [], studio.home);
  expect(await again.page.evaluate(() => innerWidth)).toBe(1100);
  await again.page.getByRole('button', { name: 'Try the sample' }).click();
  expect(await again.page.getByRole('tab', { selected: true }).first().innerText()).toBe('Black & white');
  expect(await again.page.getByRole('combobox', { name: 'Coding' }).inputValue()).toContain('"mr"');
});

test('the page is confined', async (context) => {
  const { app, page } = await openStudio(context);
  const found = await page.evaluate(async () => ({
    node: [typeof require, typeof process],
    bridge: Object.keys(window.huefax),
    popup: window.open('about:blank'),
    notifications: await Notification.requestPermission(),
    byPath: JSON.parse(await window.huefax.call(9001, 'addFiles', { files: ['package.json'] })),
    unknown: JSON.parse(await window.huefax.call(9002, 'constructor', {})),
  }));
  expect(found).toMatchObject({
    node: ['undefined', 'undefined'],
    bridge: ['call', 'cancel', 'listen'],
    popup: null,
    notifications: 'denied',
    byPath: { ok: false, failure: { code: 'usage' } },
    unknown: { ok: false, failure: { code: 'usage' } },
  });

  await app.evaluate(({ BrowserWindow }) => {
    BrowserWindow.getAllWindows()[0].webContents.once(
      'will-navigate',
      (event) => (globalThis.stopped = event.defaultPrevented),
    );
  });
  await page.evaluate(() => void (location.href = 'huefax://studio/elsewhere.html'));
  await eventually(() => app.evaluate(() => globalThis.stopped)).toBe(true);
});

test("V8's background Sparkplug, which can deadlock a cancelled worker, is off", async (context) => {
  const { app } = await openStudio(context);
  // The tag is a hash of V8's flags, which cannot be read one by one.
  const [asFound, on, off] = await app.evaluate(() => {
    const v8 = process.mainModule.require('node:v8');
    return ['', '--concurrent-sparkplug', '--no-concurrent-sparkplug'].map((flag) => {
      v8.setFlagsFromString(flag);
      return v8.cachedDataVersionTag();
    });
  });
  expect([asFound === off, asFound === on]).toEqual([true, false]);
});

test("the window's session reaches no server and saves no download", async (context) => {
  const asked: string[] = [];
  const server = createServer(({ url }, response) => response.end(String(asked.push(url)))).listen(0, '127.0.0.1');
  context.onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const { app } = await openStudio(context);
  const found = await app.evaluate(async ({ session }, origin) => {
    const { defaultSession } = session;
    const outcomeOf = (from, path) => from.fetch(origin + path).then(({ status }) => status, String);
    const download = new Promise((resolve) => defaultSession.once('will-download', resolve));
    defaultSession.downloadURL('data:text/plain,fax');
    return {
      downloadStopped: (await download).defaultPrevented,
      own: await outcomeOf(defaultSession, '/own'),
      unguarded: await outcomeOf(session.fromPartition('unguarded'), '/unguarded'),
    };
  }, `http://127.0.0.1:${server.address().port}`);
  expect(found).toEqual({ downloadStopped: true, own: expect.stringContaining('BLOCKED_BY_CLIENT'), unguarded: 200 });
  expect(asked).toEqual(['/unguarded']);
});
