import { srgbToLab, type Lab } from '../../codec/colour/lab.ts';
import { separatePage } from '../../codec/mrc/separate.ts';
import { eachPixel, UNTAGGED, type Instance, type Separation } from '../../codec/mrc/separation.ts';
import { apart } from '../../codec/page/planes.ts';
import { createBitmap, setPixel } from '../../codec/raster/bitmap.ts';
import { padTone } from '../../codec/raster/pad.ts';
import type { RgbRaster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { RenderedPage } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { InkMap } from './ink-map.ts';
import { nearestOf, sameHue } from './inks.ts';
import { leftMargin, placer, regionsOn } from './places.ts';
import type { FoundSymbol } from './retags.ts';

/** A page's marks before any is recoloured. */
export interface PageSymbols {
  /** Of the whole sheet. */
  readonly separation: Separation;
  /** One for each of its instances. */
  readonly symbols: readonly FoundSymbol[];
  /** For each pixel of the content, 1 + the index of the symbol that shows there, or 0. */
  readonly labels: Uint32Array;
}

/** A page drawn in no more flat colours than this is its own separation. */
export const FEW_INKS = 32;
const LEAST_VOTE = 0.15;
const LIKE_PAPER = 12;
/** In chroma: a mark like this is not drawn in black, though the ink map may have given it to the text that it touches. */
const VIVID = 30;

export function isOwnSeparation({ origin, entries }: InkMap, page: RenderedPage): boolean {
  const isFlat = origin !== 'found' && entries.filter(({ pixels }) => pixels > 0).length <= FEW_INKS;
  return (origin === 'layers' || isFlat) && regionsOn(page).length === 0;
}

/** The connected marks of each ink, corners counting as joins. */
function ownSeparation(map: InkMap, page: RenderedPage): Separation {
  const { width, height, indices, entries } = map;
  const margin = leftMargin(page);
  const isInk = Uint8Array.from(entries, ({ kind }) => Number(kind === 'ink'));
  const open = Uint8Array.from(indices, (entry) => isInk[entry]);
  const instances: Instance[] = [];
  for (let start = open.indexOf(1); start >= 0; start = open.indexOf(1, start)) {
    const tag = indices[start];
    const pixels = [start];
    open[start] = 0;
    let [left, right, bottom] = [width, 0, 0];
    for (const pixel of pixels) {
      const [column, row] = [pixel % width, (pixel / width) | 0];
      [left, right, bottom] = [Math.min(left, column), Math.max(right, column), Math.max(bottom, row)];
      for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
        for (let i = y * width + Math.max(0, column - 1); i <= y * width + Math.min(width - 1, column + 1); i++) {
          if (open[i] === 0 || indices[i] !== tag) continue;
          open[i] = 0;
          pixels.push(i);
        }
      }
    }
    const top = (start / width) | 0;
    const shape = createBitmap(right - left + 1, bottom - top + 1);
    for (const pixel of pixels) setPixel(shape, (pixel % width) - left, ((pixel / width) | 0) - top);
    instances.push({ shape, left: left + margin, top, tag, kind: 'mark' });
  }
  return { ...page.layout.sheet, inks: entries.map(({ colour }) => colour), instances, pictures: [] };
}

export function separateSheet(page: RenderedPage, { quality }: ExportSettings): Separation {
  const regions = regionsOn(page).map((region) => ({ ...region, left: region.left + leftMargin(page) }));
  return separatePage(padTone(toRgb(page.content), page.layout.sheet), { quality, regions });
}

function meanColour({ data }: RgbRaster, pixels: readonly number[]): Lab {
  const [r, g, b] = [0, 1, 2].map(
    (channel) => pixels.reduce((sum, pixel) => sum + data[pixel * 3 + channel], 0) / Math.max(1, pixels.length),
  );
  return srgbToLab([r, g, b]);
}

function tally<Key>(keys: Iterable<Key>): [Key, number][] {
  const counts = new Map<Key, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort(([, one], [, other]) => other - one);
}

/** Of the entries under a good part of a mark, the one nearest its colour. The ink map may have missed a faint mark. */
function entryUnder({ indices, entries }: InkMap, pixels: readonly number[], colour: Lab): number {
  const votes = tally(pixels.map((pixel) => indices[pixel]));
  const best = nearestOf(votes, ([entry, count]) => {
    const distance = apart(entries[entry].colour, colour);
    const isOtherInk = Math.hypot(colour[1], colour[2]) > VIVID && !sameHue(entries[entry].colour, colour);
    const isMissed = isOtherInk || (entries[entry].kind !== 'ink' && distance > LIKE_PAPER);
    return count >= LEAST_VOTE * pixels.length && !isMissed ? distance : Infinity;
  });
  return best < 0 ? -1 : votes[best][0];
}

function entryLike({ entries }: InkMap, colour: Lab): number {
  return nearestOf(entries, (entry) =>
    entry.kind === 'ink' && sameHue(entry.colour, colour) ? apart(entry.colour, colour) : Infinity,
  );
}

export function symbolsOf(page: RenderedPage, map: InkMap, settings: ExportSettings): PageSymbols {
  const isOwn = isOwnSeparation(map, page);
  const separation = isOwn ? ownSeparation(map, page) : separateSheet(page, settings);
  const { instances, inks } = separation;
  const margin = leftMargin(page);
  const labels = new Uint32Array(map.indices.length);
  const covered = instances.map((instance, index) => {
    const pixels: number[] = [];
    eachPixel(instance, separation.width, (pixel) => {
      const [x, y] = [(pixel % separation.width) - margin, (pixel / separation.width) | 0];
      if (x >= 0 && x < map.width && y < map.height) pixels.push(y * map.width + x);
    });
    for (const pixel of pixels) labels[pixel] = index + 1;
    return pixels;
  });

  let rgb: RgbRaster | undefined;
  const placeOf = placer(page);
  const voted = instances.map(({ tag, left, top, shape }, index): FoundSymbol => {
    const shown = covered[index].filter((pixel) => labels[pixel] === index + 1);
    const colour = tag === UNTAGGED ? meanColour((rgb ??= toRgb(page.content)), shown) : inks[tag];
    const place = placeOf({ left: left - margin, top, width: shape.width, height: shape.height });
    return { place, colour, tagged: tag !== UNTAGGED, entry: isOwn ? tag : entryUnder(map, shown, colour) };
  });
  const usualEntries = inks.map((_, tag) => {
    const entries = voted.flatMap(({ entry }, index) => (entry >= 0 && instances[index].tag === tag ? [entry] : []));
    return tally(entries).at(0)?.[0] ?? -1;
  });
  const symbols = voted.map((symbol, index) => {
    const usual = symbol.entry < 0 && symbol.tagged ? usualEntries[instances[index].tag] : symbol.entry;
    return { ...symbol, entry: usual < 0 ? entryLike(map, symbol.colour) : usual };
  });
  return { separation, symbols, labels };
}
