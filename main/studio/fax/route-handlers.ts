import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import { findModems } from '../../../native/modem/find.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import { parseFaxNumber } from '../../fax/numbers.ts';
import { BUILT_IN_ROUTES, STATION_ID, type SavedRoute } from '../../fax/routes/saved.ts';
import type { RouteSettings } from '../../fax/routes/settings.ts';
import type { RoutesView, RouteView } from '../../ipc/fax.ts';
import type { FaxHandlers } from './handlers.ts';
import type { FaxParts } from './office.ts';

type RouteHandlers = Pick<
  FaxHandlers,
  'faxRoutes' | 'findModems' | 'hasKeyStore' | 'testRoute' | 'saveRoute' | 'removeRoute' | 'setFaxSender'
>;

async function isPort(path: string): Promise<boolean> {
  // On Windows even looking at a path could reach another machine.
  if (process.platform === 'win32') return /^COM[1-9]\d{0,2}$/i.test(path);
  return isAbsolute(path) && (await stat(path).catch(() => undefined))?.isCharacterDevice() === true;
}

/** The renderer may not name a file, nor learn from the refusal whether one exists. */
async function checkPort(desk: FaxDesk, route: RouteSettings): Promise<void> {
  if (route.kind !== 'modem' || (await isPort(route.path))) return;
  const saved = (await desk.routes.read()).routes.flatMap(({ settings }) =>
    settings.kind === 'modem' ? settings : [],
  );
  if ([...saved, ...(await findModems()).modems].some(({ path }) => path === route.path)) return;
  throw new HuefaxError('usage', 'there is no modem at that port; plug it in, and choose it from the list');
}

/** A number as people write it, cut down to what a fax machine can show. */
function stationIdOf(typed: string): string {
  if (STATION_ID.test(typed.trim())) return typed.trim();
  const [number] = parseFaxNumber(typed).display.split(' ext. ');
  const spaced = number.replace(/[^\d+]+/g, ' ').trim();
  const stationId = [spaced, spaced.replaceAll(' ', '')].find((text) => STATION_ID.test(text));
  if (stationId === undefined) throw new HuefaxError('usage', 'a fax machine shows at most 20 digits of a number');
  return stationId;
}

export function routeHandlers({ desk, host, clerk, answerers }: FaxParts): RouteHandlers {
  async function viewOf(route: SavedRoute): Promise<RouteView> {
    const { settings, password } = route;
    const needsOne = settings.kind === 'mail' && Boolean(settings.user) && password === 'none';
    return { ...route, lacksPassword: needsOne || (await desk.lacksPassword(settings)) };
  }

  async function faxRoutes(): Promise<RoutesView> {
    const { sender, routes, lastUsed } = await desk.routes.read();
    const all = [...routes, ...BUILT_IN_ROUTES.map((route) => ({ ...route, password: 'none' as const }))];
    const usual = routes.find(({ name }) => name === lastUsed) ?? all[0];
    return { sender, routes: await Promise.all(all.map(viewOf)), usual: usual.name };
  }

  async function after(change: Promise<void>): Promise<RoutesView> {
    await change;
    clerk.nudge();
    return faxRoutes();
  }

  return {
    faxRoutes,
    findModems: () => findModems(),
    hasKeyStore: () => host.vault?.seal('probe') !== undefined,
    async testRoute({ settings, password }, { signal }) {
      await checkPort(desk, settings);
      const test = (): Promise<string> => desk.testRoute(settings, password, { signal });
      return settings.kind === 'modem' ? answerers.lend(settings.path, test) : test();
    },
    async saveRoute(change) {
      if (change.settings.kind === 'test') throw new HuefaxError('usage', 'the test line is built in');
      await checkPort(desk, change.settings);
      return after(desk.routes.save(change));
    },
    removeRoute: ({ name }) => after(desk.routes.remove(name)),
    setFaxSender: ({ name, number }) =>
      after(desk.routes.setSender({ name: name.trim(), stationId: stationIdOf(number) })),
  };
}
