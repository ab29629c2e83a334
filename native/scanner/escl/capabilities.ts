import {
  SCAN_MODES,
  SCAN_SOURCES,
  ScanError,
  type ScanMode,
  type ScannerCapabilities,
  type ScanSource,
  type SourceCapabilities,
} from '../scanner.ts';
import { quirksOf, type Quirks } from './quirks.ts';
import { all, count, first, parseXml, text, texts, type Element } from './xml.ts';

export const COLOUR_MODES = { colour: 'RGB24', grey: 'Grayscale8', bw: 'BlackAndWhite1' } as const;
export const MEDIA_TYPES = { png: 'image/png', jpeg: 'image/jpeg', pdf: 'application/pdf' } as const;
export type Format = keyof typeof MEDIA_TYPES;

/** Best first. JPEG cannot hold one bit a pixel. */
const FORMATS: Record<ScanMode, readonly Format[]> = {
  colour: ['png', 'jpeg', 'pdf'],
  grey: ['png', 'jpeg', 'pdf'],
  bw: ['png', 'pdf'],
};
const USUAL_DPI = [75, 100, 150, 200, 300, 400, 600, 1200, 2400];

/** One mode of one setting profile: what may be asked for together. */
export interface Offer {
  readonly mode: ScanMode;
  readonly formats: readonly Format[];
  readonly resolutions: readonly number[];
  readonly hasFormatExt: boolean;
  readonly canThreshold: boolean;
}

/** Lengths are in eSCL's unit, 1/300 inch. */
export interface Input {
  readonly offers: readonly Offer[];
  readonly intents: readonly string[];
  readonly minWidth: number;
  readonly maxWidth: number;
  readonly minHeight: number;
  readonly maxHeight: number;
  /** The share of the spare width that lies left of a narrow sheet. */
  readonly leftShare: number;
}

export interface Description {
  readonly name: string;
  readonly quirks: Quirks;
  readonly inputs: Readonly<Partial<Record<ScanSource, Input>>>;
}

export const toMillimetres = (units: number): number => Math.round((units * 254) / 30) / 100;
export const toUnits = (millimetres: number): number => Math.round((millimetres * 300) / 25.4);
export const risingOnce = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

function stepsOf(range: Element): number[] {
  const [min, max] = [count(range, 'Min'), count(range, 'Max')];
  if (min === undefined || max === undefined) return [];
  const step = Math.max(1, count(range, 'Step') ?? 1);
  const usual = USUAL_DPI.filter((dpi) => dpi >= min && dpi <= max && (dpi - min) % step === 0);
  return usual.length > 0 ? usual : [min];
}

/** Only those that are the same both ways. */
function resolutionsOf(profile: Element): number[] {
  const supported = first(profile, 'SupportedResolutions');
  const discrete = all(supported, 'DiscreteResolutions', 'DiscreteResolution')
    .filter((pair) => count(pair, 'XResolution') === count(pair, 'YResolution'))
    .map((pair) => count(pair, 'XResolution') ?? 0);
  const range = first(supported, 'ResolutionRange') ?? supported;
  const [across, down] = ['X', 'Y'].map((axis) =>
    stepsOf(first(range, `${axis}ResolutionRange`) ?? first(range, `${axis}Resolution`)),
  );
  return risingOnce([...discrete, ...across.filter((dpi) => down.includes(dpi))]).filter((dpi) => dpi > 0);
}

function offersOf(profile: Element, { highestDpi = Infinity }: Quirks): Offer[] {
  const extended = texts(profile, 'DocumentFormats', 'DocumentFormatExt');
  const types = [...texts(profile, 'DocumentFormats', 'DocumentFormat'), ...extended].map((type) => type.toLowerCase());
  const modes = texts(profile, 'ColorModes', 'ColorMode').map((mode) => mode.replace(/^\w+:/, ''));
  const resolutions = resolutionsOf(profile).filter((dpi) => dpi <= highestDpi);
  return SCAN_MODES.filter((mode) => modes.includes(COLOUR_MODES[mode]))
    .map((mode) => ({
      mode,
      formats: FORMATS[mode].filter((format) => types.includes(MEDIA_TYPES[format])),
      resolutions,
      hasFormatExt: extended.length > 0,
      canThreshold: texts(profile, 'BinaryRenderings', 'BinaryRendering').includes('Threshold'),
    }))
    .filter(({ formats }) => formats.length > 0 && resolutions.length > 0);
}

