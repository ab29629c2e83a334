import type { TraceLine } from './t30/call.ts';

const ARROWS = { sent: '->', received: '<-', note: '  ' } as const;

/** Text that cannot end a header, a command or a line of a trace, nor move a terminal's cursor. */
export function oneLine(text: string, mostCharacters = 300): string {
  const line = text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').trim();
  return Array.from(line).slice(0, mostCharacters).join('').trimEnd();
}

export const traceText = ({ seconds, way, text }: TraceLine): string =>
  `${seconds.toFixed(2).padStart(8)} ${ARROWS[way]} ${oneLine(text, 1000)}\n`;

export const traceHeading = (title: string, time: number): string =>
  `${oneLine(title)}, ${new Date(time).toISOString()}\n`;
