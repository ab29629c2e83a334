import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { HuefaxError } from '../../codec/errors.ts';
import { CONTAINERS } from '../../codec/formats/containers.ts';
import { MASK_CODINGS } from '../../codec/formats/layers/model.ts';
import {
  COLOUR_MODES,
  HUFFMAN_TABLES,
  INTERLEAVES,
  JBIG2_PROFILES,
  QUALITIES,
  SUBSAMPLINGS,
  type ColourMode,
} from '../../codec/formats/options.ts';
import { withWhatFits, type SettingValue } from '../export/catalogue.ts';
import { PAPER_RULES, PAPERS } from '../export/paper.ts';
import { listOf, planExport } from '../export/plan.ts';
import { PRESETS } from '../export/presets.ts';
import type { ExportSettings } from '../export/settings.ts';
import { readPaletteFile } from '../export/palette-file.ts';
import { naming } from '../engine/failure.ts';
import { parseDepths, parseResolution, wholeNumber } from './arguments.ts';

/** What the options below parse to. */
export interface ExportFlags extends Omit<ExportSettings, 'container' | 'palette' | 'bits' | 'profile'> {
  readonly output: string;
  readonly color?: ColourMode;
  readonly colors?: number;
  readonly palette?: string;
  readonly bits?: string;
  readonly profile?: string;
  readonly preset?: string;
}

const rows = (cells: readonly (readonly [string, string])[]): string =>
  cells.map(([name, text]) => `  ${name.padEnd(10)}${text}`).join('\n');

const HELP = `
Files, by the ending of OUT, and their codings (default first):
${rows(CONTAINERS.map(({ extensions, label, codings }) => [extensions[0], codings.includes('none') ? label : `${label}: ${codings.join(', ')}`]))}

Presets:
${rows(PRESETS.map(({ id, description }) => [id, description]))}`;

export function addExportOptions(command: Command): Command {
  const paletteSize = wholeNumber(2, 65536);
  return command
    .requiredOption('-o, --output <OUT>', 'the file to write; %d in its name gives a file for each page')
    .addOption(new Option('--preset <name>', 'the options for a kind of receiver').choices(PRESETS.map(({ id }) => id)))
    .option('--coding <name>', 'see below')
    .addOption(new Option('--colour <mode>', 'alone, it picks the coding that fits').choices(COLOUR_MODES))
    .addOption(new Option('--color <mode>').choices(COLOUR_MODES).hideHelp())
    .option('--colours <n>', 'the most colours in the palette (default: what the page needs)', paletteSize)
    .addOption(new Option('--colors <n>').argParser(paletteSize).hideHelp())
    .option('--palette <file>', 'a GIMP .gpl or Adobe .act palette to map onto')
    .addOption(new Option('--bits <n>', 'precision of CIELAB colour (default: 8)').choices(['8', '12']))
    .option('--depths <L/a/b>', 'bits of each component in T.43 grey or full colour, such as 7/4/4', parseDepths)
    .addOption(new Option('--quality <level>', '(default: standard)').choices(QUALITIES))
    .option('--dpi <N|XxY>', 'resolution (default: 204x196 in black and white, 200 in colour)', parseResolution)
    .option('--input-dpi <N|XxY>', "the input's resolution, where it states none or a wrong one", parseResolution)
    .option(
      '--paper <size>',
      `${listOf([...PAPERS, ...PAPER_RULES].map(({ id }) => id))} (default: nearest; keep for pictures)`,
    )
    .addOption(new Option('--interleave <order>', 'of T.43 bit planes (default: stripe)').choices(INTERLEAVES))
    .addOption(new Option('--subsampling <ratio>', 'of JPEG colour (default: 4:1:1)').choices(SUBSAMPLINGS))
    .addOption(new Option('--huffman <tables>', 'of JPEG (default: optimised)').choices(HUFFMAN_TABLES))
    .option('--restart-interval <n>', 'MCUs between JPEG restart markers (default: none)', wholeNumber(1, 65535))
    .option('--uncompressed', 'let MMR in a .t503 use uncompressed mode where that is shorter')
    .addOption(
      new Option('--profile <n>', "of JBIG2: T.89's 1 to 5, or 8 for T.88 Amendment 2's").choices(
        JBIG2_PROFILES.map(String),
      ),
    )
    .option('--extended-template', "code JBIG2 with Amendment 2's 12 adaptive pixels, which few decoders read")
    .option('--lossy-symbols', 'let one JBIG2 symbol stand for near-identical ones; this changes pixels')
    .addOption(new Option('--mask-coding <name>', 'of MRC (default: jbig in .mrc, mmr in .tif)').choices(MASK_CODINGS))
    .option('--t44-mode <n>', 'of a .mrc (default: the lowest that holds the page)', wholeNumber(1, 3))
    .addHelpText('after', HELP);
}

function containerFor(output: string): string {
  const found = CONTAINERS.find(({ extensions }) => extensions.includes(extname(output).toLowerCase()));
  if (found) return found.id;
  const endings = listOf(CONTAINERS.map(({ extensions }) => extensions[0]));
  throw new HuefaxError('usage', `${output}: the name must end in ${endings}`);
}

/** Flags that are settings just as they stand. */
const PLAIN_FLAGS = [
  'coding',
  'depths',
  'quality',
  'dpi',
  'inputDpi',
  'paper',
  'interleave',
  'subsampling',
  'huffman',
  'restartInterval',
  'uncompressed',
  'extendedTemplate',
  'lossySymbols',
  'maskCoding',
  't44Mode',
] as const;

/** Options that are spelled out win over a preset's. */
export async function settingsFrom(flags: ExportFlags): Promise<ExportSettings> {
  const container = containerFor(flags.output);
  const { palette, bits, profile } = flags;
  const values: [keyof ExportSettings, SettingValue][] = [
    ['colour', flags.colour ?? flags.color],
    ['colours', flags.colours ?? flags.colors],
    ['palette', palette === undefined ? undefined : await naming(palette, () => readPaletteFile(palette))],
    ['bits', bits && Number(bits)],
    ['profile', profile && Number(profile)],
    ...PLAIN_FLAGS.map((key): [keyof ExportSettings, SettingValue] => [key, flags[key]]),
  ];
  const given: ExportSettings = { container, ...Object.fromEntries(values.filter(([, value]) => value !== undefined)) };
  planExport(given);
  const preset = PRESETS.find(({ id }) => id === flags.preset);
  if (!preset) return given;
  // In another kind of file a preset's coding may not exist, but its colour still holds.
  const colour = given.container === preset.settings.container ? undefined : planExport(preset.settings).colour;
  return withWhatFits(given, { colour, ...preset.settings });
}
