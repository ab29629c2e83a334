import { isIPv6 } from 'node:net';

/** Not a `URL`, which cannot hold the zone of a link-local IPv6 address. */
export interface Address {
  readonly secure: boolean;
  /** An IPv6 address has no brackets, and may end in `%zone`. */
  readonly host: string;
  readonly port: number;
  /** Escaped, with no slash at its end: the root is empty. */
  readonly path: string;
}

const USUAL_PATH = '/eSCL';
const PARTS = /^(?:(https?):\/\/)?(\[[^\]]+\]|[^:/?#@[\]\\]+)(?::(\d{1,5}))?(\/[^?#]*)?(?:[?#].*)?$/i;
/** After the standard two: HP's port and Kyocera's. */
const USUAL_PORTS = [443, 80, 8080, 9095];
const SECURE_PORTS = [443, 8443, 9096];

const defaultPort = (secure: boolean): number => (secure ? 443 : 80);
const bracketed = (host: string): string => (host.includes(':') ? `[${host}]` : host);

export function cleanPath(path: string): string {
  const url = new URL('http://scanner');
  url.pathname = path;
  return url.pathname.replace(/\/+/g, '/').replace(/\/$/, '');
}

function cleanHost(host: string): string | undefined {
  if (host.startsWith('[')) {
    const bare = host.slice(1, -1).replace(/%25(?=.)/, '%');
    return isIPv6(bare) ? bare : undefined;
  }
  try {
    const { hostname } = new URL(`http://${host}`);
    // A URL reads "192.168.1" as 192.168.0.1 and "010" as 8, which would be somebody else's device.
    return /^[\d.]+$/.test(hostname) && hostname !== host ? undefined : hostname;
  } catch {
    return undefined;
  }
}

interface Parts {
  readonly secure: boolean | undefined;
  readonly host: string;
  readonly port: number | undefined;
  readonly path: string;
}

function partsOf(text: string): Parts | undefined {
  const match = PARTS.exec(isIPv6(text) ? `[${text}]` : text);
  if (!match) return undefined;
  const [scheme, portText] = [match.at(1), match.at(3)];
  const host = cleanHost(match[2]);
  const port = portText === undefined ? undefined : Number(portText);
  if (host === undefined || port === 0 || (port ?? 0) > 0xffff) return undefined;
  const secure = scheme === undefined ? undefined : scheme.toLowerCase() === 'https';
  return { secure, host, port, path: cleanPath(match.at(4) ?? '') };
}

export function parseAddress(url: string): Address | undefined {
  const parts = partsOf(url);
  if (parts?.secure === undefined) return undefined;
  return { ...parts, secure: parts.secure, port: parts.port ?? defaultPort(parts.secure) };
}

function withPort(host: string, { secure, port }: Address, always: boolean): string {
  return bracketed(host) + (always || port !== defaultPort(secure) ? `:${port}` : '');
}

export function formatAddress(address: Address): string {
  const authority = withPort(address.host.replace('%', '%25'), address, false);
  return `${address.secure ? 'https' : 'http'}://${authority}${address.path}`;
}

/** A zone means nothing to the device (RFC 6874, 4). */
export function hostHeader(address: Address, alwaysWithPort: boolean): string {
  return withPort(address.host.replace(/%.*/, ''), address, alwaysWithPort);
}

function pathsFor(path: string): string[] {
  const escl = /^(.*?\/escl)(\/|$)/i.exec(path)?.[1];
  if (escl !== undefined) return [escl, escl.replace(/escl$/i, 'eSCL')];
  // Any other path is either a base of the device's own, or the web page that the address was copied from.
  return path === '' ? [USUAL_PATH] : [path.replace(/\/Scanner(Capabilities|Status)$/, ''), USUAL_PATH];
}

function listenersFor({ secure, port }: Parts): { secure: boolean; port: number }[] {
  if (secure !== undefined) return [{ secure, port: port ?? defaultPort(secure) }];
  if (port === undefined) return USUAL_PORTS.map((usual) => ({ secure: SECURE_PORTS.includes(usual), port: usual }));
  const likelySecure = SECURE_PORTS.includes(port);
  return [likelySecure, !likelySecure].map((each) => ({ secure: each, port }));
}

/** The base URLs worth trying, best first, for an address as a person types it. None where it is no address. */
export function esclUrlsFor(typed: string): string[] {
  const parts = partsOf(typed.trim().replace(/^escl:(?!\d+(\/|$))/i, ''));
  if (!parts) return [];
  const urls = listenersFor(parts).flatMap((listener) =>
    pathsFor(parts.path).map((path) => formatAddress({ ...listener, host: parts.host, path })),
  );
  return [...new Set(urls)];
}

/** The path of a job. Devices put wrong and malformed hosts in `Location`, so its host is never used. */
export function jobPathFrom(location: string, basePath: string): string | undefined {
  const path = location
    .trim()
    .replace(/^([a-z]+:)?\/\/[^/]*/i, '')
    .replace(/[?#].*/, '');
  if (cleanPath(path) === '') return undefined;
  if (path.startsWith('/') || (basePath !== '' && `/${path}`.startsWith(`${basePath}/`))) return cleanPath(path);
  return cleanPath(`${basePath}/ScanJobs/${path.replace(/^(\.\/)?ScanJobs\//, '')}`);
}

/** Where a redirect leads, provided that is the same listener or the same host's HTTPS. */
export function redirected(from: Address, location: string): Address | undefined {
  if (/^\/(?!\/)/.test(location)) return { ...from, path: cleanPath(location.replace(/[?#].*/, '')) };
  const to = parseAddress(location);
  if (to?.host.toLowerCase() !== from.host.replace(/%.*/, '').toLowerCase()) return undefined;
  const allowed = to.secure === from.secure ? to.port === from.port : to.secure;
  return allowed ? { ...to, host: from.host } : undefined;
}
