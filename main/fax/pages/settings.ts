import type { ExportSettings } from '../../export/settings.ts';
import type { LineCoding, LineColour } from '../t30/call.ts';

/** What a person may say of how pages look, whatever coding they then go in. */
export type Look = Pick<ExportSettings, 'paper' | 'quality' | 'colours' | 'dpi' | 'inputDpi'>;

/** A fax line has its own widths, so "keep the pixels" cannot hold on it. */
export function lookOf({ paper, quality, colours, inputDpi }: Omit<ExportSettings, 'container'>): Look {
  return { paper: paper === 'keep' ? undefined : paper, quality, colours, inputDpi };
}

const COLOUR_WAYS: Readonly<Partial<Record<LineCoding, ExportSettings>>> = {
  mrc: { container: 't44', t44Mode: 1, maskCoding: 'mmr' },
  t43: { container: 't43', colour: 'palette' },
  jpeg: { container: 'jpeg' },
};

/** The black-and-white twin is kept as MMR, which turns into any other such coding at once. */
export function twinSettings({ paper, dpi, inputDpi }: Look): ExportSettings {
  return { container: 'tiff', coding: 'mmr', paper, dpi, inputDpi };
}

/** Colour keeps to 200 dpi, the one resolution that every colour machine has. */
export function lineSettings(look: Look, coding: LineCoding, colour: LineColour): ExportSettings {
  const way = COLOUR_WAYS[coding];
  if (!way) return twinSettings(look);
  const { paper, quality, colours, inputDpi } = look;
  const own = coding === 't43' ? { colours } : colour === 'grey' ? { colour } : {};
  return { ...way, ...own, paper, quality, inputDpi, dpi: { x: 200, y: 200 } };
}
