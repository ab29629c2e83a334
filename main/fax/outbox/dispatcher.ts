import { HuefaxError } from '../../../codec/errors.ts';
import { asHuefaxError } from '../../engine/failure.ts';
import { ownerHasEnded, ownName } from '../../store/owner.ts';
import type { Consignment, Outcome, Route } from '../routes/route.ts';
import { lineOf, routeLabel } from '../routes/settings.ts';
import type { CallProgress, TraceLine } from '../t30/call.ts';
import { traceHeading, traceText } from '../trace.ts';
import { isUnderWay, type Job } from './job.ts';
import type { Outbox } from './outbox.ts';
import { claim, isDue, recover, settle, showLife } from './transitions.ts';

export interface DispatcherParts {
  readonly outbox: Outbox;
  /** Nothing where this process lacks the job's password. */
  readonly routeFor: (job: Job) => Promise<Route | undefined>;
  readonly consignmentOf: (job: Job) => Promise<Consignment>;
  readonly now?: () => number;
  /** Called when a job has changed, or its call has got further. */
  readonly onChange?: () => void;
}

const SHOW_LIFE_MILLISECONDS = 30_000;
/** A process id alone misleads after a restart, and says nothing of another machine. */
const LIFELESS_MILLISECONDS = 4 * SHOW_LIFE_MILLISECONDS;
/** A server is asked soon after it takes a job, then less and less often. */
const FOLLOW = { least: 500, most: 30_000, shareOfWait: 0.1 };

export const isAbandoned = ({ owner }: Job, now: number): boolean =>
  owner !== undefined && (ownerHasEnded(owner.name) || now - owner.seen > LIFELESS_MILLISECONDS);

interface Work {
  readonly stop: AbortController;
  readonly done: Promise<void>;
}

/** Moves jobs along. Any number may run on one outbox: a job is claimed by one of them at a time. */
export class Dispatcher {
  readonly #parts: DispatcherParts;
  readonly #outbox: Outbox;
  readonly #now: () => number;
  readonly #name = ownName();
  readonly #working = new Map<string, Work>();
  readonly #followed = new Map<string, number>();
  /** Outcomes that could not be written, as on a full disk. */
  readonly #unsettled = new Map<string, (job: Job) => Job>();
  #closing = false;
  readonly progress = new Map<string, CallProgress>();
  /** Why a job cannot be moved along just now. */
  readonly holdUps = new Map<string, string>();

  constructor(parts: DispatcherParts) {
    this.#parts = parts;
    this.#outbox = parts.outbox;
    this.#now = parts.now ?? Date.now;
  }

