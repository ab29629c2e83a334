import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { FaxDesk } from '../../fax/desk.ts';
import { asItStands } from '../../fax/inbox/take-call.ts';
import type { Job } from '../../fax/outbox/job.ts';
import { failureOf } from '../../ipc/dispatch.ts';
import type { FaxBoxes, FaxNews } from '../../ipc/fax.ts';
import type { Polled } from '../../ipc/scan.ts';
import { ownPrefix } from '../../store/owner.ts';
import type { Listing } from '../../store/record-folders.ts';
import { sentence } from '../../words.ts';
import { Watched } from '../scan/watched.ts';
import type { Answerers } from './answerers.ts';
import type { FaxWork } from './handlers.ts';
import { newsBetween } from './news.ts';
import { faxViewOf, jobViewOf } from './words.ts';

/** Milliseconds between two looks at the disk, where another process may have queued or ended a job. */
const PAUSE = { least: 150, busy: 500, idle: 2000, most: 20_000 };
/** An idle studio spends at most one part in this many on looking, however full its boxes are. */
const IDLE_PARTS = 100;
const NEWS_KEPT = 20;

const unreadable = (error: unknown): Listing<never> => ({ items: [], problems: [failureOf(error).message] });

/** Runs the dispatcher for the studio, and keeps the view of both boxes that the window follows. */
export class Clerk {
  readonly #desk: FaxDesk;
  readonly #answerers: Answerers;
  readonly #notify: (news: FaxNews) => void;
  readonly #boxes = new Watched<FaxBoxes | undefined>(undefined);
  readonly #running: Promise<void>;
  #looking: Promise<unknown> = Promise.resolve();
  #resting = new AbortController();
  #isClosed = false;

  constructor(desk: FaxDesk, answerers: Answerers, notify: (news: FaxNews) => void) {
    this.#desk = desk;
    this.#answerers = answerers;
    this.#notify = notify;
    this.#running = this.#run();
  }

  /** Something has changed, so the next look comes soon. */
  nudge(): void {
    this.#resting.abort();
  }

  /** Resolves when the view shows what has just been done. */
  async refresh(): Promise<void> {
    await this.#look();
    this.nudge();
  }

  async watch(after: number, signal: AbortSignal): Promise<Polled<FaxBoxes>> {
    const first = this.#boxes.value ?? (await this.#look()).boxes;
    const { revision, value = first } = await this.#boxes.after(after, signal);
    return { revision, value };
  }

  async work(): Promise<FaxWork> {
    const { jobs } = await this.#look();
    return {
      sending: jobs.filter(({ state, owner }) => state === 'sending' && owner?.name.startsWith(ownPrefix())).length,
      waiting: jobs.filter(({ state }) => state === 'queued').length,
      receiving: this.#answerers.all.filter(({ inCall }) => inCall).length,
    };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.nudge();
    await this.#running;
  }

  async #run(): Promise<void> {
    while (!this.#isClosed) {
      const { signal } = (this.#resting = new AbortController());
      const began = performance.now();
      // What keeps these from reading the disk is shown by the look, or by the list of routes.
      await Promise.allSettled([this.#desk.dispatcher.tick(), this.#answerers.follow()]);
      const { jobs } = await this.#look();
      const pause = this.#pauseAfter(jobs, performance.now() - began);
      await sleep(PAUSE.least);
      await sleep(pause, undefined, { signal, ref: false }).catch(() => undefined);
    }
  }

  #pauseAfter(jobs: readonly Job[], took: number): number {
    if (jobs.some(({ state }) => state === 'sending')) return PAUSE.busy;
    const idle = Math.min(PAUSE.most, Math.max(PAUSE.idle, took * IDLE_PARTS));
    const due = jobs.filter(({ id, state }) => state === 'queued' && !this.#desk.dispatcher.holdUps.has(id));
    return due.reduce((pause, { notBefore }) => Math.min(pause, Math.max(PAUSE.busy, notBefore - Date.now())), idle);
  }

  /** One at a time, so that an older listing never replaces a newer. */
  #look(): Promise<{ jobs: readonly Job[]; boxes: FaxBoxes }> {
    const looked = this.#looking.then(async () => {
      const { outbox, inbox, dispatcher } = this.#desk;
      const [sent, received] = await Promise.all([outbox.list().catch(unreadable), inbox.list().catch(unreadable)]);
      const boxes = this.#publish({
        jobs: sent.items.map((job) => jobViewOf(job, dispatcher.progress.get(job.id), dispatcher.holdUps.get(job.id))),
        faxes: received.items.map((fax) => faxViewOf(asItStands(fax))),
        older: { outbox: 0, inbox: 0 },
        problems: { outbox: sent.problems.map(sentence), inbox: received.problems.map(sentence) },
        answering: this.#answerers.all,
      });
      return { jobs: sent.items, boxes };
    });
    this.#looking = looked.catch(() => undefined);
    return looked;
  }

  #publish(now: Omit<FaxBoxes, 'news'>): FaxBoxes {
    const before = this.#boxes.value;
    const last = before?.news.at(-1)?.serial ?? 0;
    const fresh = before ? newsBetween(before, now).map((news, at) => ({ ...news, serial: last + at + 1 })) : [];
    const boxes = { ...now, news: [...(before?.news ?? []).slice(-NEWS_KEPT), ...fresh] };
    if (!isDeepStrictEqual(before, boxes)) this.#boxes.set(boxes);
    fresh.forEach(this.#notify);
    return boxes;
  }
}
