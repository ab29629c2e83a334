import { InvalidArgumentError, Option } from 'commander';
import type { Resolution } from '../../codec/raster/raster.ts';

/** From 1, both ends included. */
export interface PageRange {
  readonly first: number;
  /** Absent for "to the end". */
  readonly last: number | undefined;
}

export const passwordOption = (): Option => new Option('--password <text>', 'for a PDF').env('HUEFAX_PASSWORD');

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function parseResolution(text: string): Resolution {
  const figures = text.split(/[x×]/i);
  if (figures.length > 2) throw new InvalidArgumentError('Give one figure or two, as in 200 or 204x196.');
  const [x, y = x] = figures.map(wholeNumber(10, 9600));
  return { x, y };
}

export function parseDepths(text: string): number[] {
  const depths = text.split(/[/,]/).map(wholeNumber(1, 12));
  if (depths.length !== 1 && depths.length !== 3)
    throw new InvalidArgumentError('Give one depth or three, as in 7/4/4.');
  return depths;
}

export function parsePageRanges(text: string): PageRange[] {
  return text.split(',').map((part) => {
    const [, first, dash, last] = /^\s*([1-9]\d*)\s*(-?)\s*([1-9]\d*|)\s*$/.exec(part) ?? [];
    if (!first || (last && !dash)) throw new InvalidArgumentError('Give pages from 1, as in 1,3-5 or 2-.');
    return { first: Number(first), last: dash && !last ? undefined : Number(last || first) };
  });
}
