import type { PageReport, Progress } from '../../main/ipc/contract.ts';
import { countOf } from '../../main/words.ts';

type Resolution = PageReport['dpi'];

const figure = (value: number, decimals = 0): string =>
  value.toLocaleString('en-GB', { maximumFractionDigits: decimals });

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return countOf(bytes, 'byte');
  if (bytes < 999_500) return `${figure(bytes / 1000, bytes < 10_000 ? 1 : 0)} kB`;
  return `${figure(bytes / 1e6, 1)} MB`;
}

export function formatShare(share: number): string {
  if (share < 0.001) return '< 0.1 %';
  return `${(share * 100).toFixed(1)} %`;
}

export const formatDpi = ({ x, y }: Resolution): string =>
  Math.round(x) === Math.round(y) ? `${Math.round(x)} dpi` : `${Math.round(x)} × ${Math.round(y)} dpi`;

export const formatMillimetres = (width: number, height: number, dpi: Resolution): string =>
  `${Math.round((width / dpi.x) * 25.4)} × ${Math.round((height / dpi.y) * 25.4)} mm`;

export function colourWord(modes: readonly PageReport['colour'][]): string {
  if (modes.every((mode) => mode === 'bw')) return 'black and white';
  return modes.every((mode) => mode === 'bw' || mode === 'grey') ? 'grey' : 'colour';
}

export function progressText({ step, done, total }: Progress): string {
  const [verb, noun] = { opening: ['Opening', 'file'], coding: ['Coding', 'page'], checking: ['Checking', 'page'] }[
    step
  ];
  return total === 1 ? `${verb} the ${noun}…` : `${verb} ${noun} ${Math.min(done + 1, total)} of ${total}…`;
}
