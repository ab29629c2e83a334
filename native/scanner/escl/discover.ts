import type { Socket } from 'node:dgram';
import { networkInterfaces } from 'node:os';
import type { Options } from 'multicast-dns';
import type { ScannerSearch } from '../scanner.ts';
import { Announcements } from './announcements.ts';
import { codeOf } from './http.ts';
import { pause } from './waits.ts';

export interface DiscoveryOptions {
  readonly signal?: AbortSignal;
  /** How long to listen. */
  readonly milliseconds?: number;
  /** Stands in for the multicast sockets. */
  readonly transport?: Socket;
}

/** Packets get lost, and the later rounds also ask for what the earlier answers left out. */
const ROUNDS = 4;
const QUESTIONS_A_PACKET = 12;
const NOTHING: ScannerSearch = { scanners: [], problems: [] };

const cannotLook = (why: string): ScannerSearch => ({
  scanners: [],
  problems: [`Network scanners could not be looked for: ${why}. A scanner's address can still be typed in.`],
});

/** A socket for each network: one alone asks only along the default route, which may be a VPN. */
function everyNetwork(): Options[] {
  return Object.values(networkInterfaces())
    .map((addresses) => addresses?.find(({ family, internal }) => family === 'IPv4' && !internal))
    .flatMap((found) => (found ? [{ interface: found.address, bind: '0.0.0.0' }] : []));
}

/** Asks by multicast DNS. Cancelled, it gives what it has found so far. */
export async function discoverEscl(options: DiscoveryOptions = {}): Promise<ScannerSearch> {
  const { signal, milliseconds = 2500, transport } = options;
  if (signal?.aborted) return NOTHING;
  const networks = transport ? [{ socket: transport }] : everyNetwork();
  if (networks.length === 0) return cannotLook('this computer is not on a network');

  const { default: multicastDns } = await import('multicast-dns');
  const heard = new Announcements();
  const links = networks.map((network) => multicastDns(network));
  const failures = new Map<unknown, Error>();
  for (const link of links) {
    link.on('error', (error: Error) => failures.set(link, error));
    link.on('response', ({ answers, additionals }, { address }) => {
      for (const record of [...answers, ...additionals]) heard.add(record, address);
    });
  }
  for (let round = 0; round < ROUNDS && !signal?.aborted; round++) {
    const questions = heard.questions();
    while (questions.length > 0) {
      const packet = questions.splice(0, QUESTIONS_A_PACKET);
      for (const link of links) link.query({ questions: packet }, (error) => error && failures.set(link, error));
    }
    await pause(milliseconds / ROUNDS, signal).catch(() => undefined);
  }
  for (const link of links) link.destroy();

  const scanners = heard.scanners();
  if (scanners.length > 0 || failures.size < links.length) return { scanners, problems: [] };
  const [failure] = failures.values();
  return cannotLook(`multicast DNS is blocked or in use (${codeOf(failure) || failure.message})`);
}
