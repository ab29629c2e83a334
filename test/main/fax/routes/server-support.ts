import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeFaxFile } from '../../../../codec/formats/files.ts';
import { createBitmap, setPixel } from '../../../../codec/raster/bitmap.ts';
import type { Consignment } from '../../../../main/fax/routes/route.ts';
import { NETWORK } from '../../../../main/fax/routes/server-link.ts';
import { run } from '../../../support/outside.ts';
import { fingerprint, parseNetpbm } from '../../../support/pictures.ts';
import { scratchFolder } from '../../../support/scratch.ts';

/** A short page of bars, with a blank foot that a server might chop. */
export function barredPage(seed: number) {
  const bitmap = createBitmap(1728, 120);
  for (let y = 0; y < 60; y++) for (let x = 0; x < 400; x++) if ((x + y) % (40 + seed) < 9) setPixel(bitmap, x + 99, y);
  return { kind: 'bilevel', dpi: { x: 204, y: 196 }, ...bitmap };
}

export async function consignmentOf(changes = {}, { pages = [barredPage(1)], type = 'tiff', coding = 'mmr' } = {}) {
  const path = join(scratchFolder(), 'parcel');
  writeFileSync(path, await writeFaxFile(type, pages, { coding }));
  return {
    id: 'job-1',
    number: '555-0100',
    toName: undefined,
    fromName: undefined,
    subject: undefined,
    stationId: '555 0199',
    colourOnly: false,
    retries: 0,
    pages: [],
    file: { path, type, pageCount: pages.length },
    ...changes,
  } as Consignment;
}

/** Records what a route tells the outbox. */
export function watchedAttempt(onCommit?: (ticket?: string) => unknown) {
  const stop = new AbortController();
  const attempt = {
    stop,
    signal: stop.signal,
    commits: [],
    trace: [],
    onTrace: ({ way, text }) => attempt.trace.push(`${way}: ${text}`),
    async commit(ticket) {
      attempt.commits.push(ticket);
      await onCommit?.(ticket);
    },
  };
  return attempt;
}

/** The fingerprint of each page, as libtiff decodes it. */
export function pagesByLibtiff(tiff: Uint8Array) {
  const folder = scratchFolder();
  const [whole, one] = [join(folder, 'whole.tif'), join(folder, 'one.tif')];
  writeFileSync(whole, tiff);
  const directories = String(Buffer.from(run('tiffinfo', [whole]))).match(/TIFF Directory at/g) ?? [];
  return directories.map((_, page) => {
    run('tiffcp', ['-c', 'none', `${whole},${page}`, one]);
    return fingerprint(parseNetpbm(run('tifftopnm', [one])));
  });
}

/** Notes each host that is asked for, but reaches only 127.0.0.1. */
export function loopbackNetwork(changes = {}) {
  const hosts = [];
  const connect = (host, port) => {
    hosts.push(host);
    return NETWORK.connect('127.0.0.1', port);
  };
  return { ...NETWORK, connect, hosts, ...changes };
}

/** A bare server on 127.0.0.1, until the test ends. Gives its port. */
export async function listen(onSocket) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => undefined));
    onSocket(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    sockets.forEach((socket) => socket.destroy());
    server.close();
  });
  return server.address().port;
}
