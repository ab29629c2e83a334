import { userInfo } from 'node:os';
import { HuefaxError } from '../../../codec/errors.ts';
import { routeSchema, type RouteSettings } from './settings.ts';

const FORMS = 'test, modem:PATH, hylafax://USER@HOST:PORT or smtp://HOST:PORT?from=ADDRESS&gateway=DOMAIN';
const PORTS = { hylafax: 4559, smtp: 587, smtps: 465 } as const;

function refuse(message: string): never {
  throw new HuefaxError('usage', message);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Not `URLSearchParams`, which would read the plus of an address or a prefix as a space. */
function parametersOf(query: string, known: readonly string[]): Partial<Record<string, string>> {
  const pairs = query.split('&').filter((pair) => pair !== '');
  return Object.fromEntries(
    pairs.map((pair) => {
      const [name, ...value] = pair.split('=').map(decoded);
      if (!known.includes(name)) refuse(`a route of this kind has no "${name}"; it takes ${known.join(', ')}`);
      return [name, value.join('=')];
    }),
  );
}

function switchOf(name: string, value: string | undefined): boolean | undefined {
  if (value === undefined) return undefined;
  if (/^(|yes|on|true|1)$/i.test(value)) return true;
  return /^(no|off|false|0)$/i.test(value) ? false : refuse(`the route's ${name} is yes or no`);
}

function modemAt(address: string): unknown {
  const [path, query = ''] = address.split(/\?(?!\\)(.*)/s);
  const given = parametersOf(query, ['prefix', 'international', 'pulse', 'blind', 'ecm', 'rate', 'answer']);
  const switches = ['pulse', 'blind', 'ecm', 'answer'].map((name) => [name, switchOf(name, given[name])] as const);
  return {
    kind: 'modem',
    path,
    prefix: given.prefix,
    internationalPrefix: given.international,
    highestBitRate: given.rate === undefined ? undefined : Number(given.rate),
    ...Object.fromEntries(switches),
  };
}

function serverAt(scheme: keyof typeof PORTS, address: string): unknown {
  let url: URL;
  try {
    // A dialling prefix may hold a hash.
    url = new URL(address.replaceAll('#', '%23'));
  } catch {
    return refuse(`the route's address cannot be read; use ${FORMS}`);
  }
  if (url.password) refuse('a password in a route would show in lists of processes; put it in HUEFAX_ROUTE_PASSWORD');
  const host = decoded(url.hostname).replace(/^\[|\]$/g, '');
  const server = { host, port: url.port ? Number(url.port) : PORTS[scheme] };
  const query = url.search.slice(1);
  if (scheme === 'hylafax') {
    const user = decoded(url.username) || userInfo().username;
    return { kind: 'hylafax', ...server, user, ...parametersOf(query, ['prefix']) };
  }
  const { from, gateway, user, attachment = 'tiff' } = parametersOf(query, ['from', 'gateway', 'user', 'attachment']);
  if (!from || !gateway) refuse('an e-mail route needs ?from=ADDRESS&gateway=DOMAIN');
  return {
    kind: 'mail',
    ...server,
    security: scheme === 'smtps' ? 'tls' : 'starttls',
    user: user ?? (decoded(url.username) || undefined),
    from,
    template: gateway.includes('@') ? gateway : `{number}@${gateway}`,
    attachment,
  };
}

/** A route as the command line spells it out. */
export function parseRouteAddress(address: string): RouteSettings {
  const scheme = /^(modem|hylafax|smtps?):/i.exec(address)?.[1].toLowerCase();
  if (scheme === undefined) refuse(`there is no such route; use a saved route's name, ${FORMS}`);
  const fields =
    scheme === 'modem' ? modemAt(address.slice('modem:'.length)) : serverAt(scheme as keyof typeof PORTS, address);
  const { data, error } = routeSchema.safeParse(fields);
  return data ?? refuse(`the route's ${error.issues[0].path.join(' ')} is missing or wrong; use ${FORMS}`);
}
