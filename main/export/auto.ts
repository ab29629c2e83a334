import type { CodedPage } from '../../codec/formats/container.ts';
import type { Coding } from '../../codec/formats/options.ts';
import { measureFidelity, referenceOf, whyOutOfBounds, type Reference } from '../../codec/mrc/fidelity.ts';
import { padTone } from '../../codec/raster/pad.ts';
import type { Raster } from '../../codec/raster/raster.ts';
import { toTone } from '../../codec/raster/to-srgb.ts';
import { bringsColour } from '../colour/edits.ts';
import { hasColouredMarks } from '../compose/draw-marks.ts';
import type { Choice, Trial } from '../engine/engine.ts';
import { codeAlone, finishPage, writeAndRead, type FinishedPage } from './code-page.ts';
import { bestWayFor, type ExportPlan, type Way } from './plan.ts';
import type { RenderedPage } from './render.ts';
import { makeSheet, type Sheet } from './sheet.ts';

const CONTINUOUS: readonly Coding[] = ['tags', 'mrc', 'jpeg'];

/** Of sRGB's 255, in a block of 4 x 4 pixels: far more than a scanner's colour fringes leave after averaging. */
const VIVID = 48;
const FEW_BLOCKS = 200;

/** Spares making a black-and-white page that could not pass. */
function hasPlainColour({ means }: Reference): boolean {
  let vivid = 0;
  for (let at = 0; at < means.length; at += 3) {
    const spread =
      Math.max(means[at], means[at + 1], means[at + 2]) - Math.min(means[at], means[at + 1], means[at + 2]);
    if (spread > VIVID) vivid++;
  }
  return vivid > FEW_BLOCKS;
}

/** The page in black and white where that is faithful to it, and otherwise why it is not. */
export async function blackOnWhite(
  page: RenderedPage,
  plan: ExportPlan,
  original: Reference,
): Promise<{ sheet: Sheet } | { why: string }> {
  const wasGivenColour = bringsColour(page.recipe) || hasColouredMarks(page.recipe.compose?.marks);
  if (wasGivenColour || hasPlainColour(original)) return { why: 'the page has colour' };
  const sheet = await makeSheet(page, plan, bestWayFor(plan, 'bw'));
  const why = whyOutOfBounds(measureFidelity(original, toTone(sheet.raster)), plan.settings.quality ?? 'standard');
  return why === undefined ? { sheet } : { why };
}

interface Attempt {
  readonly sheet: Sheet;
  readonly coded: CodedPage;
  readonly bytes: number;
  readonly isFinest: boolean;
}

async function attempt(page: RenderedPage, plan: ExportPlan, way: Way): Promise<Attempt> {
  const sheet = await makeSheet(page, plan, way);
  return { sheet, ...(await codeAlone(sheet, plan)), isFinest: plan.settings.quality === 'high' };
}

/** The smallest coding that stays within the bounds of the quality. Black and white wins outright where it passes. */
export async function chooseCoding(page: RenderedPage, plan: ExportPlan): Promise<FinishedPage | Sheet> {
  const { quality = 'standard' } = plan.settings;
  const original = referenceOf(padTone(toTone(page.content), page.layout.sheet));
  const faultOf = (raster: Raster): string | undefined =>
    whyOutOfBounds(measureFidelity(original, toTone(raster)), quality);
  const rejected: Trial[] = [];
  const because = (reason: string): Choice => ({ reason, rejected });

  const ways: Way[] = CONTINUOUS.map((coding) => ({ coding, colour: 'full' }));
  if (plan.colour === undefined) {
    const plain = await blackOnWhite(page, plan, original);
    if ('sheet' in plain) return { ...plain.sheet, choice: because('the page is black on white') };
    rejected.push({ coding: bestWayFor(plan, 'bw').coding, why: plain.why });
    ways.push(bestWayFor(plan, 'palette'));
  }

  const finest: ExportPlan = { ...plan, settings: { ...plan.settings, quality: 'high', subsampling: '1:1:1' } };
  const trials: Attempt[] = [];
  for (const way of ways) trials.push(await attempt(page, plan, way));
  while (trials.length > 0) {
    const [{ sheet, coded, bytes, isFinest }] = trials.sort((a, b) => a.bytes - b.bytes).splice(0, 1);
    const { raster } = (await writeAndRead(coded, plan)).decode();
    const why = faultOf(raster);
    if (why === undefined) {
      rejected.push(
        ...trials.map((larger) => ({ coding: larger.coded.coding, bytes: larger.bytes, why: 'it is larger' })),
      );
      const choice = because(`it is the smallest within the bounds of ${quality} quality`);
      return finishPage({ ...sheet, choice }, coded, bytes, plan, raster);
    }
    rejected.push({ coding: coded.coding, bytes, why });
    // Finer layers are still a small part of JPEG's size. A copy of the page is separated afresh.
    if (coded.coding === 'tags' && !isFinest)
      trials.push(await attempt({ ...page }, finest, { coding: 'tags', colour: 'full' }));
  }

  const { sheet, coded, bytes } = await attempt(page, finest, { coding: 'jpeg', colour: 'full' });
  const choice = because(`nothing is within the bounds of ${quality} quality, so it is JPEG at its finest`);
  return finishPage({ ...sheet, choice }, coded, bytes, finest);
}
