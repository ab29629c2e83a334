import type { ScanProfile, SourceOffer } from '../../main/ipc/contract.ts';

export type ScanChoices = Omit<ScanProfile, 'name' | 'scanner'>;

export const FIRST_CHOICES: ScanChoices = {
  source: 'flatbed',
  mode: 'colour',
  dpi: 300,
  size: 'auto',
  clean: true,
  turnBacks: false,
};

/** The nearest to what was wanted that the device can do. `offers` is not empty. */
export function fitted(wanted: ScanChoices, offers: readonly SourceOffer[]): ScanChoices {
  const from = (source: ScanChoices['source']): SourceOffer | undefined => offers.find((one) => one.source === source);
  const { source, modes, resolutions, sizes } =
    from(wanted.source) ?? (wanted.source === 'duplex' ? from('manual') : undefined) ?? offers[0];
  const distance = (dpi: number): number => Math.abs(dpi - wanted.dpi);
  return {
    source,
    mode: modes.includes(wanted.mode) ? wanted.mode : modes[0],
    dpi: resolutions.reduce((best, dpi) => (distance(dpi) <= distance(best) ? dpi : best), resolutions[0]),
    size: sizes.some(({ id }) => id === wanted.size) ? wanted.size : 'auto',
    clean: wanted.clean,
    turnBacks: wanted.turnBacks,
  };
}
