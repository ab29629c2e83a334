import { spawn } from 'node:child_process';

const START_LIMIT_MS = 60_000;
const QUIT_LIMIT_MS = 10_000;

/** What the window sends its launcher once the studio is on screen. */
export const WINDOW_READY = 'window-ready';

export type WindowOutcome =
  | { readonly started: true; readonly crash: string | undefined }
  | { readonly started: false; readonly problem: string };

function explain(log: string, ending: string): string {
  const library = /error while loading shared libraries: ([^:\s]+)/.exec(log);
  if (library) return `it needs ${library[1]}`;
  if (/SUID sandbox|No usable sandbox/i.test(log)) return 'its sandbox helper lacks the rights it needs';
  if (/Missing X server|cannot open display|platform failed to initialize/i.test(log))
    return 'the display cannot be opened';
  return ending;
}

/** Resolves when Electron has ended. Aborting closes the window without a question. */
export function runElectron(binary: string, args: readonly string[], signal: AbortSignal): Promise<WindowOutcome> {
  // Chromium refuses to run as root with its sandbox; for everyone else the sandbox stays on.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const child = spawn(binary, [...switches, ...args], {
    // Editors built on Electron leave this set in their terminals.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // Ctrl-C must reach only this process, or it would kill Chromium's helpers before the window can tidy up.
    detached: process.platform !== 'win32',
  });
  let log = '';
  let started = false;
  let deadline = setTimeout(() => child.kill('SIGKILL'), START_LIMIT_MS);
  child.stderr?.on('data', (data: Buffer) => (log = (log + data.toString()).slice(-8192)));
  child.on('message', (message) => {
    if (message !== WINDOW_READY || signal.aborted) return;
    started = true;
    clearTimeout(deadline);
  });
  const quit = (): void => {
    if (child.connected) child.disconnect();
    clearTimeout(deadline);
    deadline = setTimeout(() => child.kill('SIGKILL'), QUIT_LIMIT_MS);
  };
  signal.addEventListener('abort', quit, { once: true });

  return new Promise((resolve) => {
    const end = (failure: string | undefined): void => {
      clearTimeout(deadline);
      signal.removeEventListener('abort', quit);
      child.stderr?.destroy();
      if (started || signal.aborted || failure === undefined)
        resolve({ started: true, crash: signal.aborted ? undefined : failure });
      else resolve({ started: false, problem: `Electron did not start (${explain(log, failure)})` });
    };
    child.once('error', (error) => end(error.message));
    child.once('exit', (status, killedBy) => {
      const failure = status === 0 ? undefined : `it ended with ${killedBy ?? `status ${status ?? '?'}`}`;
      // Its last words may still be in the pipe, which its helpers can hold open for ever.
      setTimeout(() => end(failure), started ? 0 : 200);
    });
  });
}
