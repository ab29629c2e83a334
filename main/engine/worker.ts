import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { asHuefaxError } from './failure.ts';
import type { WorkerReply, WorkerRequest, WorkerStart } from './lanes.ts';
import { createTaskHost } from './tasks.ts';

function giveWay({ niceness }: WorkerStart): void {
  // Only Linux gives a thread a priority of its own. Elsewhere this would lower the window's too.
  if (niceness === 0 || process.platform !== 'linux') return;
  try {
    setPriority(Math.min(constants.priority.PRIORITY_LOW, getPriority() + niceness));
  } catch {
    // A sandbox may forbid it, and the work is the same without.
  }
}

giveWay(workerData as WorkerStart);
const host = createTaskHost();

async function answer({ name, input }: WorkerRequest): Promise<WorkerReply> {
  try {
    return { output: await host.perform(name, input) };
  } catch (error) {
    const { code, message } = asHuefaxError(error);
    return { code, message };
  }
}

parentPort?.on('message', (request: WorkerRequest) => {
  void answer(request).then((reply) => parentPort?.postMessage(reply));
});
