import type { CodedPage } from '../../codec/formats/container.ts';
import type { CodedLayers } from '../../codec/formats/layers/model.ts';
import {
  measureFidelity,
  referenceOf,
  whyNotBlackOnWhite,
  whyOutOfBounds,
  type Reference,
} from '../../codec/mrc/fidelity.ts';
import type { LayeredRaster, Raster } from '../../codec/raster/raster.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import { bringsColour } from '../colour/edit-facts.ts';
import { hasColouredMarks } from '../compose/draw-marks.ts';
import type { Choice, Trial } from '../engine/engine.ts';
import { codeAlone, finishPage, writeAndRead, type FinishedPage } from './code-page.ts';
import { estimateIndexedPrint, estimateJpeg } from './estimates.ts';
import { bestWayFor, type ExportPlan, type Way } from './plan.ts';
import type { RenderedPage } from './render.ts';
import { makeSheet, type Sheet } from './sheet.ts';
import { asShown } from './verify.ts';
import { wholeSheetOf } from './whole.ts';

/** The page in black and white where that is faithful to it, and otherwise why it is not. */
export async function blackOnWhite(
  page: RenderedPage,
  plan: ExportPlan,
  original: Reference,
): Promise<{ sheet: Sheet } | { why: string }> {
  const wasGivenColour = bringsColour(page.recipe) || hasColouredMarks(page.recipe.compose?.marks);
  const { quality = 'standard' } = plan.settings;
  const evident = wasGivenColour ? 'the page has colour' : whyNotBlackOnWhite(original, quality);
  if (evident !== undefined) return { why: evident };
  const sheet = await makeSheet(page, plan, bestWayFor(plan, 'bw'));
  const why = whyOutOfBounds(measureFidelity(original, toTone(sheet.raster)), quality);
  return why === undefined ? { sheet } : { why };
}

const TAGS: Way = { coding: 'tags', colour: 'full' };
const MRC: Way = { coding: 'mrc', colour: 'full' };
const JPEG: Way = { coding: 'jpeg', colour: 'full' };

/** A coding is tried unless this share of its estimate is already more than the winner. */
const ESTIMATE_TRUSTED = 0.65;
/** With more inks than this, the cuts between their masks may cost more than one picture of them all. */
const FEW_OVERLAYS = 16;

interface Attempt {
  readonly sheet: Sheet;
  readonly coded: CodedPage;
  readonly bytes: number;
  readonly isFinest: boolean;
}

/** A coding that is made only if all that are smaller than `bytes`, the least that it could take, fail. */
interface Prospect {
  readonly way: Way;
  readonly bytes: number;
  /** What to say if it is never made. */
  readonly unmade: Omit<Trial, 'coding'>;
}

async function attempt(page: RenderedPage, plan: ExportPlan, way: Way): Promise<Attempt> {
  const sheet = await makeSheet(page, plan, way);
  return { sheet, ...(await codeAlone(sheet, plan)), isFinest: plan.settings.quality === 'high' };
}

const hasFewFlatInks = ({ overlays }: LayeredRaster): boolean =>
  overlays.length <= FEW_OVERLAYS && overlays.every(({ paint }) => paint.pictures.length === 0);

interface Contest {
  readonly page: RenderedPage;
  readonly plan: ExportPlan;
  readonly faultOf: (raster: Raster) => string | undefined;
}

/** An indexed picture holds the same print as tags, and their background too unless the page can do without it. */
async function leastAsIndexed({ coded, bytes }: Attempt, layers: LayeredRaster, contest: Contest): Promise<number> {
  const print = ESTIMATE_TRUSTED * (await estimateIndexedPrint(layers, contest.plan));
  const background = (coded as CodedLayers).layers.find(({ name }) => name === 'background')?.bytes ?? 0;
  if (print > bytes || background === 0) return print;
  const bare = { ...layers, background: { ...layers.background, pictures: [] } };
  return contest.faultOf(bare) === undefined ? print : print + background;
}

