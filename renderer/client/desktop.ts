import type { DesktopBridge, Reply } from '../../main/ipc/contract.ts';
import { createClient, type CallOptions, type Client } from './client.ts';

declare global {
  interface Window {
    /** Absent in a browser. */
    readonly huefax?: DesktopBridge;
  }
}

export function desktopClient(bridge: DesktopBridge): Client {
  const calls = new Map<number, CallOptions>();
  let lastId = 0;
  bridge.listen((event) => {
    if (event.kind === 'progress') calls.get(event.call)?.onProgress?.(event.progress);
  });
  return createClient(
    async (channel, request, options) => {
      const id = ++lastId;
      const cancel = (): void => bridge.cancel(id);
      calls.set(id, options);
      options.signal?.addEventListener('abort', cancel);
      try {
        const reply = await bridge.call(id, channel, request);
        return typeof reply === 'string' ? (JSON.parse(reply) as Reply) : reply;
      } finally {
        calls.delete(id);
        options.signal?.removeEventListener('abort', cancel);
      }
    },
    (listener) => bridge.listen(listener),
  );
}
