import type { FoundScanner, ScannerSearch } from '../../native/scanner/scanner.ts';
import type { ListedScanner } from '../ipc/scan.ts';
import type { KeptScanners } from '../store/scanners.ts';
import { DEMO_SCANNER } from './demo.ts';

export type Finder = (signal?: AbortSignal) => Promise<ScannerSearch>;
export type Finders = Readonly<Partial<Record<'network' | 'usb' | 'sane', Finder>>>;

export const discoveryIsOn = (env: NodeJS.ProcessEnv = process.env): boolean =>
  ['', '0', 'false'].includes(env.HUEFAX_NO_DISCOVERY ?? '');

export const findThroughSane = async (discovery: boolean, signal?: AbortSignal): Promise<ScannerSearch> =>
  (await import('../../native/scanner/sane/find.ts')).findSaneScanners({ discovery, signal });

/** Without `discovery`, none of them sends anything to the network. */
export function findersFor(discovery: boolean): Finders {
  const network: Finder = async (signal) =>
    (await import('../../native/scanner/escl/discover.ts')).discoverEscl({ signal });
  return {
    ...(discovery && { network }),
    usb: async () => (await import('../../native/scanner/usb/open.ts')).findUsbScanners(),
    sane: (signal) => findThroughSane(discovery, signal),
  };
}

/** It never rejects. */
export const ask = (finder: Finder, signal?: AbortSignal): Promise<ScannerSearch> =>
  finder(signal).catch((error: unknown) => ({
    scanners: [],
    problems: [`A search for scanners failed: ${error instanceof Error ? error.message : String(error)}.`],
  }));

const wordsOf = (name: string): string[] => name.toLowerCase().match(/[a-z]+|\d+/g) ?? [];

/** Each back end spells a name its own way: "Canon PIXMA MG3600 Series", "CANON MG3600 series (USB)". */
export function isSameModel(a: FoundScanner, b: FoundScanner): boolean {
  const [fewer, more] = [a, b]
    .map(({ name }) => wordsOf(name.replace(/\(.*?\)|\[.*?\]|series|scanner|hewlett.packard/gi, ' ')))
    .sort((x, y) => x.length - y.length);
  return fewer.length > 1 && fewer.some((word) => /\d/.test(word)) && fewer.every((word) => more.includes(word));
}

const speaksEscl = ({ id }: FoundScanner): boolean => /^sane:(airscan:e|escl:)/.test(id);

function explained(scanner: FoundScanner, found: readonly FoundScanner[]): FoundScanner[] {
  const twins = found.filter((other) => other.backEnd !== scanner.backEnd && isSameModel(scanner, other));
  if (scanner.needsSane) {
    const problem = 'It scans only through a SANE driver, and SANE does not list it. Install its driver.';
    return twins.some(({ backEnd }) => backEnd === 'sane') ? [] : [{ ...scanner, problem }];
  }
  if (scanner.backEnd !== 'sane') return [scanner];
  const usable = twins.filter(({ problem }) => problem === undefined);
  if (speaksEscl(scanner)) return usable.length > 0 ? [] : [scanner];
  const twin = usable.find(({ backEnd }) => backEnd === 'usb');
  if (!twin) return [scanner];
  return [
    { ...scanner, problem: `This driver cannot work while ipp-usb holds the device. Prefer ${twin.name} (USB).` },
  ];
}

/** Typed addresses come first, just as they were typed, and the demo last. */
export function listScanners({ added }: KeptScanners, searches: readonly ScannerSearch[]): ListedScanner[] {
  const typed = added.map((scanner): ListedScanner => ({ ...scanner, backEnd: 'escl', added: true }));
  const found = searches.flatMap(({ scanners }) => scanners).filter(({ id }) => !typed.some((own) => own.id === id));
  const listed = found.flatMap((scanner) => explained(scanner, [...typed, ...found]));
  return [...typed, ...new Map(listed.map((scanner) => [scanner.id, scanner])).values(), DEMO_SCANNER];
}
