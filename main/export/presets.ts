import { FINE_DPI } from '../../codec/raster/raster.ts';
import type { ExportSettings } from './settings.ts';

export interface Preset {
  readonly id: string;
  readonly label: string;
  readonly description: string;
  readonly settings: ExportSettings;
}

/** Named for who receives the file. The first is the studio's default. */
export const PRESETS: readonly Preset[] = [
  {
    id: 'pdf',
    label: 'Colour PDF',
    description: 'The smallest file that keeps every ink. It opens anywhere.',
    settings: { container: 'pdf', coding: 'auto' },
  },
  {
    id: 'pdf-bw',
    label: 'Black-and-white PDF',
    description: 'For online fax services, and for the oldest viewers.',
    settings: { container: 'pdf', coding: 'mmr' },
  },
  {
    id: 'gateway',
    label: 'Any fax gateway',
    description: 'The plain black-and-white TIFF that every fax server takes.',
    settings: { container: 'tiff', coding: 'mh', dpi: FINE_DPI, paper: 'narrow' },
  },
  {
    id: 'hylafax',
    label: 'HylaFAX',
    description: 'A black-and-white TIFF, half the size, for a HylaFAX server.',
    settings: { container: 'tiff', coding: 'mmr', dpi: FINE_DPI, paper: 'narrow' },
  },
  {
    id: 'colour',
    label: 'Colour fax',
    description: 'A TIFF for colour fax systems. Ordinary viewers cannot show it.',
    settings: { container: 'tiff', coding: 't43' },
  },
];
