import { HuefaxError } from '../../codec/errors.ts';
import { CODINGS } from '../../codec/formats/codings.ts';
import { CONTAINERS, type CodingChoice } from '../../codec/formats/containers.ts';
import { COLOUR_MODES, JBIG2_PROFILES, type ColourMode } from '../../codec/formats/options.ts';
import type { Resolution } from '../../codec/raster/raster.ts';
import { PAPER_RULES, PAPERS } from './paper.ts';
import { coloursOf, layoutRules, planExport, type ExportPlan } from './plan.ts';
import { PRESETS, type Preset } from './presets.ts';
import type { ExportSettings } from './settings.ts';

interface Named {
  readonly id: string;
  readonly label: string;
}

/** The tables of containers and codings as plain data, for the window. */
export interface Catalogue {
  readonly presets: readonly Preset[];
  readonly containers: readonly (Named & { extension: string; multipage: boolean; codings: readonly string[] })[];
  readonly codings: readonly (Named & { description: string; colours: readonly ColourMode[] })[];
}

export type SettingValue = ExportSettings[keyof ExportSettings];

export interface Choice {
  /** Absent for "leave it to Huefax". */
  readonly value: SettingValue;
  readonly label: string;
}

/** One control of a settings form. */
export interface Field {
  readonly key: keyof ExportSettings;
  readonly label: string;
  readonly value: SettingValue;
  readonly choices: readonly Choice[];
}

export interface Choices {
  readonly settings: ExportSettings;
  readonly fields: readonly Field[];
}

const AUTO = { label: 'Automatic', description: 'The smallest faithful coding for each page.', colours: COLOUR_MODES };
const AUTOMATIC: Choice = { value: undefined, label: 'Automatic' };

const COLOUR_LABELS: Readonly<Record<ColourMode, string>> = {
  bw: 'Black and white',
  grey: 'Greys',
  palette: 'Palette of inks',
  full: 'Full colour',
  rgb1: 'Dots of red, green and blue',
  cmy1: 'Dots of cyan, magenta and yellow',
  cmyk1: 'Dots of cyan, magenta, yellow and black',
};

export const CATALOGUE: Catalogue = {
  presets: PRESETS,
  containers: CONTAINERS.map(({ id, label, extensions, multipage, codings }) => ({
    id,
    label,
    extension: extensions[0],
    multipage,
    codings,
  })),
  codings: Object.entries({ auto: AUTO, ...CODINGS }).map(([id, { label, description, colours }]) => ({
    id,
    label,
    description,
    colours,
  })),
};

