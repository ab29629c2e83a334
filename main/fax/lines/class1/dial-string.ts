import { CallError } from '../../t30/call.ts';
import { printable } from '../../t30/describe.ts';

/** Modems cut longer command lines short, which would dial another number. */
const LONGEST = 56;

/**
 * The command that dials. Only digits and the modifiers of V.250 6.3.1 pass, since a ";" or a line end would let a
 * number go on as a command. So does one "+" before a digit, which software modems hand to their exchange.
 */
export function dialCommand(dialString: string, pulse: boolean): string {
  const dialled = dialString.replace(/[ ().-]/g, '');
  const stranger = /[^0-9*#,!@A-DPTWa-dptw]/.exec(dialled.replace(/\+(?=\d)/, ''));
  if (stranger) throw new CallError('bad-number', `a modem cannot dial the "${printable(stranger[0])}" in this number`);
  if (!/\d/.test(dialled)) throw new CallError('bad-number', 'the number has no digits');
  if (dialled.length > LONGEST)
    throw new CallError('bad-number', `a modem cannot dial more than ${LONGEST} characters`);
  return `ATD${pulse ? 'P' : 'T'}${dialled.toUpperCase()}`;
}
