import { setImmediate, setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { HuefaxError, type ErrorCode } from '../../codec/errors.ts';
import type { Lane } from './pool.ts';
import type { TaskHost, TaskInput, TaskName, TaskOutput } from './tasks.ts';

export interface WorkerRequest<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: TaskInput<Name>;
}

export type WorkerReply = { readonly output: unknown } | { readonly code: ErrorCode; readonly message: string };

/** Left alone, V8 grows this to 48 in the course of a long document, for no gain: the rasters lie outside it. */
const YOUNG_HEAP_MB = 12;
/** A thread that is stuck outside JavaScript cannot be ended. After this it is left, so that other pages go on. */
const ENDING_MS = 3000;

/**
 * An ended worker waits for V8's background compiler, which may be waiting for that worker to collect garbage
 * (nodejs/node#54918). Node has this compiler off for that reason, and Electron has it on.
 */
function preventDeadlockOnEnding(): void {
  if ('electron' in process.versions) setFlagsFromString('--no-concurrent-sparkplug');
}

export interface WorkerStart {
  /** How many steps of the system's priority it gives up. */
  readonly niceness: number;
}

export function openWorkerLane(script: string, niceness = 0): Lane {
  preventDeadlockOnEnding();
  const workerData: WorkerStart = { niceness };
  const worker = new Worker(script, { workerData, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB } });
  let alive = true;
  let answer: (reply: WorkerReply) => void = () => undefined;
  const died = (cause: string): void => {
    alive = false;
    answer({ code: 'internal', message: `the worker stopped (${cause}); nothing was changed, so try again` });
  };
  worker.on('message', (reply: WorkerReply) => answer(reply));
  worker.on('error', (error) => died(error.message));
  worker.on('exit', (status) => died(`status ${status}`));
  return {
    get alive() {
      return alive;
    },
    async perform<Name extends TaskName>(name: Name, input: TaskInput<Name>) {
      const reply = await new Promise<WorkerReply>((resolve) => {
        answer = resolve;
        const request: WorkerRequest<Name> = { name, input };
        worker.postMessage(request);
      });
      if ('code' in reply) throw new HuefaxError(reply.code, reply.message);
      return reply.output as TaskOutput<Name>;
    },
    async stop() {
      alive = false;
      await Promise.race([worker.terminate(), setTimeout(ENDING_MS, undefined, { ref: false })]);
      died('it was given up');
    },
  };
}

/** Saves a thread's start for small jobs. A task that has begun here runs to its end even when cancelled. */
export function openLocalLane(): Lane {
  const host: Promise<TaskHost> = import('./tasks.ts').then(({ createTaskHost }) => createTaskHost());
  let alive = true;
  let current: Promise<unknown> = Promise.resolve();
  return {
    get alive() {
      return alive;
    },
    perform(name, input) {
      // Waiting a turn lets signals and timers through between tasks.
      const output = setImmediate().then(async () => (await host).perform(name, input));
      current = output.catch(() => undefined);
      return output;
    },
    async stop() {
      alive = false;
      await current;
      (await host).close();
    },
  };
}
