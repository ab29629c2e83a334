import type { Answer, Question } from 'dns-packet';
import type { FoundScanner } from '../scanner.ts';
import { cleanPath, formatAddress, parseAddress, type Address } from './address.ts';
import { printable } from './xml.ts';

const [PLAIN, SECURE] = ['_uscan._tcp.local', '_uscans._tcp.local'];
/** Of each kind. Far more than an office has; it bounds what a noisy network can make us keep. */
const MOST_NAMES = 1000;
const MOST_ADDRESSES = 16;

interface Service {
  readonly name: string;
  readonly label: string;
  readonly secure: boolean;
  target?: { readonly host: string; readonly port: number; readonly sender: string };
  keys?: Map<string, string>;
}

/** RFC 6763, 6.4: keys have no case. */
function keysOf(data: string | Buffer | (string | Buffer)[]): Map<string, string> {
  const pairs = [data].flat().map((entry) => /^([^=]*)=?(.*)$/s.exec(entry.toString()) ?? ['', '', '']);
  return new Map(pairs.map(([, key, value]) => [key.toLowerCase(), value]));
}

const isLoopback = (address: string): boolean => address.startsWith('127.') || address === '::1';

/** The sender is only a hint among the announced addresses: it may be a router that repeats announcements. */
function bestOf(addresses: Iterable<string>, sender: string): string | undefined {
  const rank = (address: string): number =>
    address === sender ? 0 : address.includes(':') ? 2 : address.startsWith('169.254.') ? 3 : 1;
  return [...addresses]
    .filter(
      (address) => !/^(fe[89ab].:|0\.0\.0\.0$|::$)/i.test(address) && (isLoopback(sender) || !isLoopback(address)),
    )
    .sort((a, b) => rank(a) - rank(b) || a.localeCompare(b))
    .at(0);
}

/** Gathers DNS-SD records (RFC 6763), which come in any order and over several packets. */
export class Announcements {
  readonly #services = new Map<string, Service>();
  readonly #addresses = new Map<string, Set<string>>();

  add(record: Answer, sender: string): void {
    if (record.type === 'A' || record.type === 'AAAA') {
      this.#addAddress(record.name.toLowerCase(), record.data);
      return;
    }
    if (record.type !== 'PTR' && record.type !== 'SRV' && record.type !== 'TXT') return;
    const service = this.#service(record.type === 'PTR' ? record.data : record.name);
    if (!service) return;
    // RFC 6762, 10.1: a lifetime of 0 says goodbye.
    if (record.ttl === 0) this.#services.delete(service.name.toLowerCase());
    else if (record.type === 'TXT') service.keys = keysOf(record.data);
    else if (record.type === 'SRV') {
      service.target = { host: record.data.target.toLowerCase(), port: record.data.port, sender };
    }
  }

  /** The two service types, and whatever is still missing about the services heard of. */
  questions(): Question[] {
    const questions: Question[] = [PLAIN, SECURE].map((name) => ({ name, type: 'PTR' }));
    for (const { name, target, keys } of this.#services.values()) {
      if (!keys) questions.push({ name, type: 'TXT' });
      if (!target) questions.push({ name, type: 'SRV' });
      else if (!this.#addresses.has(target.host)) {
        questions.push({ name: target.host, type: 'A' }, { name: target.host, type: 'AAAA' });
      }
    }
    return questions;
  }

  /** Each device once, by its secure service where it has one. */
  scanners(): FoundScanner[] {
    const scanners: FoundScanner[] = [];
    const seen = new Set<string>();
    for (const service of [...this.#services.values()].sort((a, b) => Number(b.secure) - Number(a.secure))) {
      const address = this.#addressOf(service);
      if (!address) continue;
      const id = `escl:${formatAddress(address)}`;
      const uuid = service.keys?.get('uuid')?.toLowerCase().replace('urn:uuid:', '') ?? '';
      const marks = [id, `name ${service.label.toLowerCase()}`];
      // A server that shares several scanners may give them all its own UUID.
      if (/[1-9a-f]/.test(uuid)) marks.push(`uuid ${uuid} ${address.path}`);
      if (!marks.some((mark) => seen.has(mark))) scanners.push({ id, name: printable(service.label), backEnd: 'escl' });
      for (const mark of marks) seen.add(mark);
    }
    return scanners.sort((a, b) => a.name.localeCompare(b.name));
  }

  #addressOf({ secure, target, keys }: Service): Address | undefined {
    if (!target) return undefined;
    const announced = this.#addresses.get(target.host);
    const host = bestOf(announced ?? [], target.sender) ?? target.host;
    // ipp-usb announces on loopback, and its devices are listed under USB.
    if (host === target.host && (!/^[\w.-]+\.local$/.test(host) || [...(announced ?? [])].some(isLoopback))) {
      return undefined;
    }
    return parseAddress(formatAddress({ secure, host, port: target.port, path: cleanPath(keys?.get('rs') ?? 'eSCL') }));
  }

  #service(name: string): Service | undefined {
    const key = name.toLowerCase();
    const type = [PLAIN, SECURE].find((each) => key.endsWith(`.${each}`));
    if (type !== undefined && !this.#services.has(key) && this.#services.size < MOST_NAMES) {
      this.#services.set(key, { name, label: name.slice(0, -type.length - 1), secure: type === SECURE });
    }
    return this.#services.get(key);
  }

  #addAddress(host: string, address: string): void {
    if (!this.#addresses.has(host) && this.#addresses.size < MOST_NAMES) this.#addresses.set(host, new Set());
    const known = this.#addresses.get(host);
    if (known && known.size < MOST_ADDRESSES) known.add(address);
  }
}
