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

interface Job {
  readonly background: boolean;
  start(lane: Lane): Promise<void>;
  cancel(): void;
}

/** Shares tasks among lanes, which it opens as they are needed. Cancelling a running task ends its lane. */
export class Pool {
  readonly size: number;
  private readonly openLane: () => Lane;
  private readonly idle: Lane[] = [];
  private readonly running = new Map<Job, Promise<void>>();
  private queue: Job[] = [];
  private closed = false;

  constructor(size: number, openLane: () => Lane) {
    this.size = size;
    this.openLane = openLane;
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: CallOptions = {}): Promise<TaskOutput<Name>> {
    const { signal, background = false } = options;
    if (this.closed || signal?.aborted) return Promise.reject(cancellation());
    return new Promise((resolve, reject) => {
      let runningOn: Lane | undefined;
      const cancel = (): void => {
        this.queue = this.queue.filter((queued) => queued !== job);
        reject(cancellation());
        void runningOn?.stop();
      };
      const job: Job = {
        background,
        cancel,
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
            signal?.removeEventListener('abort', cancel);
          }
        },
      };
      signal?.addEventListener('abort', cancel, { once: true });
      this.queue.push(job);
      this.startJobs();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of [...this.queue, ...this.running.keys()]) job.cancel();
    await Promise.all(this.running.values());
    await Promise.all(this.idle.splice(0).map((lane) => lane.stop()));
  }

  private startJobs(): void {
    while (this.running.size < this.size && this.queue.length > 0) {
      const [job] = this.queue.splice(
        Math.max(
          0,
          this.queue.findIndex(({ background }) => !background),
        ),
        1,
      );
      const lane = this.takeLane();
      const finished = job.start(lane).then(() => {
        this.running.delete(job);
        this.idle.push(lane);
        this.startJobs();
      });
      this.running.set(job, finished);
    }
  }

  private takeLane(): Lane {
    for (let lane = this.idle.pop(); lane; lane = this.idle.pop()) if (lane.alive) return lane;
    return this.openLane();
  }
}
