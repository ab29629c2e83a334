import { ScanError, type ScanArea, type ScanRequest } from '../scanner.ts';
import {
  COLOUR_MODES,
  MEDIA_TYPES,
  risingOnce,
  toMillimetres,
  toUnits,
  type Description,
  type Input,
  type Offer,
} from './capabilities.ts';

const NAMESPACES =
  'xmlns:scan="http://schemas.hp.com/imaging/escl/2011/05/03" xmlns:pwg="http://www.pwg.org/schemas/2010/12/sm"';
const SOURCE_NAMES = { flatbed: 'flatbed', feeder: 'feeder', duplex: 'two-sided feeder' };
const MODE_NAMES = { colour: 'colour', grey: 'grey', bw: 'black and white' };
const OPTION_NAMES = ['format', 'intent'];

const unsupported = (message: string): ScanError => new ScanError('unsupported', message);
const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least, 1), most);

/** Every value is a number or a plain word, so none needs escaping. */
const element = (name: string, value: string | number | boolean | undefined): string =>
  value === undefined ? '' : `<${name}>${String(value)}</${name}>`;

function offerFor({ offers }: Input, { source, mode, dpi }: ScanRequest): Offer {
  const inMode = offers.filter((offer) => offer.mode === mode);
  if (inMode.length === 0) {
    const others = [...new Set(offers.map((offer) => MODE_NAMES[offer.mode]))].join(' or ');
    throw unsupported(`its ${SOURCE_NAMES[source]} does not scan in ${MODE_NAMES[mode]}; choose ${others}`);
  }
  const offer = inMode.find(({ resolutions }) => resolutions.includes(dpi));
  if (offer) return offer;
  const others = risingOnce(inMode.flatMap(({ resolutions }) => resolutions)).join(', ');
  throw unsupported(`its ${SOURCE_NAMES[source]} does not scan ${MODE_NAMES[mode]} at ${dpi} dpi; it offers ${others}`);
}

function chosen<T extends string>({ options = {} }: ScanRequest, name: string, offered: readonly T[]): T | undefined {
  if (!Object.hasOwn(options, name)) return undefined;
  const found = offered.find((each) => each.toLowerCase() === options[name].toLowerCase());
  if (found !== undefined) return found;
  throw unsupported(`its ${name} cannot be "${options[name]}" here; it offers ${offered.join(', ') || 'no choice'}`);
}

function sizeFor(input: Input, area: ScanArea | undefined): [number, number] {
  if (!area) return [input.maxWidth, input.maxHeight];
  if (!(area.width > 0 && area.height > 0)) throw unsupported('the area to scan must have a width and a height');
  return [
    clamp(toUnits(area.width), input.minWidth, input.maxWidth),
    clamp(toUnits(area.height), input.minHeight, input.maxHeight),
  ];
}

/** The ScanSettings document, and the area that it asks for once that is fitted to the device. */
export function settingsFor({ inputs }: Description, request: ScanRequest): { xml: string; area: ScanArea } {
  const input = inputs[request.source];
  if (!input)
    throw unsupported(`it has no ${SOURCE_NAMES[request.source]}; choose ${Object.keys(inputs).join(' or ')}`);
  const unknown = Object.keys(request.options ?? {}).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined) throw unsupported(`it has no option "${unknown}"; it has ${OPTION_NAMES.join(' and ')}`);

  const offer = offerFor(input, request);
  const type = MEDIA_TYPES[chosen(request, 'format', offer.formats) ?? offer.formats[0]];
  const intents = input.intents.filter((intent) => /^\w+$/.test(intent));
  const [width, height] = sizeFor(input, request.area);
  const region = [
    element('pwg:ContentRegionUnits', 'escl:ThreeHundredthsOfInches'),
    element('pwg:XOffset', Math.floor((input.maxWidth - width) * input.leftShare)),
    element('pwg:YOffset', 0),
    element('pwg:Width', width),
    element('pwg:Height', height),
  ];
  // Devices insist on this order.
  const settings = [
    element('pwg:Version', '2.0'),
    element('scan:Intent', chosen(request, 'intent', intents) ?? intents.find((intent) => intent === 'Document')),
    element('pwg:ScanRegions', element('pwg:ScanRegion', region.join(''))),
    element('pwg:InputSource', request.source === 'flatbed' ? 'Platen' : 'Feeder'),
    element('scan:ColorMode', COLOUR_MODES[offer.mode]),
    element('pwg:DocumentFormat', type),
    element('scan:DocumentFormatExt', offer.hasFormatExt ? type : undefined),
    element('scan:XResolution', request.dpi),
    element('scan:YResolution', request.dpi),
    element('scan:Duplex', request.source === 'flatbed' ? undefined : request.source === 'duplex'),
    // Dithered text faxes badly.
    element('scan:BinaryRendering', offer.mode === 'bw' && offer.canThreshold ? 'Threshold' : undefined),
  ];
  return {
    xml: `<?xml version="1.0" encoding="UTF-8"?>\n<scan:ScanSettings ${NAMESPACES}>${settings.join('')}</scan:ScanSettings>\n`,
    area: { width: toMillimetres(width), height: toMillimetres(height) },
  };
}