  /** Starts what is due among the jobs that are `wanted`, and does not wait for it. */
  async tick(wanted: (job: Job) => boolean = () => true): Promise<void> {
    const jobs = (await this.#outbox.list()).items.filter(isUnderWay).reverse();
    const now = this.#now();
    const busy = new Set(
      jobs
        .filter((job) =>
          job.state === 'sending' ? !isAbandoned(job, now) : job.state === 'queued' && this.#working.has(job.id),
        )
        .map(({ route }) => lineOf(route)),
    );
    for (const job of jobs) {
      const { id, owner } = job;
      const work = this.#working.get(id);
      const unsettled = this.#unsettled.get(id);
      if (work) {
        if (job.cancelWanted && job.state === 'sending') work.stop.abort();
        if (owner?.name === this.#name && now - owner.seen > SHOW_LIFE_MILLISECONDS) {
          await this.#outbox.change(id, (latest) => showLife(latest, this.#name, now)).catch(() => undefined);
        }
      } else if (unsettled) {
        this.#begin(job, () => this.#record(id, unsettled));
      } else if (owner && isAbandoned(job, now)) {
        this.#begin(job, () => this.#record(id, (latest) => recover(latest, owner.name, now)));
      } else if (wanted(job) && job.state === 'handed-over' && this.#isTimeToAsk(job, now)) {
        const route = await this.#routeFor(job);
        if (route) this.#begin(job, (signal) => this.#follow(job, route, signal));
      } else if (wanted(job) && isDue(job, now) && !busy.has(lineOf(job.route))) {
        const route = await this.#routeFor(job);
        if (route) busy.add(lineOf(job.route));
        if (route) this.#begin(job, (signal) => this.#attempt(id, route, signal));
      }
    }
  }

  /** Resolves when all that has been started has ended. */
  async idle(): Promise<void> {
    await Promise.all([...this.#working.values()].map(({ done }) => done));
  }

  /** Ends calls politely. What had not gone stays in the queue. */
  async close(): Promise<void> {
    this.#closing = true;
    for (const { stop } of this.#working.values()) stop.abort();
    await this.idle();
  }

  async #routeFor(job: Job): Promise<Route | undefined> {
    try {
      const route = await this.#parts.routeFor(job);
      if (!route) this.holdUps.set(job.id, "it waits for the route's password");
      return route;
    } catch (error) {
      this.holdUps.set(job.id, asHuefaxError(error).message);
      return undefined;
    }
  }

  #begin({ id }: Job, work: (signal: AbortSignal) => Promise<void>): void {
    if (this.#closing || this.#working.has(id)) return;
    const stop = new AbortController();
    this.holdUps.delete(id);
    const done = work(stop.signal)
      .catch((error: unknown) => void this.holdUps.set(id, asHuefaxError(error).message))
      .finally(() => {
        this.#working.delete(id);
        this.progress.delete(id);
        if (!this.holdUps.has(id)) this.#parts.onChange?.();
      });
    this.#working.set(id, { stop, done });
  }

  async #record(id: string, transition: (job: Job) => Job): Promise<void> {
    this.#unsettled.set(id, transition);
    await this.#outbox.change(id, transition);
    this.#unsettled.delete(id);
  }

  #isTimeToAsk({ id, attempts, cancelWanted }: Job, now: number): boolean {
    const waited = cancelWanted && !this.holdUps.has(id) ? 0 : now - (attempts.at(-1)?.began ?? 0);
    const pause = Math.min(FOLLOW.most, Math.max(FOLLOW.least, waited * FOLLOW.shareOfWait));
    return now - (this.#followed.get(id) ?? 0) >= pause;
  }

  async #follow({ id, ticket = '', attempts, cancelWanted }: Job, route: Route, signal: AbortSignal): Promise<void> {
    this.#followed.set(id, this.#now());
    let trace = '';
    const call = { signal, onTrace: (line: TraceLine): void => void (trace += traceText(line)) };
    const outcome = await (cancelWanted ? route.recall?.(ticket, call) : route.follow?.(ticket, call));
    if (!outcome) throw new HuefaxError('unsupported', 'this route cannot tell what became of a job');
    if (outcome.state !== 'handed-over') await this.#outbox.addTrace(id, traceHeading('Verdict', this.#now()) + trace);
    await this.#record(id, (job) => settle(job, attempts.length, outcome, this.#now()));
  }

  async #attempt(id: string, route: Route, signal: AbortSignal): Promise<void> {
    const job = await this.#outbox.change(id, (latest) => claim(latest, this.#name, this.#now()));
    if (job.owner?.name !== this.#name) return;
    this.#parts.onChange?.();
    const outcome = await this.#send(job, route, signal);
    const interrupted = this.#closing;
    await this.#record(id, (latest) => settle(latest, job.attempts.length, outcome, this.#now(), interrupted));
  }

  async #send(job: Job, route: Route, signal: AbortSignal): Promise<Outcome> {
    const { id, attempts } = job;
    const title = `Attempt ${attempts.length}: to ${job.number} by ${routeLabel(job.route)}`;
    let written = this.#outbox.addTrace(id, traceHeading(title, this.#now()));
    const step = { committed: false };
    try {
      return await route.send(await this.#parts.consignmentOf(job), {
        signal,
        commit: async (ticket) => {
          await this.#outbox.commit(job, this.#name, ticket);
          step.committed = true;
        },
        onTrace: (line) => void (written = written.then(() => this.#outbox.addTrace(id, traceText(line)))),
        onProgress: (progress) => {
          this.progress.set(id, { ...progress, done: job.confirmed.length + progress.done });
          this.#parts.onChange?.();
        },
      });
    } catch (error) {
      return { state: step.committed ? 'unknown' : 'failed', confirmed: 0, message: asHuefaxError(error).message };
    } finally {
      await written;
    }
  }
}