/** A source may refer to a profile that is written out once, at the top or in another source. */
function profilesOf(caps: Element, holders: Element[]): Element[] {
  const profilesIn = (holder: Element): Element[] => all(holder, 'SettingProfiles', 'SettingProfile').slice(0, 32);
  return profilesIn(caps).map((profile) => {
    const reference = text(profile, '@ref');
    if (reference === undefined) return profile;
    return holders.flatMap(profilesIn).find((named) => text(named, '@name') === reference);
  });
}

function inputOf(caps: Element, offers: Offer[], position: string | undefined): Input | undefined {
  const [maxWidth, maxHeight] = [count(caps, 'MaxWidth'), count(caps, 'MaxHeight')];
  if (!maxWidth || !maxHeight || offers.length === 0) return undefined;
  return {
    offers,
    intents: ['Intent', 'SupportedIntent'].flatMap((name) => texts(caps, 'SupportedIntents', name)),
    minWidth: Math.min(count(caps, 'MinWidth') ?? 1, maxWidth),
    maxWidth,
    minHeight: Math.min(count(caps, 'MinHeight') ?? 1, maxHeight),
    maxHeight,
    leftShare: position === 'Center' ? 0.5 : position === 'Right' ? 1 : 0,
  };
}

/** Some devices leave the maker out of the model. */
export function withMaker(maker: string, model: string): string {
  return model.toLowerCase().includes(maker.split(' ')[0].toLowerCase()) ? model : `${maker} ${model}`.trim();
}

export async function parseCapabilities(xml: Buffer, serverHeader = ''): Promise<Description> {
  const root = await parseXml(xml, 'ScannerCapabilities');
  if (root === undefined) {
    throw new ScanError('not-found', 'what answers there is not an eSCL scanner; check the address');
  }
  const name = withMaker(text(root, 'Manufacturer') ?? '', text(root, 'MakeAndModel') ?? 'Scanner');
  const quirks = quirksOf(name, serverHeader);
  const feeder = first(root, 'Adf', 'AdfSimplexInputCaps');
  const turnsSheets = texts(root, 'Adf', 'AdfOptions', 'AdfOption').includes('Duplex');
  const caps: Record<ScanSource, Element> = {
    flatbed: first(root, 'Platen', 'PlatenInputCaps'),
    feeder,
    duplex: first(root, 'Adf', 'AdfDuplexInputCaps') ?? (turnsSheets ? feeder : undefined),
  };
  const feederPosition = text(root, 'Adf', 'Justification', 'XImagePosition');
  const inputs: Partial<Record<ScanSource, Input>> = {};
  for (const source of SCAN_SOURCES) {
    const offers = profilesOf(caps[source], [root, ...Object.values(caps)]).flatMap((each) => offersOf(each, quirks));
    const input = inputOf(caps[source], offers, source === 'flatbed' ? undefined : feederPosition);
    if (input) inputs[source] = input;
  }
  if (Object.keys(inputs).length === 0) {
    throw new ScanError('unsupported', 'it lists no source that gives JPEG, PNG or PDF; try it through SANE');
  }
  return { name, quirks, inputs };
}

export function capabilitiesOf({ name, inputs }: Description): ScannerCapabilities {
  const sources: Partial<Record<ScanSource, SourceCapabilities>> = {};
  for (const source of SCAN_SOURCES) {
    const input = inputs[source];
    if (!input) continue;
    sources[source] = {
      modes: SCAN_MODES.filter((mode) => input.offers.some((offer) => offer.mode === mode)),
      resolutions: risingOnce(input.offers.flatMap((offer) => offer.resolutions)),
      largest: { width: toMillimetres(input.maxWidth), height: toMillimetres(input.maxHeight) },
    };
  }
  return { name, sources };
}