/** The other codings, each with the least that it could take, as far as the page in tags shows that. */
async function rivalsOf(tags: Attempt, contest: Contest): Promise<Prospect[]> {
  const { page, plan } = contest;
  const layers = tags.sheet.raster.kind === 'layered' ? tags.sheet.raster : undefined;
  // At the finest, tags spend bytes on soft edges, which MRC does not.
  const isFlat = layers !== undefined && !tags.isFinest && hasFewFlatInks(layers);
  const jpegBytes = await estimateJpeg(page, plan);
  const rivals: Prospect[] = [
    { way: MRC, bytes: isFlat ? tags.bytes : 0, unmade: { why: 'flat inks serve, and a picture of them costs more' } },
    { way: JPEG, bytes: jpegBytes * ESTIMATE_TRUSTED, unmade: { bytes: jpegBytes, why: 'it is larger, by estimate' } },
  ];
  if (plan.colour !== undefined) return rivals;
  const way = bestWayFor(plan, 'palette');
  // T.43 codes print about as well as tags do, so only making it can tell.
  const bytes = layers && way.coding === 'indexed' ? await leastAsIndexed(tags, layers, contest) : 0;
  return [...rivals, { way, bytes, unmade: { why: 'a sample shows that it would be larger' } }];
}

const passedOver = (other: Attempt | Prospect): Trial =>
  'way' in other
    ? { coding: other.way.coding, ...other.unmade }
    : { coding: other.coded.coding, bytes: other.bytes, why: 'it is larger' };

/** The smallest coding that stays within the bounds of the quality. Black and white wins outright where it passes. */
export async function chooseCoding(page: RenderedPage, plan: ExportPlan): Promise<FinishedPage | Sheet> {
  const { quality = 'standard' } = plan.settings;
  const original = referenceOf(wholeSheetOf(page));
  const faultOf = (raster: Raster): string | undefined =>
    whyOutOfBounds(measureFidelity(original, asShown(raster)), quality);
  const rejected: Trial[] = [];
  const because = (reason: string): Choice => ({ reason, rejected });

  if (plan.colour === undefined) {
    const plain = await blackOnWhite(page, plan, original);
    if ('sheet' in plain) return { ...plain.sheet, choice: because('the page is black on white') };
    rejected.push({ coding: bestWayFor(plan, 'bw').coding, why: plain.why });
  }

  const finest: ExportPlan = { ...plan, settings: { ...plan.settings, quality: 'high', subsampling: '1:1:1' } };
  const tags = await attempt(page, plan, TAGS);
  const trials: (Attempt | Prospect)[] = [tags, ...(await rivalsOf(tags, { page, plan, faultOf }))];
  while (trials.length > 0) {
    const [next] = trials.sort((a, b) => a.bytes - b.bytes).splice(0, 1);
    if ('way' in next) {
      trials.push(await attempt(page, plan, next.way));
      continue;
    }
    const { sheet, coded, bytes, isFinest } = next;
    const { raster } = (await writeAndRead(coded, plan)).decode();
    const why = faultOf(raster);
    if (why === undefined) {
      rejected.push(...trials.map(passedOver));
      const choice = because(`it is the smallest within the bounds of ${quality} quality`);
      return finishPage({ ...sheet, choice }, coded, bytes, plan, raster);
    }
    rejected.push({ coding: coded.coding, bytes, why });
    // Finer layers are still a small part of JPEG's size. A copy of the page is separated afresh.
    if (coded.coding === 'tags' && !isFinest) trials.push(await attempt({ ...page }, finest, TAGS));
  }

  const { sheet, coded, bytes } = await attempt(page, finest, JPEG);
  const choice = because(`nothing is within the bounds of ${quality} quality, so it is JPEG at its finest`);
  return finishPage({ ...sheet, choice }, coded, bytes, finest);
}
