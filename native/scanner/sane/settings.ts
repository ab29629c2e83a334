import { SCAN_MODES, type ScanArea, type ScanMode, type ScanRequest } from '../scanner.ts';
import type { ScanSource, SourceCapabilities } from '../scanner.ts';
import { settable, type SaneOption, type SaneOptions } from './options.ts';

// SANE leaves the names of sources and modes to each driver. This maps them to Huefax's own, and back.

export type Setting = readonly [name: string, value: string];

const USUAL_DPI = [75, 100, 150, 200, 300, 400, 600, 1200];
/** For a driver that has no say over its area. */
const LEGAL: ScanArea = { width: 215.9, height: 355.6 };
const A4_HEIGHT = 297;

const FLATBED = /flat ?bed|^fb$|normal|platen|document table|glass/i;
const FEEDER = /adf|feeder|duplex/i;
const DUPLEX = /duplex|both|two.sided/i;
const MODES: Readonly<Record<ScanMode, readonly RegExp[]>> = {
  colour: [/^(24.?bit )?colou?r$/i, /^(?!.*(lineart|halftone)).*(colou?r|rgb)/i],
  grey: [/^(true )?gr[ae]y(scale)?$/i, /^(?!.*diffusion).*gr[ae]y/i],
  bw: [/line ?art|binary|black ?(&|and) ?white|^mono/i],
};

const choicesOf = (options: SaneOptions, name: string): readonly string[] => settable(options, name)?.choices ?? [];

/** Drivers that have no duplex source turn it on with an option of its own. */
function sidesSetting(options: SaneOptions, both: boolean): Setting | undefined {
  const mode = options.get('adf-mode')?.choices.find((choice) => DUPLEX.test(choice) === both);
  if (mode !== undefined) return ['adf-mode', mode];
  return options.has('duplex') ? ['duplex', both ? 'yes' : 'no'] : undefined;
}

/** The driver's `source` for each of ours. An empty list means that there is nothing to choose. */
export function sourceSettings(options: SaneOptions): Partial<Record<ScanSource, Setting[]>> {
  const source = options.get('source');
  const names = source?.choices ?? [];
  const choose = (name: string | undefined): Setting[] | undefined => {
    if (name === undefined) return undefined;
    return source?.settable && source.value !== name ? [['source', name]] : [];
  };
  const flatbed = choose(names.find((name) => FLATBED.test(name)));
  const feeder = choose(names.find((name) => FEEDER.test(name) && !DUPLEX.test(name) && !/back/i.test(name)));
  const duplex = choose(names.find((name) => DUPLEX.test(name)));
  if (!flatbed && !feeder && !duplex) return { flatbed: [] };
  return { ...(flatbed && { flatbed }), ...(feeder && { feeder }), ...(duplex && { duplex }) };
}

/** `options` are those that hold once the feeder is chosen. */
export function feederSides(options: SaneOptions, both: boolean): Setting[] | undefined {
  const setting = sidesSetting(options, both);
  return setting && settable(options, setting[0]) ? [setting] : undefined;
}

export const isFeeding = (options: SaneOptions): boolean => FEEDER.test(options.get('source')?.value ?? '');

function modeSettings(options: SaneOptions, mode: ScanMode): Setting[] | undefined {
  const names = choicesOf(options, 'mode');
  if (names.length === 0) return mode === 'colour' ? [] : undefined;
  const name = MODES[mode].flatMap((pattern) => names.filter((choice) => pattern.test(choice))).at(0);
  if (name !== undefined) return [['mode', name]];
  const grey = mode === 'bw' && choicesOf(options, 'depth').includes('1') ? modeSettings(options, 'grey') : undefined;
  return grey && [...grey, ['depth', '1']];
}

function resolutionsOf(option: SaneOption | undefined): number[] {
  const { range, choices = [], value = '' } = option ?? {};
  if (range) {
    const usual = USUAL_DPI.filter((dpi) => dpi >= range.least && dpi <= range.most);
    const onStep = usual.filter((dpi) => range.step === 0 || (dpi - range.least) % range.step === 0);
    return onStep.length > 0 ? onStep : [...new Set([range.least, range.most])];
  }
  const listed = [...choices, value].map((choice) => Number.parseFloat(choice)).filter((dpi) => dpi > 0);
  return listed.length > 0 ? [...new Set(listed)].sort((a, b) => a - b) : [300];
}

function millimetres(options: SaneOptions, name: string): SaneOption | undefined {
  const option = settable(options, name);
  return option?.unit === 'mm' && option.range ? option : undefined;
}

/** A feeder's driver may let the area reach only as far as `page-width` and `page-height`, which can be raised. */
function largestOf(options: SaneOptions): ScanArea {
  const most = (page: string, side: string): number | undefined =>
    (millimetres(options, page) ?? millimetres(options, side))?.range?.most;
  return { width: most('page-width', 'x') ?? LEGAL.width, height: most('page-height', 'y') ?? LEGAL.height };
}

export function capabilitiesOf(options: SaneOptions): SourceCapabilities {
  const modes = SCAN_MODES.filter((mode) => modeSettings(options, mode));
  return {
    modes: modes.length > 0 ? modes : ['colour'],
    resolutions: resolutionsOf(options.get('resolution')),
    largest: largestOf(options),
  };
}

export function areaOf(options: SaneOptions): ScanArea | undefined {
  const [width, height] = ['x', 'y'].map((name) => Number(millimetres(options, name)?.value));
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** Drivers that are told the paper's size start at Letter, which would cut the foot off A4. */
function ownArea(options: SaneOptions): ScanArea | undefined {
  const area = areaOf(options);
  return area && millimetres(options, 'page-height') && area.height < A4_HEIGHT
    ? { ...area, height: A4_HEIGHT }
    : undefined;
}

/** What follows the source, in the order in which drivers need it, and the area that it comes to. */
export function pageSettings(
  options: SaneOptions,
  { mode, dpi, area = ownArea(options) }: ScanRequest,
): { settings: Setting[]; area: ScanArea | undefined } {
  const settings = [...(modeSettings(options, mode) ?? [])];
  if (settable(options, 'resolution')) settings.push(['resolution', String(dpi)]);
  if (!area || !areaOf(options)) return { settings, area: areaOf(options) };
  const largest = largestOf(options);
  const [width, height] = [Math.min(area.width, largest.width), Math.min(area.height, largest.height)];
  const sides = { 'page-width': width, 'page-height': height, x: width, y: height };
  for (const [name, length] of Object.entries(sides)) {
    if (millimetres(options, name)) settings.push([name, String(length)]);
  }
  return { settings, area: { width, height } };
}
