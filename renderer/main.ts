import { mount } from 'svelte';
import { desktopClient } from './client/desktop.ts';
import { loopbackClient } from './client/loopback.ts';
import App from './shell/App.svelte';
import { Studio } from './state/studio.svelte.ts';
import './tokens.css';
import './base.css';

const client = window.huefax ? desktopClient(window.huefax) : loopbackClient();

client
  .call('start', {})
  .then((start) => mount(App, { target: document.body, props: { studio: new Studio(client, start) } }))
  .catch((error: unknown) => {
    document.body.textContent = `The studio could not start: ${error instanceof Error ? error.message : String(error)}`;
  });
