import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { ScanError } from '../scanner.ts';
import { cancelled, faultOf, lastWords, notInstalled, wasCutOff } from './faults.ts';

export interface SaneSetup {
  /** The default is `scanimage`, from the PATH. */
  readonly program?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** How long it may say nothing. A cold lamp takes a minute or two. */
  readonly silenceMs?: number;
  /** How long it may take to end, once it has failed or been told to. */
  readonly graceMs?: number;
  /** The pauses between tries of a busy device. */
  readonly busyWaitsMs?: readonly number[];
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Hears each line of standard error. */
  readonly onLog?: (line: string) => void;
}

const MOST_LOG_CHARACTERS = 16_384;

/** Runs scanimage and gives the lines of its standard output. However it ends, the process is gone afterwards. */
export async function* runScanimage(
  { program = 'scanimage', env = process.env, silenceMs = 180_000, graceMs = 5000 }: SaneSetup,
  args: readonly string[],
  { signal, onLog }: RunOptions = {},
): AsyncGenerator<string> {
  if (signal?.aborted) throw cancelled();
  // In a group of its own, or Ctrl-C would reach it twice, and it would leave the device in mid-scan.
  const child = spawn(program, args, {
    env: { ...env, LC_ALL: 'C' },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: process.platform !== 'win32',
  });
  const lines: string[] = [];
  let log = '';
  let failure: ScanError | undefined;
  let wake = (): void => undefined;
  let killer: NodeJS.Timeout | undefined;

  function killSoon(): void {
    killer ??= setTimeout(() => {
      child.kill('SIGKILL');
      // A driver's own child may hold the pipes open.
      child.stdout.destroy();
      child.stderr.destroy();
    }, graceMs);
  }
  function stop(why: ScanError): void {
    if (failure) return;
    failure = why;
    child.kill('SIGINT');
    killSoon();
  }
  const cancel = (): void => stop(cancelled());
  const silence = setTimeout(
    () => stop(new ScanError('unplugged', 'it stopped answering; switch it off and on again')),
    silenceMs,
  );

  signal?.addEventListener('abort', cancel);
  createInterface(child.stdout).on('line', (line) => {
    silence.refresh();
    // A page that is cut off by the interrupt may be announced as if it were whole.
    if (!failure) lines.push(line);
    wake();
  });
  createInterface(child.stderr).on('line', (line) => {
    silence.refresh();
    onLog?.(line);
    if (!line.startsWith('Progress')) log = `${log}${line}\n`.slice(-MOST_LOG_CHARACTERS);
    // It can hang after an error.
    if (lastWords(line) !== undefined) killSoon();
  });
  child.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    failure ??= code === 'ENOENT' ? notInstalled() : new ScanError('failed', `scanimage did not start: ${message}`);
  });
  const state = { ended: false };
  const ended = new Promise<number | null>((resolve) => child.on('close', resolve)).finally(() => {
    state.ended = true;
    clearTimeout(silence);
    clearTimeout(killer);
    signal?.removeEventListener('abort', cancel);
    wake();
  });

  try {
    while (!state.ended || lines.length > 0) {
      if (lines.length > 0) yield* lines.splice(0);
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    if (failure) throw failure;
    // A second signal, such as a driver's broken pipe, makes it exit with 0 whatever went before.
    if ((await ended) !== 0 || lastWords(log) !== undefined || wasCutOff(log)) throw faultOf(log);
  } finally {
    if (!state.ended) cancel();
    await ended;
  }
}

export async function outputOf(setup: SaneSetup, args: readonly string[], signal?: AbortSignal): Promise<string> {
  let text = '';
  for await (const line of runScanimage(setup, args, { signal })) text += `${line}\n`;
  return text;
}
