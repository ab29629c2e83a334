import { join } from 'node:path';
import { z } from 'zod';
import { HuefaxError } from '../../../codec/errors.ts';
import { jsonStore, type JsonStore } from '../../store/json-store.ts';
import { accountOf, routeSchema, type RouteSettings } from './settings.ts';

/** The system's key store. Each gives nothing where it cannot do the work. */
export interface Vault {
  seal(password: string): string | undefined;
  unseal(sealed: string): string | undefined;
}

/** T.30 5.3.6.2.4: up to 20 digits, plus signs and spaces. */
export const STATION_ID = /^[0-9+ ]{0,20}$/;

export const senderSchema = z.object({ name: z.string().max(200), stationId: z.string().regex(STATION_ID) });
export const routeNameSchema = z.string().trim().min(1).max(100);

const fileSchema = z.object({
  sender: senderSchema,
  routes: z.array(z.object({ name: routeNameSchema, settings: routeSchema, sealedPassword: z.string().optional() })),
  /** The name of the route that was used last. */
  lastUsed: z.string().optional(),
});

type RoutesFile = z.infer<typeof fileSchema>;
export type Sender = z.infer<typeof senderSchema>;

export interface NamedRoute {
  readonly name: string;
  readonly settings: RouteSettings;
}

export interface SavedRoute extends NamedRoute {
  /** `for-now`: no key store could keep it, so it lasts until Huefax closes. */
  readonly password: 'none' | 'saved' | 'for-now';
}

export interface RouteBook {
  readonly sender: Sender;
  readonly routes: readonly SavedRoute[];
  readonly lastUsed: string | undefined;
}

export interface RouteChange extends NamedRoute {
  /** The name that it had, where it is not new. */
  readonly replaces?: string;
  /** Absent keeps the old one, unless the server or the user has changed. Empty forgets it. */
  readonly password?: string;
}

/** Always on offer, and never stored. */
export const BUILT_IN_ROUTES: readonly NamedRoute[] = [
  { name: 'test', settings: { kind: 'test', machine: 'colour' } },
  { name: 'test:bw', settings: { kind: 'test', machine: 'bw' } },
];

const LOOKS_LIKE_ADDRESS = /^(test$|(test|modem|hylafax|smtps?):)/i;
const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The routes that a person has set up, and who they say that they are. */
export class SavedRoutes {
  readonly #store: JsonStore<RoutesFile>;
  readonly #vault: Vault | undefined;
  /** By account. */
  readonly #forNow = new Map<string, string>();

  constructor(home: string, vault?: Vault) {
    const empty = { sender: { name: '', stationId: '' }, routes: [] };
    this.#store = jsonStore(join(home, 'routes.json'), {
      name: 'the list of routes',
      version: 1,
      schema: fileSchema,
      empty,
    });
    this.#vault = vault;
  }

  async read(): Promise<RouteBook> {
    const { sender, routes, lastUsed } = await this.#store.read();
    const shown = routes.map(({ name, settings, sealedPassword }): SavedRoute => {
      const unsealed = this.#forNow.has(accountOf(settings) ?? '') ? 'for-now' : 'none';
      return { name, settings, password: sealedPassword === undefined ? unsealed : 'saved' };
    });
    return { sender, routes: shown, lastUsed };
  }

  async find(name: string): Promise<NamedRoute | undefined> {
    const isNamed = (route: NamedRoute): boolean => sameName(route.name, name);
    return BUILT_IN_ROUTES.find(isNamed) ?? (await this.read()).routes.find(isNamed);
  }

  /** Only ever for the server and user that it was given for. */
  async passwordFor(settings: RouteSettings): Promise<string | undefined> {
    const account = accountOf(settings);
    if (account === undefined) return undefined;
    const sealed = await this.#sealedFor(account);
    return this.#forNow.get(account) ?? (sealed === undefined ? undefined : this.#vault?.unseal(sealed));
  }

  /** Whether the person gave one, though this process may be unable to unlock it. */
  async hasPassword(settings: RouteSettings): Promise<boolean> {
    const account = accountOf(settings);
    return account !== undefined && (this.#forNow.has(account) || (await this.#sealedFor(account)) !== undefined);
  }

  async save({ name, settings, replaces, password }: RouteChange): Promise<void> {
    if (LOOKS_LIKE_ADDRESS.test(name))
      throw new HuefaxError('usage', `a route cannot be called "${name}"; choose another name`);
    const account = accountOf(settings);
    if (password && account === undefined) throw new HuefaxError('usage', 'a password needs a user name');
    const sealed = password ? this.#vault?.seal(password) : undefined;
    await this.#store.update((file) => {
      const old = file.routes.find((route) => replaces !== undefined && sameName(route.name, replaces));
      if (file.routes.some((route) => route !== old && sameName(route.name, name))) {
        throw new HuefaxError('usage', `there is already a route called "${name}"`);
      }
      const keepsPassword = password === undefined && old && accountOf(old.settings) === account;
      const route = { name, settings, sealedPassword: keepsPassword ? old.sealedPassword : sealed };
      const routes = old ? file.routes.map((other) => (other === old ? route : other)) : [...file.routes, route];
      return { ...file, routes, lastUsed: old && file.lastUsed === old.name ? name : file.lastUsed };
    });
    if (account === undefined || password === undefined) return;
    if (password && sealed === undefined) this.#forNow.set(account, password);
    else this.#forNow.delete(account);
  }

  async remove(name: string): Promise<void> {
    await this.#store.update((file) => {
      const routes = file.routes.filter((route) => !sameName(route.name, name));
      if (routes.length === file.routes.length) throw new HuefaxError('usage', `there is no route called "${name}"`);
      return { ...file, routes };
    });
  }

  async setSender(sender: Sender): Promise<void> {
    await this.#store.update((file) => ({ ...file, sender }));
  }

  async noteUsed(name: string): Promise<void> {
    await this.#store.update((file) => (file.lastUsed === name ? file : { ...file, lastUsed: name }));
  }

  async #sealedFor(account: string): Promise<string | undefined> {
    const { routes } = await this.#store.read();
    return routes.find((route) => route.sealedPassword && accountOf(route.settings) === account)?.sealedPassword;
  }
}
