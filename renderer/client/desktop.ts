import type { DesktopBridge } from '../../main/ipc/contract.ts';
import { createClient, type CallOptions, type Client } from './client.ts';

declare global {
  interface Window {
    /** Absent in a browser. */
    readonly huefax?: DesktopBridge;
  }
}

/** Not by a timer, which is slowed while the window is hidden. */
const nextTask = (): Promise<void> =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });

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
        // Copying a long document over the bridge and then showing it would be one long stall.
        await nextTask();
        return reply;
      } finally {
        calls.delete(id);
        options.signal?.removeEventListener('abort', cancel);
      }
    },
    (listener) => bridge.listen(listener),
  );
}
