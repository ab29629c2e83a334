import { WHITE, type Lab } from '../../codec/colour/lab.ts';
import { paletteRaster } from '../../codec/colour/palette/document.ts';
import { intoDefaultGamut } from '../../codec/colour/palette/gamut.ts';
import { mapToPalette } from '../../codec/colour/palette/map.ts';
import { snapToTable } from '../../codec/colour/t42.ts';
import { CODINGS } from '../../codec/formats/codings.ts';
import type { Coding, ColourMode } from '../../codec/formats/options.ts';
import { toBlackAndWhite } from '../../codec/page/black-and-white.ts';
import { padBilevel, padIndexed, padTone, sameSize } from '../../codec/raster/pad.ts';
import type { BilevelRaster, IndexedRaster, Primaries, Raster, Size } from '../../codec/raster/raster.ts';
import { toLab } from '../../codec/raster/to-lab.ts';
import { toPrimaries } from '../../codec/raster/to-primaries.ts';
import { toGrey, toRgb, toTone } from '../../codec/raster/to-srgb.ts';
import { orderPalette } from '../../codec/t43/order.ts';
import { regionsOn } from '../colour/places.ts';
import { thresholded } from '../compose/tone.ts';
import type { ColouredPage } from './coloured.ts';
import type { ExportPlan, Way } from './plan.ts';

const PRIMARIES: Readonly<Record<'rgb1' | 'cmy1' | 'cmyk1', Primaries>> = { rgb1: 'rgb', cmy1: 'cmy', cmyk1: 'cmyk' };

/** Paper that is off-white by no more than this runs on into the margins, which then cost no palette entry. */
const OFF_WHITE = 12;
const distanceFromWhite = ([l, a, b]: Lab): number => Math.hypot(100 - l, a, b);

function withMargins(page: IndexedRaster, sheet: Size, mostColours: number): IndexedRaster {
  if (sameSize(page, sheet)) return page;
  const distances = page.palette.map(distanceFromWhite);
  const whitest = distances.reduce((best, distance, index) => (distance < distances[best] ? index : best), 0);
  if (distances[whitest] <= OFF_WHITE || page.palette.length >= mostColours) return padIndexed(page, sheet, whitest);
  return padIndexed({ ...page, palette: [...page.palette, WHITE] }, sheet, page.palette.length);
}

/** `edited` is the palette that the person made. It may have more entries than `colours`, since they added them. */
function toPalette(
  content: Raster,
  sheet: Size,
  coding: Coding,
  plan: ExportPlan,
  edited?: IndexedRaster,
): IndexedRaster {
  const { palette, colours, quality, bits = 8 } = plan.settings;
  const { mostColours: codingLimit = 65536 } = CODINGS[coding];
  const ready = edited && !palette && edited.palette.length <= codingLimit ? edited : undefined;
  const mostColours = palette?.length ?? Math.max(colours ?? codingLimit, ready?.palette.length ?? 0);
  const keepsItsOwn = !ready && content.kind === 'indexed' && !palette && content.palette.length <= mostColours;
  const anew = (): IndexedRaster =>
    palette
      ? mapToPalette(toTone(content), palette)
      : paletteRaster(toTone(content), {
          colours: colours ?? (content.kind === 'indexed' ? mostColours : undefined),
          quality,
        });
  const indexed = ready ?? (keepsItsOwn ? content : anew());
  const page = withMargins(indexed, sheet, mostColours);
  if (plan.container.colourSpace === 'srgb') return page;
  const inTable = { ...page, palette: page.palette.map((colour) => snapToTable(intoDefaultGamut(colour), bits)) };
  // A palette that the person brought keeps its order.
  return keepsItsOwn || palette || coding !== 't43' ? inTable : orderPalette(inTable, mostColours);
}

function toContinuousTone(content: Raster, sheet: Size, plan: ExportPlan, components: 1 | 3): Raster {
  const { depths, bits } = plan.settings;
  const isLab = plan.container.colourSpace === 'cielab';
  // Only T.43 holds every depth that a page may come with.
  const keepsItsOwn =
    plan.coding === 't43' && content.kind === 'lab' && content.planes.length === components && !depths && !bits;
  if (keepsItsOwn && sameSize(content, sheet)) return content;
  const tone = padTone(components === 1 && !isLab ? toGrey(content) : toTone(content), sheet);
  if (!isLab) return components === 1 ? tone : toRgb(tone);
  return toLab(
    tone,
    Array.from({ length: components }, (_, i) => depths?.at(i) ?? depths?.[0] ?? bits ?? 8),
  );
}

/** The whole sheet in a colour mode, exactly as it must come back out of the file. Without a mode it keeps the colours it has. */
export function reduceColours(content: Raster, sheet: Size, { coding, colour }: Way, plan: ExportPlan): Raster {
  switch (colour) {
    case undefined:
      if (sameSize(content, sheet)) return content;
      return content.kind === 'bilevel' ? padBilevel(content, sheet) : padTone(toTone(content), sheet);
    case 'bw':
      return padBilevel(content.kind === 'bilevel' ? content : toBlackAndWhite(toTone(content)), sheet);
    case 'palette':
      return toPalette(content, sheet, coding, plan);
    case 'grey':
      return toContinuousTone(content, sheet, plan, 1);
    case 'full':
      return toContinuousTone(content, sheet, plan, 3);
    default:
      if (content.kind === 'primaries' && content.primaries === PRIMARIES[colour] && sameSize(content, sheet))
        return content;
      return toPrimaries(toRgb(padTone(toTone(content), sheet)), PRIMARIES[colour]);
  }
}

function inBlackAndWhite(page: ColouredPage): BilevelRaster {
  const threshold = page.recipe.compose?.threshold;
  const toBilevel = (content: Raster): BilevelRaster => {
    if (content.kind === 'bilevel') return content;
    return threshold === undefined
      ? toBlackAndWhite(toTone(content), regionsOn(page))
      : thresholded(content, threshold);
  };
  return page.colouring?.blackAndWhite(toBilevel) ?? toBilevel(page.content);
}

/** As `reduceColours`, with what the person said of the page's palette and of its inks in black and white. */
export function reducePage(page: ColouredPage, way: Way, plan: ExportPlan): Raster {
  const { content, layout, colouring } = page;
  if (way.colour === 'palette') return toPalette(content, layout.sheet, way.coding, plan, colouring?.palette());
  return reduceColours(way.colour === 'bw' ? inBlackAndWhite(page) : content, layout.sheet, way, plan);
}

export function colourModeOf(raster: Raster): ColourMode {
  switch (raster.kind) {
    case 'bilevel':
      return 'bw';
    case 'indexed':
      return 'palette';
    case 'primaries':
      return `${raster.primaries}1`;
    case 'lab':
      return raster.planes.length === 1 ? 'grey' : 'full';
    default:
      return raster.kind === 'grey' ? 'grey' : 'full';
  }
}
