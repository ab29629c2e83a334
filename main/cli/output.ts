import type { Progress } from '../engine/engine.ts';
import type { Resolution } from '../../codec/raster/raster.ts';

/** A file's name or contents must not be able to move the cursor or forge a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function printLine(text: string): void {
  console.log(printable(text));
}

export function printError(message: string): void {
  showStatus();
  console.error(`huefax: ${printable(message)}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}

/** On a terminal only. Without an argument it wipes the line. */
export function showStatus(text = ''): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
}

export function showProgress(progress?: Progress): void {
  showStatus(progress && `${progress.step === 'coding' ? 'Coding' : 'Checking'} ${progress.done} of ${progress.total}`);
}

export function dpiPair({ x, y }: Resolution): [number, number] {
  return [Number(x.toFixed(2)), Number(y.toFixed(2))];
}
