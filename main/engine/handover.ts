/** A long document's coded pages may come to hundreds of megabytes, so they change threads without being copied. */
import { MessageChannel } from 'node:worker_threads';
import type { WorkerRequest } from './lanes.ts';

/** A smaller array may share its buffer with others, as Node's own do. */
const LEAST_MOVED_BYTES = 16_384;

export const buffersOf = (arrays: readonly Uint8Array[]): ArrayBuffer[] => [
  ...new Set(
    arrays.flatMap(({ buffer, length }) =>
      buffer instanceof ArrayBuffer && length >= LEAST_MOVED_BYTES ? [buffer] : [],
    ),
  ),
];

const isWrap = (request: WorkerRequest): request is WorkerRequest<'wrap'> => request.name === 'wrap';

/** What the caller gives up for good. */
export function movedWithRequest(request: WorkerRequest): ArrayBuffer[] {
  return isWrap(request) ? buffersOf(request.input.pages.map(({ data }) => data)) : [];
}

/** What the worker gives up for good. */
export function movedWithOutput(request: WorkerRequest, output: unknown): ArrayBuffer[] {
  return isWrap(request) && output instanceof Uint8Array ? buffersOf([output]) : [];
}

/** Frees buffers now, where an idle thread might never collect them: they are posted to nobody. */
export function release(buffers: readonly ArrayBuffer[]): void {
  if (buffers.length === 0) return;
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(undefined, buffers);
  port2.close();
}
