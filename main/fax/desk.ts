import { setTimeout as sleep } from 'node:timers/promises';
import { HuefaxError } from '../../codec/errors.ts';
import type { Engine, ExportCallOptions } from '../engine/engine.ts';
import { Inbox } from './inbox/inbox.ts';
import { consignmentOf, filesOf, recipeOfFile } from './outbox/consignment.ts';
import { Dispatcher } from './outbox/dispatcher.ts';
import { enqueue, type Order, type Queued } from './outbox/enqueue.ts';
import type { Job } from './outbox/job.ts';
import { Outbox } from './outbox/outbox.ts';
import { cancel, decide, retry } from './outbox/transitions.ts';
import { reportOf } from './report/content.ts';
import { parseRouteAddress } from './routes/address.ts';
import { openRoute } from './routes/open.ts';
import type { Route, RouteCall } from './routes/route.ts';
import { SavedRoutes, type Vault } from './routes/saved.ts';
import { accountOf, type RouteSettings } from './routes/settings.ts';

export interface DeskParts {
  readonly home: string;
  readonly engine: Engine;
  readonly vault?: Vault;
  /** From the environment. It stands in for a saved one that this process cannot unlock. */
  readonly password?: string;
  /** Called when a job of this process has changed, or its call has got further. */
  readonly onChange?: () => void;
}

export interface SendRequest extends Omit<Order, 'route' | 'routeName' | 'needsPassword' | 'stationId'> {
  /** A route's name or address. */
  readonly via: string;
  /** This and `fromName` default to the saved sender's. */
  readonly stationId?: string;
}

export type ChosenRoute = Pick<Job, 'route' | 'routeName'>;

const TICK_MILLISECONDS = 250;

/** Sending and receiving, as the window and the command line both use them. */
export class FaxDesk {
  readonly engine: Engine;
  readonly outbox: Outbox;
  readonly inbox: Inbox;
  readonly routes: SavedRoutes;
  readonly dispatcher: Dispatcher;
  readonly #password: string | undefined;

  constructor({ home, engine, vault, password, onChange }: DeskParts) {
    this.engine = engine;
    this.outbox = new Outbox(home);
    this.inbox = new Inbox(home);
    this.routes = new SavedRoutes(home, vault);
    this.#password = password === '' ? undefined : password;
    this.dispatcher = new Dispatcher({
      outbox: this.outbox,
      routeFor: (job) => this.#routeFor(job),
      consignmentOf: (job) => consignmentOf(engine, this.outbox, job),
      onChange,
    });
  }

  async choose(via: string): Promise<ChosenRoute> {
    const saved = /^(modem|hylafax|smtps?):/i.test(via) ? undefined : await this.routes.find(via);
    return saved ? { route: saved.settings, routeName: saved.name } : { route: parseRouteAddress(via) };
  }

  /** Throws where the route cannot reach one of them. */
  async checkNumbers(route: RouteSettings, numbers: readonly string[]): Promise<void> {
    const opened = await openRoute(route, undefined, this);
    for (const number of numbers) opened.checkNumber(number);
  }

  /** Whether the route has a password that this process can neither unlock nor find in the environment. */
  async lacksPassword(route: RouteSettings): Promise<boolean> {
    return (await this.routes.hasPassword(route)) && (await this.#passwordFor(route)) === undefined;
  }

  /** Puts a job for each recipient on the disk. A running dispatcher sends them. */
  async queue({ via, ...request }: SendRequest, call?: ExportCallOptions): Promise<Queued> {
    const { route, routeName } = await this.choose(via);
    await this.checkNumbers(
      route,
      request.recipients.map(({ number }) => number),
    );
    const { sender } = await this.routes.read();
    const { fromName = sender.name || undefined, stationId = sender.stationId } = request;
    const order = {
      ...request,
      route,
      routeName,
      needsPassword: await this.#needsPassword(route),
      fromName,
      stationId,
    };
    return enqueue(this.engine, this.outbox, order, call);
  }

  /** Without `password` it uses the one that it has. */
  async testRoute(route: RouteSettings, password?: string, call?: RouteCall): Promise<string> {
    return (await openRoute(route, password ?? (await this.#passwordFor(route)), this)).test(call);
  }

  cancel(id: string): Promise<Job> {
    return this.outbox.change(id, cancel);
  }

  /** The person will not send an `unknown` job again. */
  decide(id: string): Promise<Job> {
    return this.outbox.change(id, decide);
  }

  /** It goes by its saved route as that now stands, since the person may have mended it. */
  async retry(id: string): Promise<Job> {
    const job = await this.outbox.record(id).read();
    const saved = job.routeName === undefined ? undefined : await this.routes.find(job.routeName);
    const route = saved?.settings.kind === job.route.kind ? saved.settings : job.route;
    const needsPassword = (route === job.route && job.needsPassword) || (await this.#needsPassword(route));
    return this.outbox.change(id, (latest) => ({ ...retry(latest, Date.now()), route, needsPassword }));
  }

  /** A PDF. */
  async report(id: string): Promise<Uint8Array> {
    const job = await this.outbox.record(id).read();
    const [report, page] = [reportOf(job), recipeOfFile(filesOf(this.outbox, job)[0], 'the first page')];
    // What became of a fax can still be told when its pages are gone.
    return this.engine.run('drawReport', { report, page }).catch((error: unknown) => {
      if (error instanceof HuefaxError) return this.engine.run('drawReport', { report, page: undefined });
      throw error;
    });
  }

  /** Moves the `wanted` jobs along until `isDone` says so of them, or the signal stops it. */
  async run(
    wanted: (job: Job) => boolean,
    isDone: (jobs: readonly Job[]) => boolean,
    signal?: AbortSignal,
  ): Promise<readonly Job[]> {
    for (;;) {
      await this.dispatcher.tick(wanted);
      const jobs = (await this.outbox.list()).items.filter(wanted).reverse();
      if (signal?.aborted === true || isDone(jobs)) return jobs;
      await sleep(TICK_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }

  async #passwordFor(route: RouteSettings): Promise<string | undefined> {
    return accountOf(route) === undefined ? undefined : ((await this.routes.passwordFor(route)) ?? this.#password);
  }

  async #needsPassword(route: RouteSettings): Promise<boolean> {
    return (await this.routes.hasPassword(route)) || (await this.#passwordFor(route)) !== undefined;
  }

  async #routeFor({ route, needsPassword }: Job): Promise<Route | undefined> {
    const password = needsPassword ? await this.#passwordFor(route) : undefined;
    return needsPassword && password === undefined ? undefined : openRoute(route, password, this);
  }
}
