import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import type { DesktopEvent, Handlers, Reply } from '../ipc/contract.ts';
import { dispatch } from '../ipc/dispatch.ts';
import { WIRE } from '../ipc/wire.ts';
import { STUDIO_URL } from './security.ts';

export function tell(window: BrowserWindow, event: DesktopEvent): void {
  if (!window.isDestroyed()) window.webContents.send(WIRE.event, event);
}

const holdsBytes = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && (ArrayBuffer.isView(value) || Object.values(value).some(holdsBytes));

/** The bridge copies objects one by one, which for a long document stalls the window. Text it passes whole. */
const forBridge = (reply: Reply): Reply | string => (holdsBytes(reply) ? reply : JSON.stringify(reply));

/** Answers the contract's calls, from the studio's own page alone. */
export function connect(window: BrowserWindow, handlers: Handlers): void {
  const contents = window.webContents;
  const calls = new Map<unknown, AbortController>();
  const isStudio = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === contents && senderFrame === contents.mainFrame && senderFrame.url === STUDIO_URL;

  ipcMain.handle(
    WIRE.call,
    async (event, call: unknown, channel: unknown, request: unknown): Promise<Reply | string> => {
      if (!isStudio(event) || typeof call !== 'number') {
        return { ok: false, failure: { code: 'usage', message: 'the call is not from the studio' } };
      }
      const controller = new AbortController();
      calls.set(call, controller);
      const reply = await dispatch(handlers, channel, request, {
        signal: controller.signal,
        onProgress: (progress) => tell(window, { kind: 'progress', call, progress }),
      });
      if (calls.get(call) === controller) calls.delete(call);
      return forBridge(reply);
    },
  );
  ipcMain.on(WIRE.cancel, (event, call: unknown) => {
    if (isStudio(event)) calls.get(call)?.abort();
  });

  const cancelAll = (): void => calls.forEach((controller) => controller.abort());
  contents.on('render-process-gone', cancelAll);
  contents.on('destroyed', cancelAll);
}
