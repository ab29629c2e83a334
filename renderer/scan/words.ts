import type { ListedScanner, ScanProfile, ScanTrouble } from '../../main/ipc/contract.ts';
import { withFullStop } from '../../main/words.ts';

export const SOURCE_LABELS: Readonly<Record<ScanProfile['source'], string>> = {
  flatbed: 'Glass',
  feeder: 'Feeder, one side',
  duplex: 'Feeder, both sides',
  manual: 'Feeder, both sides by hand',
};

export const MODE_LABELS: Readonly<Record<ScanProfile['mode'], string>> = {
  colour: 'Colour',
  grey: 'Grey',
  bw: 'Black and white',
};

export const FAULT_TITLES: Readonly<Record<ScanTrouble['fault'], string>> = {
  jammed: 'The paper has jammed',
  'cover-open': 'The scanner’s cover is open',
  'no-paper': 'There is no paper in the feeder',
  busy: 'The scanner is busy',
  unplugged: 'The scanner has stopped answering',
  'not-found': 'The scanner was not found',
  'no-permission': 'Huefax may not use the scanner',
  'no-usb': 'USB cannot be reached',
  'not-installed': 'SANE is not installed',
  untrusted: 'The scanner is not trusted',
  unsupported: 'The scanner cannot do that',
  cancelled: 'Scanning has stopped',
  failed: 'The scan did not finish',
};

export const asSentence = (clause: string): string => withFullStop(clause.charAt(0).toUpperCase() + clause.slice(1));

export const summaryOf = ({ scanner, source, mode, dpi }: ScanProfile): string =>
  [scanner.name, SOURCE_LABELS[source], MODE_LABELS[mode], `${dpi} dpi`].join(' · ');

export function placeOf({ id, backEnd }: ListedScanner): string {
  if (backEnd === 'demo') return 'Built in: feeds sample sheets';
  if (backEnd === 'usb') return 'USB';
  return backEnd === 'sane' ? `SANE · ${id.slice('sane:'.length)}` : `Network · ${/\/\/([^/]*)/.exec(id)?.[1] ?? id}`;
}
