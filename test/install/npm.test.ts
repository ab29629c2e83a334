import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test, vi, type TestContext } from 'vitest';
import { inkMarks } from '../e2e/marks.ts';
import { writeInkPdf } from '../e2e/window.ts';
import { needs, ROOT } from '../support/outside.ts';
import { scratchFolder } from '../support/scratch.ts';
import { isolatedFolder } from './isolated.ts';

// This only ends a hang: from git, npm installs every tool and builds.
vi.setConfig({ testTimeout: 900_000 });

// As in a person's own shell, without what `npm run` adds.
const SCRIPT_VARIABLE = /^(npm_(?!config_(registry|cache)$)|INIT_CWD$|NODE_PATH$|ELECTRON_)/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SCRIPT_VARIABLE.test(name)));

const USER_PROGRAM = `
  import { bilevelRaster, createBitmap, FINE_DPI, readFaxFile, writeFaxFile } from 'huefax/codec';
  const file: Uint8Array = await writeFaxFile('tiff', [bilevelRaster(createBitmap(1728, 9), FINE_DPI)], { coding: 'mh' });
  console.log((await readFaxFile(file)).pages[0].decode().raster.height);
  // @ts-expect-error Were the types absent, this would pass.
  export const wrong = () => createBitmap('wide', 1);`;

async function run(cwd: string, program: string, args: string[]) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/** Gives the first line that the studio prints. */
async function serve(context: TestContext, command: string, args: string[], more = {}) {
  const child = spawn(command, ['studio', ...args], { env: { ...env, HUEFAX_HOME: scratchFolder(context), ...more } });
  const ended = once(child, 'exit');
  context.onTestFinished(async () => void (child.kill(), await ended));
  for await (const line of createInterface(child.stdout)) return line;
  throw new Error(await text(child.stderr));
}

const SOURCES = {
  async 'npm pack'(folder: string) {
    const name = await run(ROOT, 'npm', ['pack', '--silent', '--pack-destination', folder]);
    return join(folder, name.trim());
  },
  'a git URL': () => `git+${pathToFileURL(ROOT).href}`,
};

test.concurrent.for(Object.keys(SOURCES))(
  'installed from %s, the command and the library work',
  async (source, context) => {
    needs(context, 'git', 'mutool');
    const folder = isolatedFolder();
    context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    await run(folder, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', await SOURCES[source](folder)]);
    // Were the package within reach, the studio below would try to download Electron.
    await expect(run(folder, process.execPath, ['-p', `require.resolve('electron')`])).rejects.toThrow('Cannot find');
    const huefax = join(folder, 'node_modules/.bin/huefax');

    await run(folder, huefax, [
      'convert',
      await writeInkPdf(folder, 'in.pdf', ['red', 'blue']),
      '-o',
      'out.pdf',
      '--coding',
      'indexed',
      '--dpi',
      '100',
    ]);
    expect([1, 2].map((page) => inkMarks(join(folder, 'out.pdf'), page))).toEqual([
      ['red top left'],
      ['blue top left'],
    ]);

    const url = new URL(/^The studio is at (\S+)/.exec(await serve(context, huefax, ['--browser']))[1]);
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).status).toBe(200);
    const started = await fetch(new URL('call/start', url), {
      method: 'POST',
      headers: { origin: url.origin },
      body: '{}',
    });
    expect(await started.json()).toMatchObject({ ok: true, result: { desktop: false } });
    // No Electron is started, so nothing opens this display.
    expect(await serve(context, huefax, [], { DISPLAY: ':77' })).toMatch(
      /^Electron is not installed, so the studio is at/,
    );

    writeFileSync(join(folder, 'user.ts'), USER_PROGRAM);
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--skipDefaultLibCheck', 'user.ts'];
    await run(folder, process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...options]);
    expect(await run(folder, process.execPath, ['user.js'])).toBe('9\n');
    expect(readFileSync(join(folder, 'node_modules/huefax/build/70-huefax.rules'), 'utf8')).toContain('uaccess');
  },
);
