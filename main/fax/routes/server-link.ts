import { connect, type Socket } from 'node:net';
import { HuefaxError, type ErrorCode } from '../../../codec/errors.ts';
import { asHuefaxError } from '../../engine/failure.ts';
import { systemCodeOf } from '../../files/io-error.ts';
import type { TraceLine } from '../t30/call.ts';
import { oneLine } from '../trace.ts';
import type { Outcome, RouteCall } from './route.ts';

/** What the routes that hand a file to a server ask of the network. Tests replace parts of it. */
export interface Network {
  readonly connect: (host: string, port: number) => Socket;
  /** Judges the address that was reached, since a name may stand for any. */
  readonly isLoopback: (address: string) => boolean;
  /** How long a server may stay silent, in milliseconds. */
  readonly patience: number;
}

export const NETWORK: Network = {
  connect: (host, port) => connect({ host, port, noDelay: true }),
  isLoopback: (address) => /^(?:(?:::ffff:)?127(?:\.\d+){3}|::1)$/.test(address),
  patience: 60_000,
};

export class ServerFault extends HuefaxError {
  /** As in `Outcome`. */
  readonly passing: boolean;

  constructor(message: string, passing: boolean, code: ErrorCode = 'io') {
    super(code, message);
    this.passing = passing;
  }
}

export const stopped = (): HuefaxError => new HuefaxError('cancelled', 'cancelled before the server took it');

/** Only for an attempt that is known to have sent nothing. */
export function unsent(error: unknown): Outcome {
  const { code, message } = asHuefaxError(error);
  if (code === 'cancelled') return { state: 'cancelled', confirmed: 0, message };
  return { state: 'failed', confirmed: 0, passing: error instanceof ServerFault && error.passing, message };
}

/** A server may quote the command that it refuses. */
export function withoutSecrets(text: string, secrets: readonly string[]): string {
  return secrets.reduce((rest, secret) => (secret === '' ? rest : rest.replaceAll(secret, '(hidden)')), text);
}

export type Trace = (way: TraceLine['way'], text: string) => void;

export function startTrace({ onTrace }: RouteCall): Trace {
  const start = performance.now();
  return (way, text) => onTrace?.({ seconds: Math.round(performance.now() - start) / 1000, way, text: oneLine(text) });
}

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ECONNREFUSED: 'it refused the connection; check the port, and that the server is running',
  ENOTFOUND: 'its name is not known; check the spelling and the network',
  EAI_AGAIN: 'its name could not be looked up; check the network',
  ETIMEDOUT: 'it did not answer; check its address and the network',
  EHOSTUNREACH: 'there is no route to it; check the network',
  ENETUNREACH: 'there is no route to it; check the network',
};

/** `server` is for messages: "the mail server example.com:587". The socket's later errors are the caller's to hear. */
export function openSocket(
  server: string,
  { host, port }: { readonly host: string; readonly port: number },
  network: Network,
  signal: AbortSignal | undefined,
): Promise<Socket> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw stopped();
    const socket = network.connect(bareHost(host), port);
    const settle = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      socket.off('error', onError).on('error', () => undefined);
    };
    const giveUp = (error: HuefaxError): void => {
      settle();
      socket.destroy();
      reject(error);
    };
    // Even an unknown name passes: it is what a computer says while it is off the network.
    const fail = (code: string): void =>
      giveUp(new ServerFault(`${server} cannot be reached: ${CAUSES[code] ?? code}`, true));
    const onError = (error: Error): void => fail(systemCodeOf(error) ?? error.message);
    const cancel = (): void => giveUp(stopped());
    const timer = setTimeout(() => fail('ETIMEDOUT'), network.patience);
    signal?.addEventListener('abort', cancel);
    socket.on('error', onError).once('connect', () => {
      settle();
      resolve(socket);
    });
  });
}

/** A URL puts an IPv6 address in brackets. */
export const bareHost = (host: string): string => host.trim().replace(/^\[(.*)\]$/, '$1');
