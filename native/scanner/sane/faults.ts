import { ScanError, type ScanFault } from '../scanner.ts';

const HOW_TO_GET_IT: Readonly<Partial<Record<NodeJS.Platform, string>>> = {
  linux: 'install the package sane-utils (Debian, Ubuntu), sane-backends (Fedora) or sane (Arch)',
  darwin: 'install it with "brew install sane-backends"',
  win32: 'it does not run on Windows, so use the scanner over the network',
};

export function notInstalled(platform: NodeJS.Platform = process.platform): ScanError {
  const advice = HOW_TO_GET_IT[platform] ?? 'install sane-backends';
  return new ScanError('not-installed', `SANE's scanimage, which drives older scanners, is not installed; ${advice}`);
}

export const noPaper = (): ScanError => new ScanError('no-paper', 'the feeder is empty; load the sheets and try again');

export const cancelled = (): ScanError => new ScanError('cancelled', 'the scan was cancelled');

/** By the words of `sane_strstatus`, which are never translated. */
const STATUSES: readonly (readonly [words: string, fault: ScanFault, message: string])[] = [
  ['Document feeder jammed', 'jammed', 'the paper has jammed; clear the feeder and put the sheet back'],
  ['Document feeder out of documents', 'no-paper', noPaper().message],
  ['Scanner cover is open', 'cover-open', 'its cover is open; close it'],
  ['Device busy', 'busy', 'it is busy; wait for its job to end, or close the program that is using it'],
  ['Error during device I/O', 'unplugged', 'it stopped answering; check its cable and that it is switched on'],
  [
    'Access to resource has been denied',
    'no-permission',
    'permission to use it is denied; on Linux, join the group "scanner" and log in again',
  ],
  ['Operation was cancel', 'cancelled', 'the scan was cancelled at the scanner'],
  ['Out of memory', 'failed', 'there is not enough memory for this scan; try a lower resolution'],
  ['Operation not supported', 'unsupported', 'its driver cannot scan with these settings; try others'],
];

/** The line on which scanimage gives up, if it has. */
export const lastWords = (log: string): string | undefined =>
  /^\S*scanimage: (sane_(?:start|read|get_parameters): .*|open of device .*)$/m.exec(log)?.[1];

export const wasCutOff = (log: string): boolean =>
  /scanimage: aborting$/m.test(log) && !log.includes('Batch terminated');

export function faultOf(log: string): ScanError {
  const complaints = [...log.matchAll(/^\S*scanimage: (?!rounded value)(.*)$/gm)].map((match) => match[1]);
  const line = lastWords(log) ?? complaints.at(-1);
  if (line === undefined) return new ScanError('failed', 'its SANE driver ended without saying why; try again');
  const status = STATUSES.find(([words]) => line.includes(words));
  if (line.startsWith('open of device') && status?.[1] !== 'busy' && status?.[1] !== 'no-permission') {
    return new ScanError('not-found', 'SANE cannot find it; check that it is connected and switched on');
  }
  if (/option|argument without/.test(line))
    return new ScanError('unsupported', `its driver refused a setting: ${line}`);
  return status ? new ScanError(status[1], status[2]) : new ScanError('failed', `its SANE driver failed: ${line}`);
}
