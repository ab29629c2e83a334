/** Which colour a region or an instance has (6.2.7, 6.4.12, 6.8). Colours are sRGB, as 0xRRGGBB. */
import { linearToSrgb } from '../../colour/lab.ts';
import { HuefaxError } from '../../errors.ts';
import { readT45, readT45Header } from '../../t45/read.ts';
import { DEFAULT_COLOURS, type ColourPalette } from '../model.ts';
import type { Span } from '../read/bits.ts';
import type { Note } from '../read/fields.ts';
import { corrupt } from '../read/names.ts';

const ADOBE_GAMMA = 563 / 256;

/** The two spaces share their white, red and blue. Greens that sRGB lacks are clipped. */
function adobeToSrgb(levels: readonly number[]): number[] {
  const [r, g, b] = levels.map((level) => level ** ADOBE_GAMMA);
  return [1.39836 * r - 0.39836 * g, g, 1.04293 * b - 0.04293 * g].map(linearToSrgb);
}

/** Plain RGB is taken as sRGB, and one component as a grey. */
export function paletteColours({ space, components, componentBytes, values }: ColourPalette): number[] {
  if (components !== 1 && components !== 3) {
    throw new HuefaxError('unsupported', `its colours have ${components} components, but are said to be RGB`);
  }
  const most = 256 ** componentBytes - 1;
  return Array.from({ length: values.length / components }, (_, index) => {
    const levels = [0, 1, 2].map((channel) => values[index * components + (channel % components)] / most);
    const [r, g, b] = space === 'adobe-rgb' ? adobeToSrgb(levels) : levels.map((level) => Math.round(level * 255));
    return (r << 16) | (g << 8) | b;
  });
}

/** GBCOLS and SBCOLS: the default colours, then those of each palette. */
export function colourWithId(id: number, palettes: readonly (readonly number[])[]): number {
  let index = id;
  for (const colours of [DEFAULT_COLOURS, ...palettes]) {
    if (index < colours.length) return colours[index];
    index -= colours.length;
  }
  throw corrupt(`it uses colour ${id}, but has only ${id - index}`);
}

/** A colour for each instance. Three components are RGB itself, as in the ITU's own sample. */
export function instanceColours(
  { source, start, end }: Span,
  count: number,
  palettes: readonly (readonly number[])[],
  note: Note,
): number[] {
  const section = source.subarray(0, end);
  const header = readT45Header(section, start);
  if (header.count !== count) throw corrupt(`it has ${header.count} colours for ${count} instances`, start);
  const { components, componentBytes } = header;
  if (components !== 1 && components !== 3) throw corrupt(`its colours have ${components} components`, start);
  if (components * componentBytes !== 1) note('6.4.12.2', 'has colours that are not palette IDs of one byte');
  const list = readT45(section, start);
  if (components === 3) return paletteColours({ ...list, space: 'rgb' });
  const known = new Map<number, number>();
  return Array.from(list.values, (id) => {
    const colour = known.get(id) ?? colourWithId(id, palettes);
    known.set(id, colour);
    return colour;
  });
}
