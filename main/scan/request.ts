import { SCAN_MODES, SCAN_SOURCES, ScanError, type ScanArea, type ScanMode } from '../../native/scanner/scanner.ts';
import type { ScannerCapabilities, ScanRequest, SourceCapabilities } from '../../native/scanner/scanner.ts';
import { PAPERS } from '../export/paper.ts';
import { listOf } from '../export/plan.ts';
import type { ScanProfile } from './profile.ts';

/** What a person asked for. The rest is chosen from what the device can do. */
export type ScanWish = Partial<ScanRequest> & { readonly turnBacks?: boolean };

/** One way of feeding a device, and all that can be chosen with it. */
export interface SourceOffer {
  readonly source: ScanProfile['source'];
  readonly modes: readonly ScanMode[];
  readonly resolutions: readonly number[];
  readonly sizes: readonly { readonly id: string; readonly label: string }[];
}

/** Finer than any fax, so that straightening costs no detail. */
const USUAL_SCAN_DPI = 300;
/** Anything coarser is no use for a fax, and a file that states it is not believed. */
const COARSEST_SCAN_DPI = 100;
/** Devices state their limits in units of their own, and a hair under the paper's size. */
const SLACK_MM = 2;
const [LETTER_WIDTH, LEGAL_LENGTH, LEDGER_LENGTH] = [215.9, 355.6, 431.8];

export function areaOfPaper(id: string): ScanArea | undefined {
  const paper = PAPERS.find((candidate) => candidate.id === id);
  const millimetres = (inches: number): number => Math.round(inches * 254) / 10;
  return paper && { width: millimetres(paper.width), height: millimetres(paper.height) };
}

const fits = (area: ScanArea | undefined, largest: ScanArea): boolean =>
  area !== undefined && area.width <= largest.width + SLACK_MM && area.height <= largest.height + SLACK_MM;

export function offersOf({ sources }: ScannerCapabilities): SourceOffer[] {
  const offer = (source: SourceOffer['source'], can: SourceCapabilities | undefined): SourceOffer[] => {
    if (!can) return [];
    const papers = PAPERS.filter(({ id }) => fits(areaOfPaper(id), can.largest));
    const sizes = [{ id: 'auto', label: 'Automatic' }, ...papers.map(({ id, label }) => ({ id, label }))];
    const useful = can.resolutions.filter((dpi) => dpi >= COARSEST_SCAN_DPI);
    return [{ source, modes: can.modes, resolutions: useful.length > 0 ? useful : can.resolutions, sizes }];
  };
  return [...SCAN_SOURCES.flatMap((source) => offer(source, sources[source])), ...offer('manual', sources.feeder)];
}

export function wishOf({ source, mode, dpi, size, turnBacks }: ScanProfile, turnedOver: boolean): ScanWish {
  const asked = { mode, dpi, area: areaOfPaper(size) };
  // Backs that are fed by hand are turned once the person has seen them.
  return source === 'manual' ? { ...asked, source: 'feeder', turnedOver } : { ...asked, source, turnBacks };
}

const nearest = (resolutions: readonly number[], dpi: number): number =>
  resolutions.reduce((best, other) => (Math.abs(other - dpi) <= Math.abs(best - dpi) ? other : best), resolutions[0]);

/** Some feeders take metres of paper, and pad every sheet to the length that was asked for. */
function sensibleArea({ width, height }: ScanArea): ScanArea | undefined {
  if (height <= LEDGER_LENGTH + SLACK_MM) return undefined;
  return { width, height: width < LETTER_WIDTH * 1.1 ? LEGAL_LENGTH : LEDGER_LENGTH };
}

/** A SANE driver has a range of resolutions and an area of its own, so with `driverDecides` those are left to it. */
export function requestFor({ sources }: ScannerCapabilities, wish: ScanWish, driverDecides: boolean): ScanRequest {
  const offered = SCAN_SOURCES.filter((name) => sources[name]);
  const { source = offered.at(0) ?? 'flatbed', options, turnedOver, resumed } = wish;
  const can = sources[source];
  if (!can) {
    const lack = source === 'duplex' ? 'it cannot scan both sides by itself' : `it has no ${source}`;
    throw new ScanError('unsupported', offered.length > 0 ? `${lack}; choose ${listOf(offered)}` : lack);
  }
  const { mode = SCAN_MODES.find((name) => can.modes.includes(name)) ?? 'colour' } = wish;
  if (!can.modes.includes(mode)) {
    throw new ScanError('unsupported', `it cannot scan in ${mode}; choose ${listOf(can.modes)}`);
  }
  const { largest } = can;
  if (wish.area && !fits(wish.area, largest)) {
    const limit = `${Math.round(largest.width)} x ${Math.round(largest.height)} mm`;
    throw new ScanError('unsupported', `its ${source} scans at most ${limit}; choose a smaller size`);
  }
  const area = wish.area
    ? { width: Math.min(wish.area.width, largest.width), height: Math.min(wish.area.height, largest.height) }
    : driverDecides
      ? undefined
      : sensibleArea(largest);
  const dpi = (driverDecides ? wish.dpi : undefined) ?? nearest(can.resolutions, wish.dpi ?? USUAL_SCAN_DPI);
  return { source, mode, dpi, area, options, turnedOver, resumed };
}
