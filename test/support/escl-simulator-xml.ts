// The simulator's side of the XML. It shares no code with the client, so that each checks the other.
import { XMLValidator } from 'fast-xml-parser';

const SCAN = 'xmlns:scan="http://schemas.hp.com/imaging/escl/2011/05/03"';
const PWG = 'xmlns:pwg="http://www.pwg.org/schemas/2010/12/sm"';

export const tag = (name: string, ...inside: (string | number)[]) => `<${name}>${inside.join('')}</${name}>`;
export const document = (root: string, ...inside: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?><${root} ${SCAN} ${PWG}>${tag('pwg:Version', '2.63')}${inside.join('')}</${root}>`;

/** A flatbed and a two-sided feeder. */
export function smallCapabilities({ model = 'Simulated Scanner', formats = ['image/png'] } = {}) {
  const resolution = (dpi: number) =>
    tag('scan:DiscreteResolution', tag('scan:XResolution', dpi), tag('scan:YResolution', dpi));
  const profile = tag(
    'scan:SettingProfile',
    tag('scan:ColorModes', ...['RGB24', 'Grayscale8', 'BlackAndWhite1'].map((mode) => tag('scan:ColorMode', mode))),
    tag('scan:DocumentFormats', ...formats.map((format) => tag('pwg:DocumentFormat', format))),
    tag('scan:SupportedResolutions', tag('scan:DiscreteResolutions', ...[75, 100, 200, 300, 600].map(resolution))),
  );
  const caps = (name: string, height: number) =>
    tag(
      name,
      tag('scan:MinWidth', 16) + tag('scan:MaxWidth', 2550) + tag('scan:MinHeight', 16) + tag('scan:MaxHeight', height),
      tag('scan:SettingProfiles', profile),
    );
  return document(
    'scan:ScannerCapabilities',
    tag('pwg:MakeAndModel', model),
    tag('scan:Platen', caps('scan:PlatenInputCaps', 3508)),
    tag('scan:Adf', caps('scan:AdfSimplexInputCaps', 4200), caps('scan:AdfDuplexInputCaps', 4200)),
  );
}

/** Lengths are in 1/300 inch. */
export interface Settings {
  source: 'flatbed' | 'feeder' | 'duplex';
  colorMode: string;
  format: string;
  dpi: number;
  x: number;
  width: number;
  height: number;
}

const ORDER = new RegExp(
  '^scan:ScanSettings pwg:Version (scan:Intent )?pwg:ScanRegions pwg:ScanRegion pwg:ContentRegionUnits ' +
    'pwg:XOffset pwg:YOffset pwg:Width pwg:Height pwg:InputSource (scan:CompressionFactor )?scan:ColorMode ' +
    'pwg:DocumentFormat (scan:DocumentFormatExt )?scan:XResolution scan:YResolution( scan:Duplex)?' +
    '( scan:BinaryRendering)?$',
);
const SECTIONS = { flatbed: 'PlatenInputCaps', feeder: 'AdfSimplexInputCaps', duplex: 'AdfDuplexInputCaps' };

const contents = (xml: string, name: string) =>
  [...xml.matchAll(new RegExp(`<(\\w+:${name})(?: [^>]*)?>(.*?)</\\1>`, 'gs'))].map((match) => match[2].trim());

/** Throws, with the reason, unless the document is in order and asks only for what the capabilities list. */
export function checkSettings(xml: string, capabilities: string): Settings {
  const insist = (holds: boolean, reason: string) => {
    if (!holds) throw new Error(reason);
  };
  const value = (name: string) => contents(xml, name).at(0) ?? '';
  const number = (name: string) => (/^\d+$/.test(value(name)) ? Number(value(name)) : NaN);
  const names = [...xml.matchAll(/<([\w:]+)/g)].map((match) => match[1]).join(' ');
  insist(XMLValidator.validate(xml) === true, 'not XML');
  insist(xml.includes(SCAN) && xml.includes(PWG), 'wrong namespaces');
  insist(ORDER.test(names), `elements missing, unknown or out of order: ${names}`);
  insist(value('ContentRegionUnits') === 'escl:ThreeHundredthsOfInches', 'wrong units');
  insist(/^(Platen (false)?|Feeder (true|false))$/.test(`${value('InputSource')} ${value('Duplex')}`), 'wrong source');

  const source = value('InputSource') === 'Platen' ? 'flatbed' : value('Duplex') === 'true' ? 'duplex' : 'feeder';
  const caps = contents(capabilities, SECTIONS[source]).at(0) ?? '';
  insist(caps !== '', `no ${source}`);
  for (const name of ['ColorMode', 'DocumentFormat', 'DocumentFormatExt', 'Intent', 'BinaryRendering']) {
    const listed = [...contents(caps, name), ...contents(caps, `Supported${name}`)];
    insist(value(name) === '' || listed.includes(value(name)), `${name} ${value(name)} is not listed`);
  }
  insist(value('ColorMode') !== 'BlackAndWhite1' || value('DocumentFormat') !== 'image/jpeg', 'no 1-bit JPEG');
  const pair = (from: string) => `${contents(from, 'XResolution')} ${contents(from, 'YResolution')}`;
  insist(contents(caps, 'DiscreteResolution').map(pair).includes(pair(xml)), `resolution ${pair(xml)} is not listed`);
  for (const [length, offset] of [
    ['Width', 'XOffset'],
    ['Height', 'YOffset'],
  ]) {
    const [least, most] = ['Min', 'Max'].map((end) => Number(contents(caps, end + length)[0]));
    insist(number(length) >= least && number(offset) + number(length) <= most, `${length} is out of range`);
  }
  return {
    source,
    colorMode: value('ColorMode'),
    format: value('DocumentFormat'),
    dpi: number('XResolution'),
    x: number('XOffset'),
    width: number('Width'),
    height: number('Height'),
  };
}
