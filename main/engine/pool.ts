import type { CallOptions } from './engine.ts';
import { asHuefaxError, cancellation } from './failure.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

/** Somewhere to run one task at a time: a worker thread, or this one. */
export interface Lane {
  perform<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  /** False once it has been stopped, or has died. */
  readonly alive: boolean;
  stop(): Promise<void>;
}

/** Tasks that a person waits on and that take moments, where coding a page may take seconds. */
const QUICK_TASKS: readonly TaskName[] = [
  'warmUp',
  'describe',
  'settleScan',
  'thumbnail',
  'colouredThumbnail',
  'original',
  'isOnWhite',
  'isTransparent',
  'transparentPicture',
];
/** A cancelled task may end by itself within this. That is cheaper than a new lane, which opens every file again. */
const GRACE_MS = 300;

export type LaneKind = 'quick' | 'long' | 'background';

interface Job {
  readonly kind: LaneKind;
  start(lane: Lane): Promise<void>;
  cancel(graceMs: number): void;
}

/**
 * Shares tasks among lanes, which it opens as they are needed. Cancelling a task that runs on ends its lane.
 * Quick tasks and background tasks each have one more lane to themselves, so that long ones never hold up a thumbnail,
 * and neither pushes out what the other lanes keep of the page on show. With `oneQueue`, all tasks share the lanes.
 */
export class Pool {
  readonly size: number;
  private readonly openLane: (kind: LaneKind) => Lane;
  private readonly oneQueue: boolean;
  private readonly idle: Record<LaneKind, Lane[]> = { quick: [], long: [], background: [] };
  private readonly running = new Map<Job, Promise<void>>();
  private queue: Job[] = [];
  private closed = false;

  constructor(size: number, openLane: (kind: LaneKind) => Lane, { oneQueue = false } = {}) {
    this.oneQueue = oneQueue;
    this.size = size;
    this.openLane = openLane;
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: CallOptions = {}): Promise<TaskOutput<Name>> {
    const { signal, background = false } = options;
    if (this.closed || signal?.aborted) return Promise.reject(cancellation());
    return new Promise((resolve, reject) => {
      let runningOn: Lane | undefined;
      const abort = (): void => job.cancel(GRACE_MS);
      const job: Job = {
        kind: this.oneQueue ? 'long' : background ? 'background' : QUICK_TASKS.includes(name) ? 'quick' : 'long',
        cancel: (graceMs) => {
          this.queue = this.queue.filter((queued) => queued !== job);
          reject(cancellation());
          if (runningOn) setTimeout(() => void runningOn?.stop(), graceMs);
        },
        async start(lane) {
          runningOn = lane;
          try {
            resolve(await lane.perform(name, input));
          } catch (error) {
            const failure = asHuefaxError(error);
            // After an unforeseen fault, a library's memory cannot be trusted.
            if (failure.code === 'internal') void lane.stop();
            reject(failure);
          } finally {
            runningOn = undefined;
            signal?.removeEventListener('abort', abort);
          }
        },
      };
      signal?.addEventListener('abort', abort, { once: true });
      this.queue.push(job);
      this.startJobs();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of [...this.queue, ...this.running.keys()]) job.cancel(0);
    await Promise.all(this.running.values());
    const lanes = Object.values(this.idle).flatMap((idle) => idle.splice(0));
    await Promise.all(lanes.map((lane) => lane.stop()));
  }

  private mayStart({ kind }: Job): boolean {
    const count = (wanted: LaneKind): number => [...this.running.keys()].filter((job) => job.kind === wanted).length;
    if (kind === 'background') return count('background') === 0 && this.queue.every((job) => job.kind === kind);
    return count(kind) < (kind === 'long' ? this.size : 1);
  }

  private startJobs(): void {
    for (let job; (job = this.queue.find((queued) => this.mayStart(queued)));) this.start(job);
  }

  private start(job: Job): void {
    this.queue = this.queue.filter((queued) => queued !== job);
    const idle = this.idle[job.kind];
    const lane = this.takeLane(job.kind);
    const finished = job.start(lane).then(() => {
      this.running.delete(job);
      idle.push(lane);
      this.startJobs();
    });
    this.running.set(job, finished);
  }

  private takeLane(kind: LaneKind): Lane {
    const idle = this.idle[kind];
    for (let lane = idle.pop(); lane; lane = idle.pop()) if (lane.alive) return lane;
    return this.openLane(kind);
  }
}
