import { parentPort } from 'node:worker_threads';
import { asHuefaxError } from './failure.ts';
import type { WorkerReply, WorkerRequest } from './lanes.ts';
import { createTaskHost } from './tasks.ts';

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
