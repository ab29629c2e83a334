import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { ScanError } from '../scanner.ts';
import type { Address } from './address.ts';
import { cancelled, onAbort } from './waits.ts';

export interface HttpRequest {
  readonly method: 'GET' | 'POST' | 'DELETE';
  readonly to: Address;
  readonly hostHeader: string;
  readonly xml?: string;
  readonly mostBytes: number;
  readonly silenceMs: number;
  readonly totalMs: number;
  readonly signal?: AbortSignal;
  /** For each piece of a 200 answer, with the share read where its length is stated. */
  readonly onData?: (share: number | undefined) => void;
}

export interface HttpAnswer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** What carries eSCL: the network, or a USB device's bulk endpoints. It fails only with a `ScanError`. */
export interface HttpTransport {
  exchange(request: HttpRequest): Promise<HttpAnswer>;
  /** Lets go of whatever it holds. A later exchange takes it again. */
  release(): Promise<void>;
}

export const codeOf = (error: unknown): string =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';

export const statesItsLength = (headers: IncomingHttpHeaders): boolean =>
  headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;

const notHttp = (): ScanError =>
  new ScanError('failed', 'its answer is not HTTP; check the address, and whether it should start with https');

function streamFault(error: unknown): ScanError {
  if (error instanceof ScanError) return error;
  if (codeOf(error).startsWith('HPE_')) return notHttp();
  return new ScanError('unplugged', 'the connection dropped; check that the scanner is on and connected');
}

/** One request and its whole answer, by Node's own client over any stream. The stream is destroyed afterwards. */
export function exchangeOver(stream: Duplex, request: HttpRequest): Promise<HttpAnswer> {
  return new Promise((resolve, reject) => {
    const outgoing = httpRequest({
      createConnection: () => stream,
      method: request.method,
      path: request.to.path || '/',
      setHost: false,
      headers: { Host: request.hostHeader, 'User-Agent': 'Huefax', Accept: '*/*' },
      // Firmware bends HTTP's syntax. That is a danger only to a connection that others share.
      insecureHTTPParser: true,
    });
    const timedOut = (): void =>
      settle(new ScanError('unplugged', 'it stopped answering; check that the scanner is on and connected'));
    const silence = setTimeout(timedOut, request.silenceMs);
    const total = setTimeout(timedOut, request.totalMs);
    let forgetSignal = (): void => undefined;

    function settle(outcome: HttpAnswer | ScanError): void {
      clearTimeout(silence);
      clearTimeout(total);
      forgetSignal();
      stream.destroy();
      if (outcome instanceof ScanError) reject(outcome);
      else resolve(outcome);
    }

    function read(incoming: IncomingMessage): void {
      const { statusCode: status = 0, headers } = incoming;
      const stated = Number(headers['content-length']);
      const pieces: Buffer[] = [];
      let length = 0;
      const finish = (): void => settle({ status, headers, body: Buffer.concat(pieces) });
      const tooLarge = (): void =>
        settle(new ScanError('failed', `its answer is larger than ${request.mostBytes / 2 ** 20} MiB`));
      incoming.on('error', (error) => settle(streamFault(error)));
      if (stated > request.mostBytes) {
        tooLarge();
        return;
      }
      // Only closing would end such a body, USB has no closing, and nothing in it is needed.
      if (!statesItsLength(headers) && (status !== 200 || request.method !== 'GET')) {
        finish();
        return;
      }
      incoming.on('end', finish);
      incoming.on('data', (piece: Buffer) => {
        length += piece.length;
        if (length > request.mostBytes) {
          tooLarge();
          return;
        }
        pieces.push(piece);
        silence.refresh();
        if (status === 200) request.onData?.(stated > 0 ? length / stated : undefined);
      });
    }

    outgoing.on('response', read);
    outgoing.on('upgrade', () => settle(notHttp()));
    outgoing.on('error', (error) => settle(streamFault(error)));
    // A USB interface cannot be closed, so the device must not be asked to.
    outgoing.removeHeader('Connection');
    if (request.xml !== undefined) {
      outgoing.setHeader('Content-Type', 'text/xml');
      outgoing.setHeader('Content-Length', Buffer.byteLength(request.xml));
    }
    outgoing.end(request.xml);
    forgetSignal = onAbort(request.signal, () => settle(cancelled()));
  });
}
