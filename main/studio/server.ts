import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import type { Handlers, LoopbackLine } from '../ipc/contract.ts';
import { dispatch } from '../ipc/dispatch.ts';
import { readAsset, SECURITY_HEADERS } from './assets.ts';
import type { BrowserHost, Download } from './browser-host.ts';

/** Uploads come in pieces well under this. */
const MAX_REQUEST_BYTES = 16 * 2 ** 20;

export interface ServerParts {
  readonly handlers: Handlers;
  readonly host: BrowserHost;
  readonly rendererFolder: string;
}

export interface StudioServer {
  /** With the token: whoever has it can use the studio. */
  readonly url: string;
  close(): Promise<void>;
}

// JSON has no bytes, so they travel as { $bytes: base64 }.
function packBytes(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const held = this[key];
  if (!(held instanceof Uint8Array)) return value;
  return { $bytes: Buffer.from(held.buffer, held.byteOffset, held.length).toString('base64') };
}

function unpackBytes(_: string, value: unknown): unknown {
  const packed = typeof value === 'object' && value !== null && '$bytes' in value ? value.$bytes : undefined;
  return typeof packed === 'string' ? Buffer.from(packed, 'base64') : value;
}

class Refusal extends Error {
  readonly status: number;

  constructor(status: number, reason: string) {
    super(reason);
    this.status = status;
  }
}

function sendFailure(response: ServerResponse, error: unknown): void {
  const headers = { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' };
  if (error instanceof Refusal) response.writeHead(error.status, headers).end(`${error.message}\n`);
  else response.destroy();
}

async function sendDownload(response: ServerResponse, { name, data, bytes }: Download): Promise<void> {
  // RFC 8187: every byte may be escaped, so no name can break out of the header.
  const escaped = Buffer.from(name).toString('hex').replace(/../g, '%$&');
  response.writeHead(200, {
    ...SECURITY_HEADERS,
    'Content-Type': 'application/octet-stream',
    'Content-Length': bytes,
    'Content-Disposition': `attachment; filename*=UTF-8''${escaped}`,
  });
  if (typeof data === 'string') await pipeline(createReadStream(data), response);
  else response.end(data);
}

/** The answer is lines of JSON: progress, then the reply. Closing the connection cancels the call. */
async function answerCall(
  handlers: Handlers,
  channel: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const controller = new AbortController();
  response.once('close', () => controller.abort());
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const piece of request as AsyncIterable<Buffer>) {
    if ((length += piece.length) <= MAX_REQUEST_BYTES) pieces.push(piece);
  }
  if (length > MAX_REQUEST_BYTES) throw new Refusal(413, 'The request is too large.');
  let body: unknown;
  try {
    body = JSON.parse(Buffer.concat(pieces).toString(), unpackBytes);
  } catch {
    throw new Refusal(400, 'The request is not JSON.');
  }
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/x-ndjson' });
  const send = (line: LoopbackLine): void => {
    if (!response.writableEnded) response.write(`${JSON.stringify(line, packBytes)}\n`);
  };
  send(
    await dispatch(handlers, channel, body, {
      signal: controller.signal,
      onProgress: (progress) => send({ progress }),
    }),
  );
  response.end();
}

export async function serveStudio({ handlers, host, rendererFolder }: ServerParts): Promise<StudioServer> {
  // In the path rather than a cookie, which other servers on this machine would be sent too.
  const root = Buffer.from(`/${randomBytes(24).toString('base64url')}/`);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { url = '', method, headers } = request;
    // Host stops DNS rebinding; Origin stops other sites' pages.
    const ownHosts = ['127.0.0.1', 'localhost'].map((name) => `${name}:${request.socket.localPort ?? ''}`);
    if (headers.host === undefined || !ownHosts.includes(headers.host)) throw new Refusal(403, 'Wrong host.');
    const sameOrigin = headers.origin === undefined ? method === 'GET' : headers.origin === `http://${headers.host}`;
    if (!sameOrigin) throw new Refusal(403, 'Wrong origin.');
    const given = Buffer.from(url).subarray(0, root.length);
    if (given.length !== root.length || !timingSafeEqual(given, root)) {
      throw new Refusal(403, 'Open the whole address that Huefax printed.');
    }

    const [path] = url.slice(root.length).split('?');
    if (method === 'POST' && path.startsWith('call/'))
      return answerCall(handlers, path.slice('call/'.length), request, response);
    if (method !== 'GET') throw new Refusal(405, 'Wrong method.');
    const download = host.download(path);
    if (download) return sendDownload(response, download);
    const asset = await readAsset(rendererFolder, path);
    if (!asset) throw new Refusal(404, 'Not found.');
    response.writeHead(200, asset.headers).end(asset.data);
  }

  const server = createServer(
    (request, response) => void answer(request, response).catch((error: unknown) => sendFailure(response, error)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${root.toString()}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
