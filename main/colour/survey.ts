/** What the window needs to know of a page's pixels. It holds through every edit that only changes colours. */
import { srgbToLab, type Lab } from '../../codec/colour/lab.ts';
import type { Rectangle } from '../../codec/mrc/separation.ts';
import type { RgbRaster } from '../../codec/raster/raster.ts';
import { toRgb } from '../../codec/raster/to-srgb.ts';
import type { Box } from '../compose/edits.ts';
import { boundsOf, projectQuad, type Matrix } from '../compose/geometry.ts';
import type { RenderedPage } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { InkKey } from './edits.ts';
import { inkMapOf, type InkMap } from './ink-map.ts';
import { keyOf, type Entry } from './inks.ts';
import { cornersOf, leftMargin, regionsOn, shownToSource, toShown } from './places.ts';
import type { FoundSymbol } from './retags.ts';
import { groupShapes } from './shapes.ts';
import { MOST_PARTS, spansOf, type SpanMap } from './spans.ts';
import { symbolsOf } from './symbols.ts';

export interface InkSurvey {
  readonly origin: InkMap['origin'];
  readonly entries: readonly Entry[];
  /** One for each entry. */
  readonly keys: readonly InkKey[];
  /** Its parts are the entries. */
  readonly map: SpanMap;
  /** The page's own colours, gathered in cells of a* and b*. */
  readonly cloud: readonly { readonly colour: Lab; readonly share: number }[];
}

export interface ShownSymbol extends FoundSymbol {
  /** In fractions of the sheet as it is shown. */
  readonly box: Box;
  /** The same for symbols that look alike. */
  readonly shape: number;
}

export interface TagSurvey {
  readonly origin: InkMap['origin'];
  readonly entries: readonly Entry[];
  readonly symbols: readonly ShownSymbol[];
  /** Its parts are the symbols. */
  readonly map: SpanMap;
  readonly regions: readonly { readonly box: Box; readonly as: 'text' | 'picture' }[];
  /** From fractions of the sheet as it is shown to fractions of the page as it came. */
  readonly toSource: Matrix;
}

const CLOUD = { samples: 150_000, cell: 4, mostCells: 800 };

function cloudOf({ data }: RgbRaster): InkSurvey['cloud'] {
  const pixels = data.length / 3;
  const taken = Math.min(pixels, CLOUD.samples);
  const counts = new Map<number, number>();
  for (let i = 0; i < taken; i++) {
    const at = 3 * Math.floor(((i + ((i * 0.618034) % 1)) * pixels) / taken);
    const key = ((data[at] >> 2) << 12) | ((data[at + 1] >> 2) << 6) | (data[at + 2] >> 2);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const cells = new Map<string, { colour: Lab; share: number }>();
  for (const [key, count] of [...counts].sort(([, one], [, other]) => other - one)) {
    const [r, g, b] = [12, 6, 0].map((shift) => (((key >> shift) & 63) * 255) / 63);
    const colour = srgbToLab([r, g, b]);
    const name = [colour[1], colour[2]].map((value) => Math.round(value / CLOUD.cell)).join();
    const cell = cells.get(name) ?? { colour, share: 0 };
    cells.set(name, { ...cell, share: cell.share + count / taken });
  }
  return [...cells.values()].sort((one, other) => other.share - one.share).slice(0, CLOUD.mostCells);
}

export function surveyInks(page: RenderedPage, settings: ExportSettings): InkSurvey {
  const { origin, entries, indices } = inkMapOf(page, settings);
  return {
    origin,
    entries,
    keys: entries.map((entry) => keyOf(entry, entries)),
    map: spansOf(page, indices, Math.min(MOST_PARTS, entries.length)),
    cloud: cloudOf(toRgb(page.content)),
  };
}

export function surveyTags(page: RenderedPage, settings: ExportSettings): TagSurvey {
  const inks = inkMapOf(page, settings);
  const { separation, symbols, labels } = symbolsOf(page, inks, settings);
  const instances = separation.instances.slice(0, MOST_PARTS);
  const shapes = groupShapes(instances.map(({ shape }) => shape));
  const onSheet = toShown(page);
  const boxOf = (rectangle: Rectangle): Box => boundsOf(projectQuad(onSheet, cornersOf(rectangle)));
  const parts = new Uint16Array(labels.length);
  for (let i = 0; i < parts.length; i++) parts[i] = labels[i] > MOST_PARTS ? MOST_PARTS : labels[i] - 1;
  return {
    origin: inks.origin,
    entries: inks.entries,
    symbols: instances.map(({ left, top, shape: { width, height } }, index) => ({
      ...symbols[index],
      box: boxOf({ left: left - leftMargin(page), top, width, height }),
      shape: shapes[index],
    })),
    map: spansOf(page, parts, instances.length),
    regions: regionsOn(page).map((region) => ({ box: boxOf(region), as: region.as })),
    toSource: shownToSource(page),
  };
}
