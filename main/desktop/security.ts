import { app, protocol, session } from 'electron';
import { readAsset } from '../studio/assets.ts';
import { BUILT } from '../studio/built.ts';

const SCHEME = 'huefax';
/** A scheme of its own, since a file: page could read any file. */
export const STUDIO_URL = `${SCHEME}://studio/`;
const ELSEWHERE = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*', 'file://*/*'];

/** Call before the app is ready. */
export function confineRenderers(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** The window can load the built renderer and nothing else. */
export function serveRenderer(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setDevicePermissionHandler(() => false);
  defaultSession.on('will-download', (event) => event.preventDefault());
  // Behind the page's own policy. Scanners and fax servers are reached by Node, which this does not touch.
  defaultSession.webRequest.onBeforeRequest({ urls: ELSEWHERE }, (_, answer) => answer({ cancel: true }));
  // The spelling checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  protocol.handle(SCHEME, async ({ url }) => {
    const asset = url.startsWith(STUDIO_URL)
      ? await readAsset(BUILT.renderer, url.slice(STUDIO_URL.length))
      : undefined;
    return asset ? new Response(asset.data, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
}
