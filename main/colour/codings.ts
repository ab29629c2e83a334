/** What really coding a page shows of it: its layers, its T.45 runs, and how the codings compare. */
import { HuefaxError } from '../../codec/errors.ts';
import { CODINGS } from '../../codec/formats/codings.ts';
import { colourOfSamples } from '../../codec/formats/layers/fax-decode.ts';
import type { CodedLayers, LayerBytes } from '../../codec/formats/layers/model.ts';
import type { Coding } from '../../codec/formats/options.ts';
import { cutStripes } from '../../codec/formats/t44/cut.ts';
import { USUAL_STRIPE_LINES } from '../../codec/formats/t44/model.ts';
import type { MrcPage } from '../../codec/formats/tiff/mrc/page.ts';
import { DEFAULT_LAB_SPACE } from '../../codec/colour/t42.ts';
import { colourName } from '../../codec/colour/palette/names.ts';
import { measureFidelity, referenceOf, type Reference } from '../../codec/mrc/fidelity.ts';
import { packBitmap } from '../../codec/raster/bitmap.ts';
import { padTone } from '../../codec/raster/pad.ts';
import { bilevelRaster, type LayeredRaster } from '../../codec/raster/raster.ts';
import { toRgb, toTone } from '../../codec/raster/to-srgb.ts';
import { readT45Header, readT45Value, walkT45 } from '../../codec/t45/read.ts';
import type { Picture } from '../engine/engine.ts';
import { withWhatFits } from '../export/catalogue.ts';
import { codeAlone, writeAndRead } from '../export/code-page.ts';
import { withColourEdits } from '../export/coloured.ts';
import { lineSeconds } from '../export/line-time.ts';
import { codingsOf, layoutRules, planExport, type ExportPlan } from '../export/plan.ts';
import { isFinished, preparePage } from '../export/prepare.ts';
import { shownUpright } from '../export/preview.ts';
import type { RenderedPage } from '../export/render.ts';
import type { ExportSettings } from '../export/settings.ts';
import { makeSheet } from '../export/sheet.ts';
import { topmostOverlays } from './ink-map.ts';
import { WHITE } from './inks.ts';
import { hexOf } from './listing.ts';

export type Render = (plan: ExportPlan) => Promise<RenderedPage>;

export interface LayersView {
  /** False where the page goes out in a coding without layers, and these are the ones that it would have. */
  readonly asExported: boolean;
  readonly container: string;
  readonly coding: string;
  readonly mask: Picture;
  readonly foreground: Picture;
  readonly background: Picture;
  readonly layers: readonly LayerBytes[];
  /** Where each stripe after the first begins, as a fraction of the sheet as it is shown. */
  readonly stripes: { readonly along: 'x' | 'y'; readonly starts: readonly number[] };
}

export interface TagRuns {
  /** Of the T.45 streams, with their headers. */
  readonly bytes: number;
  readonly runs: readonly {
    readonly length: number;
    readonly name: string;
    readonly hex: string;
    readonly samples: readonly number[];
  }[];
}

export interface CodingTrial {
  readonly coding: string;
  /** The settings that choose it. */
  readonly settings: ExportSettings;
  readonly bytes: number;
  readonly seconds: number;
  /** CIEDE2000 against the edited page: the mean, and the 99th percentile. */
  readonly meanError: number;
  readonly worstError: number;
}

const isLayered = (coding: string): boolean => coding === 'tags' || coding === 'mrc';

/** The settings with this coding in its usual colour mode, and all else that still fits. */
const withCoding = (settings: ExportSettings, coding: Coding, container = settings.container): ExportSettings =>
  withWhatFits(
    { container, coding },
    { ...settings, colour: undefined, ...(isLayered(coding) && { colours: undefined }) },
  );

/** The plan itself if it may give layers; otherwise the nearest that does. */
function layeredPlan({ settings, container }: ExportPlan): ExportPlan {
  const own = (['tags', 'mrc'] as const).find((coding) => container.codings.includes(coding));
  return planExport(own ? withCoding(settings, own) : withCoding(settings, 'tags', 'tiff'));
}

async function codeAsLayers(
  render: Render,
  plan: ExportPlan,
): Promise<{ page: RenderedPage; plan: ExportPlan; coded: CodedLayers; sheet?: LayeredRaster }> {
  const page = await render(plan);
  if (plan.coding === 'auto') {
    const prepared = await preparePage(page, plan);
    if (isFinished(prepared) && isLayered(prepared.coded.coding))
      return { page, plan, coded: prepared.coded as CodedLayers };
  }
  if (!isLayered(plan.coding) || plan.coding === 'auto') return codeAsLayers(render, layeredPlan(plan));
  const sheet = await makeSheet(await withColourEdits(page, plan), plan, { coding: plan.coding, colour: plan.colour });
  const { coded } = await codeAlone(sheet, plan);
  return { page, plan, coded: coded as CodedLayers, sheet: sheet.raster.kind === 'layered' ? sheet.raster : undefined };
}

