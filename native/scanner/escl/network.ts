import { constants } from 'node:crypto';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls, TLSSocket } from 'node:tls';
import { ScanError } from '../scanner.ts';
import type { Address } from './address.ts';
import { codeOf, exchangeOver, type HttpTransport } from './http.ts';
import { cancelled, onAbort, throwIfCancelled } from './waits.ts';

/** A page may be minutes in coming. Probes tell a slow scanner from a pulled cable sooner. */
const KEEP_ALIVE_MS = 5_000;

const digitsOf = (fingerprint: string): string => fingerprint.replace(/[\s:]/g, '').toLowerCase();

function distrust(socket: TLSSocket, trusted: string | undefined): ScanError | undefined {
  if (socket.authorized) return undefined;
  const fingerprint = socket.getPeerX509Certificate()?.fingerprint256;
  if (fingerprint === undefined) return new ScanError('failed', 'it showed no certificate');
  if (trusted !== undefined && digitsOf(trusted) === digitsOf(fingerprint)) return undefined;
  const message =
    trusted === undefined
      ? "its certificate is not signed by a known authority; trust it if the fingerprint is the scanner's own"
      : 'its certificate has changed since it was trusted; trust the new one only if the scanner was reset or replaced';
  return new ScanError('untrusted', message, fingerprint);
}

function connectionFault(code: string, { host, port }: Address): ScanError {
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return new ScanError('not-found', `the name ${host} is not known on this network; try the scanner's IP address`);
  }
  if (code === 'ECONNREFUSED') {
    return new ScanError(
      'not-found',
      `nothing listens on port ${port} of ${host}; check the address, and that AirScan (eSCL) is switched on in the scanner`,
    );
  }
  if (/^(ERR_SSL|ERR_TLS|EPROTO$|ECONNRESET$)/.test(code)) {
    return new ScanError('failed', 'no secure connection could be agreed; try its address with http:// in front');
  }
  return new ScanError('not-found', `${host} does not answer; check that the scanner is on and on this network`);
}

function dial({ secure, host, port }: Address): Socket {
  if (!secure) return connectTcp({ host, port });
  return connectTls({
    host,
    port,
    servername: isIP(host) ? undefined : host,
    // `distrust` judges the certificate, before a byte is sent.
    rejectUnauthorized: false,
    // Firmware that predates RFC 5746 could otherwise be reached only with no encryption at all.
    secureOptions: constants.SSL_OP_LEGACY_SERVER_CONNECT,
  });
}

/** A new connection for each request: scanners drop idle ones without a word. */
export function networkTransport(connectMs: number, trustedFingerprint?: string): HttpTransport {
  function connect(to: Address, signal: AbortSignal | undefined): Promise<Socket> {
    return new Promise((resolve, reject) => {
      const socket = dial(to);
      const timer = setTimeout(() => settle(connectionFault('ETIMEDOUT', to)), connectMs);
      const forgetSignal = onAbort(signal, () => settle(cancelled()));
      function settle(fault: ScanError | undefined): void {
        clearTimeout(timer);
        forgetSignal();
        if (!fault) {
          resolve(socket.setKeepAlive(true, KEEP_ALIVE_MS));
          return;
        }
        socket.destroy();
        reject(fault);
      }
      socket.on('error', (error) => settle(connectionFault(codeOf(error), to)));
      if (socket instanceof TLSSocket) socket.once('secureConnect', () => settle(distrust(socket, trustedFingerprint)));
      else socket.once('connect', () => settle(undefined));
    });
  }

  return {
    async exchange(request) {
      throwIfCancelled(request.signal);
      return exchangeOver(await connect(request.to, request.signal), request);
    },
    release: () => Promise.resolve(),
  };
}
