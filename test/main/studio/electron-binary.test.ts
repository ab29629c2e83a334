import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findElectron } from '../../../main/studio/electron-binary.ts';
import { ROOT } from '../../support/outside.ts';
import { sha256 } from '../../support/pictures.ts';
import { scratchFolder } from '../../support/scratch.ts';

const ZIP = zipSync({ electron: Buffer.from('stand-in') });

/** The `electron` package's real installer, in a project of its own, against a mirror on loopback. */
async function findWithMirror(answer: RequestListener, stallMs?: number) {
  const project = scratchFolder();
  const folder = join(project, 'node_modules/electron');
  mkdirSync(folder, { recursive: true });
  for (const name of ['package.json', 'install.js'])
    cpSync(join(ROOT, 'node_modules/electron', name), join(folder, name));
  for (const scope of ['@electron', '@electron-internal'])
    symlinkSync(join(ROOT, 'node_modules', scope), join(project, 'node_modules', scope));
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  writeFileSync(
    join(folder, 'checksums.json'),
    JSON.stringify({ [`electron-v${version}-linux-${process.arch}.zip`]: sha256(ZIP) }),
  );

  const mirror = createServer(answer);
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    mirror.close().closeAllConnections();
    vi.unstubAllEnvs();
  });
  // The installer heeds this name before all others for a mirror.
  vi.stubEnv('npm_config_electron_mirror', `http://127.0.0.1:${(mirror.address() as AddressInfo).port}/`);
  vi.stubEnv('electron_config_cache', join(project, 'cache'));
  for (const name of ['ELECTRON_OVERRIDE_DIST_PATH', 'ELECTRON_GET_USE_PROXY']) vi.stubEnv(name, undefined);
  return findElectron({ project, signal: new AbortController().signal, onDownloading: () => undefined, stallMs });
}

describe.runIf(process.platform === 'linux')('Electron’s download', () => {
  test('works on this Node', async () => {
    const found = await findWithMirror((_, response) => response.end(ZIP));
    expect(readFileSync(found.path, 'utf8')).toBe('stand-in');
  });

  test('is given up when it is refused', async () => {
    const found = await findWithMirror((_, response) => response.writeHead(403).end());
    expect(found).toEqual({ problem: 'Electron could not be downloaded' });
  });

  test('is given up when it stalls', async () => {
    const found = await findWithMirror((_, response) => response.write('PK'), 1000);
    expect(found).toEqual({ problem: 'Electron could not be downloaded' });
  });
});