/** `chosen` is the coding that `auto` is known to take for this page, which spares its trials. */
export async function layersOfPage(render: Render, asked: ExportPlan, chosen?: string): Promise<LayersView> {
  const known =
    asked.coding === 'auto' ? codingsOf(asked.container, 'auto').find((name) => name === chosen) : undefined;
  const exported = known && isLayered(known) ? planExport({ ...asked.settings, coding: known }) : asked;
  const mayBeLayered = isLayered(exported.coding) || (exported.coding === 'auto' && !known);
  const { page, plan, coded, sheet } = await codeAsLayers(render, mayBeLayered ? exported : layeredPlan(asked));
  const { raster } = (await writeAndRead(coded, plan)).decode();
  // A JBIG2 file gives its flat inks back as a palette.
  const layers = raster.kind === 'layered' ? raster : sheet;
  if (!layers) throw new HuefaxError('unsupported', 'the page has no layers');
  const { width, height, dpi } = layers;
  const cut = plan.container.id === 't44' && sheet ? cutStripes(sheet, USUAL_STRIPE_LINES) : [];
  return {
    asExported: plan === exported,
    container: plan.container.label,
    coding: coded.coding,
    mask: shownUpright(bilevelRaster(packBitmap(topmostOverlays(layers), width, height), dpi), page),
    foreground: shownUpright(toRgb({ ...layers, background: { colour: WHITE, pictures: [] } }), page),
    background: shownUpright(toRgb({ ...layers, overlays: [] }), page),
    layers: coded.layers,
    // A page goes on its side anticlockwise, so its first stripe is then at the right.
    stripes:
      page.layout.turnsToFit === 0
        ? { along: 'y', starts: cut.slice(1).map(({ top }) => top / height) }
        : { along: 'x', starts: cut.slice(1).map(({ top }) => 1 - top / height) },
  };
}

/** As a fax TIFF with colour tags carries them: PDF has a mask for each ink instead. */
export async function tagRunsOf(render: Render, { settings }: ExportPlan): Promise<TagRuns> {
  const plan = planExport(withCoding(settings, 'tags', 'tiff'));
  const { data, images } = (await codeAsLayers(render, plan)).coded as CodedLayers & MrcPage;
  const streams = images.flatMap(({ strip }) =>
    strip.kind === 'jbig2' && strip.tags ? [data.subarray(...strip.tags)] : [],
  );
  const runs: TagRuns['runs'][number][] = [];
  for (const stream of streams) {
    const header = readT45Header(stream);
    walkT45(stream, 0, (run) => {
      const samples = readT45Value(stream, header, run);
      const colour = colourOfSamples(samples, 8, DEFAULT_LAB_SPACE);
      runs.push({ length: run.length, name: colourName(colour), hex: hexOf(colour), samples });
    });
  }
  return { bytes: streams.reduce((sum, { length }) => sum + length, 0), runs };
}

interface Measurable {
  readonly page: RenderedPage;
  readonly reference: Reference;
}

async function measurable(render: Render, plan: ExportPlan): Promise<Measurable> {
  const page = await withColourEdits(await render(plan), plan);
  return { page, reference: referenceOf(padTone(toTone(page.content), page.layout.sheet)) };
}

/** Every coding that the file type holds, the smallest first. */
export async function compareCodings(render: Render, { settings, container }: ExportPlan): Promise<CodingTrial[]> {
  // Codings that lay the page out alike share its rendering and its separation.
  const measured = new Map<string, Measurable>();
  const trials: CodingTrial[] = [];
  for (const coding of codingsOf(container, 'auto').filter((name) => name !== 'none')) {
    const plan = planExport(withCoding(settings, coding));
    const key = JSON.stringify([layoutRules(plan, 'full'), plan.settings.colours, CODINGS[coding].colours[0] === 'bw']);
    const { page, reference } = measured.get(key) ?? (await measurable(render, plan));
    measured.set(key, { page, reference });
    const { coded, bytes } = await codeAlone(await makeSheet(page, plan, { coding, colour: plan.colour }), plan);
    const { meanError, worstError } = measureFidelity(
      reference,
      toTone((await writeAndRead(coded, plan)).decode().raster),
    );
    trials.push({ coding, settings: plan.settings, bytes, seconds: lineSeconds(bytes), meanError, worstError });
  }
  return trials.sort((one, other) => one.bytes - other.bytes);
}
