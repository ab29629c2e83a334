import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge, DesktopEvent, Reply } from './contract.ts';
import { WIRE } from './wire.ts';

const bridge: DesktopBridge = {
  call: (id, channel, request) => ipcRenderer.invoke(WIRE.call, id, channel, request) as Promise<Reply | string>,
  cancel: (id) => ipcRenderer.send(WIRE.cancel, id),
  listen(listener) {
    ipcRenderer.on(WIRE.event, (_, event: DesktopEvent) => listener(event));
  },
};

contextBridge.exposeInMainWorld('huefax', bridge);