const codingLabel = (coding: CodingChoice): string => (coding === 'auto' ? AUTO : CODINGS[coding]).label;
const resolutionLabel = ({ x, y }: Resolution): string => (x === y ? `${x} dpi` : `${x} × ${y} dpi`);
const labelled = (labels: Readonly<Record<string, string>>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

/** The controls that mean something under this plan, the most general first. */
function fieldsOf(plan: ExportPlan): Field[] {
  const { settings, container, coding, colour, paper } = plan;
  const fields: Field[] = [];
  const offer = (key: Field['key'], label: string, value: SettingValue, choices: readonly Choice[]): void => {
    if (choices.length > 1) fields.push({ key, label, value, choices });
  };
  const mayHavePalette = colour === 'palette' || (coding === 'auto' && colour === undefined);

  offer(
    'container',
    'File type',
    container.id,
    CONTAINERS.map(({ id, label }) => ({ value: id, label })),
  );
  offer(
    'coding',
    'Coding',
    coding,
    container.codings.map((value) => ({ value, label: codingLabel(value) })),
  );
  offer('colour', 'Colour', colour, [
    ...(planExport({ container: container.id, coding }).colour === undefined ? [AUTOMATIC] : []),
    ...coloursOf(container, coding).map((value) => ({ value, label: COLOUR_LABELS[value] })),
  ]);
  if (mayHavePalette) {
    const counts = new Set([2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256, settings.colours ?? 2]);
    const choices = [...counts].sort((a, b) => a - b).map((value) => ({ value, label: String(value) }));
    offer('colours', 'Palette size', settings.colours, [AUTOMATIC, ...choices]);
  }
  if (mayHavePalette || (coding === 'auto' ? colour !== 'bw' : CODINGS[coding].lossy)) {
    offer(
      'quality',
      'Quality',
      settings.quality ?? 'standard',
      labelled({ draft: 'Draft', standard: 'Standard', high: 'High' }),
    );
  }
  offer('dpi', 'Resolution', settings.dpi, [
    AUTOMATIC,
    ...layoutRules(plan, 'full').resolutions.map((value) => ({ value, label: resolutionLabel(value) })),
  ]);
  offer('inputDpi', 'Input dpi', settings.inputDpi, [
    { value: undefined, label: 'As stated' },
    ...CODINGS.mh.resolutions.map((value) => ({ value, label: resolutionLabel(value) })),
  ]);
  const papers = [...PAPER_RULES, ...PAPERS].map(({ id, label }) => ({ value: id, label }));
  offer('paper', 'Paper', typeof paper === 'string' ? paper : paper.id, papers);
  if (
    container.colourSpace === 'cielab' &&
    (coding === 't43' || coding === 'jpeg') &&
    (colour === 'palette' || colour === 'grey' || colour === 'full')
  ) {
    offer(
      'bits',
      'Precision',
      settings.bits ?? 8,
      ([8, 12] as const).map((value) => ({ value, label: `${value} bits` })),
    );
  }
  if (coding === 't43') {
    offer(
      'interleave',
      'Interleave',
      settings.interleave ?? 'stripe',
      labelled({ stripe: 'By stripe', plane: 'By plane' }),
    );
  }
  if (coding === 'jpeg') {
    const details = labelled({ '4:1:1': 'Quarter (4:1:1)', '2:1:1': 'Half (2:1:1)', '1:1:1': 'Full (1:1:1)' });
    if (colour === 'full') offer('subsampling', 'Colour detail', settings.subsampling ?? '4:1:1', details);
    offer(
      'huffman',
      'Huffman tables',
      settings.huffman ?? 'optimised',
      labelled({ optimised: 'Optimised', preferred: 'Preferred' }),
    );
  }
  const fitting = (key: Field['key'], choices: readonly Choice[]): Choice[] =>
    choices.filter(({ value }) => goTogether({ ...settings, coding, [key]: value }));
  const profiles = JBIG2_PROFILES.map((value) => ({
    value,
    label: value === 8 ? 'T.88 Amendment 2' : `T.89 profile ${value}`,
  }));
  offer(
    'profile',
    'Profile',
    settings.profile,
    fitting('profile', [{ value: undefined, label: 'Common decoders' }, ...profiles]),
  );
  offer(
    'extendedTemplate',
    'Template',
    settings.extendedTemplate,
    fitting('extendedTemplate', [
      { value: undefined, label: 'Usual' },
      { value: true, label: 'Extended (few decoders read it)' },
    ]),
  );
  offer(
    'lossySymbols',
    'Symbols',
    settings.lossySymbols,
    fitting('lossySymbols', [
      { value: undefined, label: 'Exact' },
      { value: true, label: 'Lossy (changes pixels)' },
    ]),
  );
  return fields;
}

export function goTogether(settings: ExportSettings): boolean {
  try {
    planExport(settings);
    return true;
  } catch (error) {
    if (error instanceof HuefaxError) return false;
    throw error;
  }
}

const MOST_GENERAL_FIRST: readonly string[] = ['container', 'coding', 'colour'];

/** Takes each of `wishes` that goes with `fixed` and with the wishes before it. */
export function withWhatFits(fixed: ExportSettings, wishes: ExportSettings): ExportSettings {
  const rank = (key: string): number => (MOST_GENERAL_FIRST.includes(key) ? MOST_GENERAL_FIRST.indexOf(key) : 9);
  let settings = fixed;
  for (const [key, value] of Object.entries<SettingValue>(wishes).sort(([a], [b]) => rank(a) - rank(b))) {
    const wider = { [key]: value, ...settings };
    if (value !== undefined && goTogether(wider)) settings = wider;
  }
  return settings;
}

/** Drops whatever no longer fits after one setting changed, and lists the controls for what is left. */
export function choicesFor(wishes: ExportSettings): Choices {
  const container = CONTAINERS.find(({ id }) => id === wishes.container) ?? CONTAINERS[0];
  const settings = withWhatFits({ container: container.id }, wishes);
  return { settings, fields: fieldsOf(planExport(settings)) };
}

/** What a black-and-white machine would get instead. */
export function blackAndWhiteTwin(settings: ExportSettings): ExportSettings {
  const { colour, paper } = planExport(settings);
  if (colour === 'bw') return settings;
  const { dpi, inputDpi } = settings;
  return { container: 'tiff', coding: 'mmr', paper: typeof paper === 'string' ? paper : paper.id, dpi, inputDpi };
}
