import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test, type TestContext } from 'vitest';
import { inkMarks, renderPdfPage } from '../e2e/marks.ts';
import { eventually, pageNames, writeInkPdf } from '../e2e/window.ts';
import { magick } from '../main/import/support.ts';
import { startEsclSimulator } from '../support/escl-simulator.ts';
import { FAR_FAX_NEEDS, startFarFax } from '../support/far-fax.ts';
import { needs } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSmtp } from '../support/smtp.ts';
import { isolatedFolder } from './isolated.ts';
import { buildApp, startApp } from './packaged-app.ts';

const output = isolatedFolder();
afterAll(() => rmSync(output, { recursive: true, force: true }));

let building: Promise<string>;
function built(context: TestContext) {
  context.skip(process.platform !== 'linux', 'only the Linux app is driven');
  return (building ??= buildApp(context, output));
}

/** Electron keeps its fuses after this text: a version, a count, then a digit for each. */
const FUSES_FOLLOW = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

test('the fuses are set, the licences are there, and what is not used is not', async (context) => {
  const app = await built(context);
  const program = readFileSync(join(app, 'huefax-studio'));
  const at = program.indexOf(FUSES_FOLLOW) + FUSES_FOLLOW.length + 2;
  const [runAsNode, cookieEncryption, nodeOptions, inspect, asarIntegrity, onlyAsar] = program
    .toString('latin1', at, at + 6)
    .split('');
  expect([runAsNode, nodeOptions, inspect]).toEqual(['0', '0', '0']);
  expect([cookieEncryption, asarIntegrity, onlyAsar]).toEqual(['1', '1', '1']);

  const read = (path: string) => readFileSync(join(app, 'resources', path), 'utf8');
  expect(read('licences/LGPL-3.0 and GPL-3.0.txt')).toMatch(/GNU LESSER GENERAL[^]*GNU GENERAL PUBLIC LICENSE/);
  expect(read('licences/wasm-vips.md')).toMatch(/libvips +\| LGPL/);
  expect(read('licences/Bundled in the window.md')).toContain('## svelte');
  const loose = readdirSync(join(app, 'resources/app.asar.unpacked'), { recursive: true, withFileTypes: true });
  const binaries = loose.map(({ name }) => name).filter((name) => /\.(node|wasm)$/.test(name));
  expect(binaries.sort()).toEqual([
    'libheif.wasm',
    expect.stringMatching(/^node\.napi\./),
    `skia.linux-${process.arch}-gnu.node`,
    `usb.linux-${process.arch}-gnu.node`,
    'vips-heif.wasm',
    'vips.wasm',
  ]);

  // The archive starts with its list of files.
  const listing = readFileSync(join(app, 'resources/app.asar')).toString('latin1', 0, 2 ** 21);
  const fonts = listing.match(/(?<=")[\w-]+\.(woff2?|[ot]tf)(?=":)/g);
  expect(fonts.filter((name) => name.endsWith('.otf'))).toEqual(['NotoSansHans-Bold.otf', 'NotoSansHans-Regular.otf']);
  expect(fonts.filter((name) => name.includes('_Italic'))).toHaveLength(6);
  expect(fonts.length).toBeLessThan(65);
});

test('files go in through each decoder, and come out of the real Save dialog', async (context) => {
  needs(context, 'convert', 'mutool');
  const folder = scratchFolder();
  const pictures = ['jpg', 'bmp', 'heic', 'avif'].map((type) => `halves.${type}`);
  for (const name of pictures) magick(`-size 64x128 xc:black xc:white +append ${join(folder, name)}`);
  const files = [await writeInkPdf(folder, 'inks.pdf', ['red', 'blue']), ...pictures.map((name) => join(folder, name))];
  // Without their fuses, these would keep the studio from starting.
  const env = { ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: `--require=${join(folder, 'absent.cjs')}` };
  const { page, accept, exportFolder, log } = await startApp(
    context,
    await built(context),
    ['--inspect=127.0.0.1:0', ...files],
    env,
  );
  await eventually(() => pageNames(page)).toHaveLength(6);
  expect(log()).not.toContain('Debugger listening');

  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('button', { name: 'Export…' }).click();
  await accept('Export');
  await page.getByText(/\.pdf ·/).waitFor();
  const exported = join(exportFolder, readdirSync(exportFolder)[0]);
  expect([inkMarks(exported, 1), inkMarks(exported, 2)]).toEqual([['red top left'], ['blue top left']]);
  for (const number of [3, 4, 5, 6]) {
    const { data } = renderPdfPage(exported, number, 50, 'pgm');
    expect([data.some((grey) => grey < 30), data.some((grey) => grey > 225)]).toEqual([true, true]);
  }
});

test('every font and native module loads, and so do the libraries of scanning and sending', async (context) => {
  needs(context, ...FAR_FAX_NEEDS);
  const [scanner, mail, modem] = [await startEsclSimulator(), await startSmtp(), await startFarFax(['--busy'])];
  context.onTestFinished(modem.stop);
  const { page, call, mapped } = await startApp(context, await built(context));

  // A character that no font has is looked for in every one.
  for (const font of ['sans', 'serif', 'mono', 'hand']) {
    for (const bold of [false, true]) {
      const lettering = { kind: 'text', text: 'a\u{10FFFD}', font, bold, colour: '#000000' };
      expect(JSON.stringify(await call('lettering', { lettering }))).toContain('U+10FFFD');
    }
  }
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await eventually(() => pageNames(page)).toEqual(['Sample page.png']);

  await call('describeScanner', { id: 'usb:0000:0000' });
  await call('testRoute', { settings: { kind: 'modem', path: modem.path } });
  for (const name of ['skia.linux', 'usb.linux', 'node.napi']) expect(mapped()).toContain(name);
  expect(await call('addScanner', { address: scanner.url })).toEqual({ id: `escl:${scanner.url}` });

  const card = 'BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Accounts\r\nTEL;TYPE=FAX:5550100\r\nEND:VCARD\r\n';
  const file = await call('beginUpload', { name: 'cards.vcf' });
  await call('continueUpload', { file, data: new TextEncoder().encode(card) });
  expect((await call('importContacts', { file })).contacts).toMatchObject([{ name: 'Accounts' }]);
  await call('saveRoute', { name: 'Mail', settings: mail.settings });
  const { document } = await call('start', {});
  const recipients = [{ number: '5550100', name: '' }];
  await call('sendFax', { route: 'Mail', pages: [document.pages[0].id], recipients, colour: 'bw' });
  await eventually(() => mail.mails).toHaveLength(1);
});
