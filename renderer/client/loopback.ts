import type { LoopbackLine, Reply } from '../../main/ipc/contract.ts';
import { base64Of } from './base64.ts';
import { CANCELLED, createClient, type CallOptions, type Client } from './client.ts';

const GONE: Reply = {
  ok: false,
  failure: { code: 'io', message: 'Huefax is not answering. If it has ended, start it again and open the new address' },
};

// JSON has no bytes, so they travel as { $bytes: base64 }.
function packBytes(_: string, value: unknown): unknown {
  if (!(value instanceof Uint8Array)) return value;
  return { $bytes: base64Of(value) };
}

function unpackBytes(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('$bytes' in value)) return value;
  const text = atob(String(value.$bytes));
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

async function post(channel: string, request: unknown, { signal, onProgress }: CallOptions): Promise<Reply> {
  const response = await fetch(`call/${channel}`, {
    method: 'POST',
    body: JSON.stringify(request, packBytes),
    // Under the page's own "no-referrer", some browsers send "Origin: null", which the server refuses.
    referrerPolicy: 'same-origin',
    signal,
  });
  if (!response.ok || !response.body) return { ok: false, failure: { code: 'io', message: await response.text() } };
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  let reply: Reply = GONE;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = piece.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const text of lines) {
      const line = JSON.parse(text, unpackBytes) as LoopbackLine;
      if ('progress' in line) onProgress?.(line.progress);
      else reply = line;
    }
  }
  return reply;
}

export function loopbackClient(): Client {
  return createClient(
    (channel, request, options) =>
      post(channel, request, options).catch(() => (options.signal?.aborted ? CANCELLED : GONE)),
    () => undefined,
  );
}
