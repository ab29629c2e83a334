import { openModemLine, type ModemOptions } from '../../../../main/fax/lines/class1/modem-line.ts';
import { VirtualClock } from '../../../../main/fax/lines/virtual-clock.ts';
import type { ModemPort } from '../../../../native/modem/port.ts';

export const said = (...lines: string[]) => lines.map((line) => `\r\n${line}\r\n`).join('');

/**
 * What the modem says to a write, which is named without its carriage return, and a frame also by its first two bytes.
 * A list is used up one answer at a time.
 */
export type Answers = Record<string, string | string[] | (() => string)>;

const CODES = '3,24,48,72,73,74,96,97,98,121,122,145,146';
const USUAL: Answers = {
  'AT+FCLASS=?': said('0,1,2', 'OK'),
  'AT+FTM=?': said(CODES, 'OK'),
  'AT+FRM=?': said(CODES, 'OK'),
  '\x18': said('OK'),
};

/** A modem that says OK to any other command, a byte at a time, on a clock of its own. */
export function fakeModem(answers: Answers = {}) {
  const clock = new VirtualClock();
  const writes: { text: string; at: number }[] = [];
  let listeners: Parameters<ModemPort['listen']> | undefined;
  let isClosed = false;

  function say(text: string, after = 5) {
    clock.after(after, () => Buffer.from(text, 'latin1').forEach((byte) => listeners?.[0](Uint8Array.of(byte))));
  }
  const port: ModemPort = {
    listen: (...given) => void (listeners = given),
    async write(bytes) {
      const text = Buffer.from(bytes).toString('latin1');
      writes.push({ text, at: clock.now() });
      const known = { ...USUAL, ...answers };
      const answer =
        known[text.replace(/\r$/, '')] ??
        (text[0] === '\xff' ? known[text.slice(0, 2)] : undefined) ??
        (text.startsWith('AT') ? said('OK') : '');
      say(typeof answer === 'function' ? answer() : Array.isArray(answer) ? (answer.shift() ?? '') : answer);
    },
    close: async () => void (isClosed = true),
  };
  return {
    clock,
    writes,
    say,
    open: (options: ModemOptions = {}) => openModemLine(port, { clock, ...options }),
    unplug: () => listeners?.[1](),
    isClosed: () => isClosed,
    commands: () => writes.map(({ text }) => text.replace(/\r$/, '')),
  };
}
