import type Vips from 'wasm-vips';
import { HuefaxError } from '../../../codec/errors.ts';
import { once } from '../../../codec/once.ts';
import { readPackageFile, SILENT } from '../packages.ts';

export type VipsModule = typeof Vips;
export type Image = Vips.Image;

/** Runs `work`, then frees every libvips object that it made. Nothing may outlive it, so it must not await. */
export type VipsScope = <T>(subject: string, work: (vips: VipsModule) => T) => T;

/** What wasm-vips exports before it starts, but does not declare. */
interface Runtime {
  readonly FS: { write: (stream: unknown, data: unknown, offset: number, length: number) => number };
  setAutoDeleteLater(enabled: boolean): void;
  setDelayFunction(schedule: (freeAll: () => void) => void): void;
}

/** Emscripten's hold on the C stack. */
interface Stack {
  emscripten_stack_get_current(): number;
  _emscripten_stack_restore(pointer: number): void;
}

/** Node has this, but only the DOM's types declare it. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(module: object, imports: object): Promise<{ readonly exports: Stack }>;
};

/** libvips throws a WebAssembly exception whose message is a pair: the C++ type and the text. */
export function vipsMessage(error: unknown): string {
  const { message } = error as { message?: unknown };
  return String(Array.isArray(message) ? message[1] : message);
}

/** libvips saves up messages from work that succeeded, and would give them as the cause of the next failure. */
function clearMessages(vips: VipsModule): void {
  try {
    vips.Image.newFromBuffer(new Uint8Array(1));
  } catch {
    // Only failing clears them.
  }
}

function explain(subject: string, error: unknown): HuefaxError {
  if (error instanceof HuefaxError) return error;
  // After a trap the library's memory cannot be trusted, and this code has the worker replaced.
  if (error instanceof Error && error.name === 'RuntimeError') {
    return new HuefaxError('internal', `${subject} stopped its decoder; it may be damaged or too large`);
  }
  const text = vipsMessage(error);
  if (/out of memory|bad_alloc|allocation failed|insufficient memory/i.test(text)) {
    return new HuefaxError('limit', `${subject} is too large to decode in the memory there is`);
  }
  if (/premature end of (input|JPEG)|truncated|end of (file|stream|source)|got \d+ bytes, expected/i.test(text)) {
    return new HuefaxError('truncated', `${subject} is cut short`);
  }
  // The first line only names the call. The others start with the name of a C function.
  const cause = text.split('\n').find((line) => line !== '' && !line.startsWith('unable to '));
  const detail = cause === undefined ? '' : ` (${cause.replace(/^([\w ]+: )+/, '').trim()})`;
  return /not configured|unsupported|not supported|not implemented/i.test(text)
    ? new HuefaxError('unsupported', `${subject} is of a kind that Huefax does not read${detail}`)
    : new HuefaxError('corrupt', `${subject} is damaged${detail}`);
}

async function start(dynamicLibraries: string[]): Promise<VipsScope> {
  const { default: createVips } = await import('wasm-vips');
  let freeAll = (): void => undefined;
  const compiled = await WebAssembly.compile(readPackageFile('wasm-vips/lib/vips.wasm'));
  let stack: Stack | undefined;
  let fail: (error: unknown) => void = () => undefined;
  const failed = new Promise<never>((_, reject) => (fail = reject));
  const starting = createVips({
    ...SILENT,
    dynamicLibraries,
    // The only way to the stack pointer.
    instantiateWasm(imports: object, receive: (instance: never, module: object) => void) {
      WebAssembly.instantiate(compiled, imports)
        .then((instance) => {
          stack = instance.exports;
          receive(instance as never, compiled);
        })
        .catch(fail);
      // Empty exports tell Emscripten to wait for `receive`.
      return {};
    },
    preRun(runtime: Runtime) {
      // GLib writes its complaints straight to standard error, and nothing here writes a file.
      runtime.FS.write = (_stream, _data, _offset, length) => length;
      runtime.setAutoDeleteLater(true);
      runtime.setDelayFunction((free) => (freeAll = free));
    },
  });
  const vips = await Promise.race([starting, failed]);
  // Pages already run side by side, one to a core.
  vips.concurrency(1);
  vips.Cache.max(0);
  return (subject, work) => {
    const top = stack?.emscripten_stack_get_current() ?? 0;
    try {
      clearMessages(vips);
      return work(vips);
    } catch (error) {
      throw explain(subject, error);
    } finally {
      // An exception leaves its frames on the C stack, which some 8,000 of them would fill.
      stack?._emscripten_stack_restore(top);
      freeAll();
    }
  };
}

export const loadVips = once(() => start([]));

/** Apart, because the AV1 decoder would slow every start. */
export const loadVipsWithAvif = once(() => start(['vips-heif.wasm']));
