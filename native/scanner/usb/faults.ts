import { ScanError } from '../scanner.ts';

/** The package tells its failures apart only by their words. It calls a transfer that timed out "Cancelled". */
const FAILURES = [
  ['timeout', /cancell?ed|timed? ?out/i],
  ['stall', /stall/i],
  ['gone', /disconnected|no such device|device not found|\b(errno|os error) (2|19|108)\b/i],
  ['denied', /permission|access.*denied|not permitted|\b(errno|os error) 13\b/i],
  ['busy', /busy|exclusive|in use/i],
  ['driver', /incompatible driver|winusb|not.supported|unsupported/i],
] as const;

const wordsOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const failureOf = (error: unknown): (typeof FAILURES)[number][0] | undefined =>
  FAILURES.find(([, words]) => words.test(wordsOf(error)))?.[0];

const PERMISSION_ADVICE =
  process.platform === 'linux'
    ? "copy Huefax's build/70-huefax.rules to /etc/udev/rules.d and plug it in again"
    : 'close other programs that use it, or connect it by network';

export function usbFault(error: unknown): ScanError {
  if (error instanceof ScanError) return error;
  switch (failureOf(error)) {
    case 'gone':
      return new ScanError('unplugged', 'it was unplugged or switched off; check its cable');
    case 'denied':
      return new ScanError('no-permission', `you have no permission to open it; ${PERMISSION_ADVICE}`);
    case 'busy':
      return new ScanError('busy', 'another program holds its USB connection; close that program and try again');
    case 'driver':
      return new ScanError('unsupported', "the system's own driver holds its USB connection; connect it by network");
    case 'stall':
      return new ScanError('failed', 'its USB connection keeps stalling; switch it off and on again');
    default:
      return new ScanError('failed', `its USB connection failed (${wordsOf(error)}); plug it in again`);
  }
}
