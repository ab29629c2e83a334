import { HuefaxError } from '../../../codec/errors.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import { parseRouteAddress } from '../../fax/routes/address.ts';
import { BUILT_IN_ROUTES } from '../../fax/routes/saved.ts';
import { routeLabel } from '../../fax/routes/settings.ts';
import { printJson, printLine } from '../output.ts';
import { requirePassword, withDesk } from './session.ts';

interface Told {
  readonly json: unknown;
  readonly lines: readonly string[];
}

async function list(desk: FaxDesk): Promise<Told> {
  const all = [...(await desk.routes.read()).routes, ...BUILT_IN_ROUTES];
  return {
    json: all.map(({ name, settings }) => ({ name, ...settings })),
    lines: all.map(({ name, settings }) => `${name}: ${routeLabel(settings)}`),
  };
}

const ACTIONS = {
  list,
  async add(desk, [name, address]) {
    await desk.routes.save({ name: name.trim(), settings: parseRouteAddress(address) });
    return list(desk);
  },
  async remove(desk, [name]) {
    await desk.routes.remove(name);
    return list(desk);
  },
  async test(desk, [via], signal) {
    const { route } = await desk.choose(via);
    await requirePassword(desk, route);
    const message = await desk.testRoute(route, undefined, { signal }).catch((error: unknown) => {
      // The code `password` stands for a PDF's.
      if (!(error instanceof HuefaxError) || error.code !== 'password') throw error;
      throw new HuefaxError('io', `${error.message}; it comes from HUEFAX_ROUTE_PASSWORD`);
    });
    return { json: { message }, lines: [message] };
  },
} satisfies Record<string, (desk: FaxDesk, operands: readonly string[], signal: AbortSignal) => Promise<Told>>;

export function routes(
  name: keyof typeof ACTIONS,
  operands: readonly string[],
  flags: { json?: boolean },
): Promise<void> {
  return withDesk(async (desk, signal) => {
    const { json, lines } = await ACTIONS[name](desk, operands, signal);
    if (flags.json) printJson(json);
    else lines.forEach(printLine);
  });
}
