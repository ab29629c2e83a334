import { measureFidelity, referenceOf, whyOutOfBounds } from '../../../codec/mrc/fidelity.ts';
import type { Raster } from '../../../codec/raster/raster.ts';
import type { Note, PageRecipe } from '../../engine/engine.ts';
import { blackOnWhite } from '../../export/auto.ts';
import { codeAlone, finishPage, wrapPages, writeAndRead } from '../../export/code-page.ts';
import { withColourEdits, type ColouredPage } from '../../export/coloured.ts';
import { planExport, type ExportPlan } from '../../export/plan.ts';
import { renderPage } from '../../export/render.ts';
import { makeSheet } from '../../export/sheet.ts';
import { asShown, verifyPage } from '../../export/verify.ts';
import { wholeSheetOf } from '../../export/whole.ts';
import type { OpenSource } from '../../import/source.ts';
import type { LineCoding, LineColour, PageForm } from '../t30/call.ts';
import { lineSettings, type Look } from './settings.ts';

export interface CodedForm extends PageForm {
  /** A file of its own. In colour that is the very stream for the line; the twin is a TIFF. */
  readonly file: Uint8Array;
  readonly extension: string;
}

export interface PageForms {
  /** The smallest faithful colour first, and the black-and-white twin last. */
  readonly forms: readonly CodedForm[];
  readonly notes: readonly Note[];
}

export interface CheckedForm {
  readonly form: CodedForm;
  readonly decoded: Raster;
  readonly page: ColouredPage;
}

export async function renderFor(source: OpenSource, recipe: PageRecipe, plan: ExportPlan): Promise<ColouredPage> {
  return withColourEdits(await renderPage(source, recipe, plan), plan);
}

/** Coded, decoded again and compared, as every export is. */
export async function codeForm(
  page: ColouredPage,
  look: Look,
  coding: Exclude<LineCoding, 'mh' | 'mr' | 'jbig'>,
  colour: LineColour,
): Promise<CheckedForm> {
  const plan = planExport(lineSettings(look, coding, colour));
  const sheet = await makeSheet(page, plan, { coding, colour: plan.colour });
  const { coded, bytes } = await codeAlone(sheet, plan);
  const written = await writeAndRead(coded, plan);
  const result = written.decode();
  const { digest } = await finishPage(sheet, coded, bytes, plan, result.raster);
  const decoded = verifyPage({ dpi: written.dpi, decode: () => result }, { digest, dpi: coded.dpi });
  const { width, height, dpi } = coded;
  const file = await wrapPages([coded], plan);
  return { form: { coding, colour, width, height, dpi, file, extension: plan.container.extensions[0] }, decoded, page };
}

/** JPEG is always among them, since it is the one colour coding that every colour machine has. */
async function colourForms(source: OpenSource, recipe: PageRecipe, look: Look): Promise<CheckedForm[]> {
  const plan = planExport(lineSettings(look, 't43', 'colour'));
  const page = await renderFor(source, recipe, plan);
  const original = referenceOf(wholeSheetOf(page));
  if ('sheet' in (await blackOnWhite(page, plan, original))) return [];

  const isFaithful = ({ decoded }: CheckedForm): boolean =>
    whyOutOfBounds(measureFidelity(original, asShown(decoded)), look.quality ?? 'standard') === undefined;
  const tone = page.sourceColour === 'grey' && page.content.kind === 'grey' ? 'grey' : 'colour';
  const usual = await codeForm(page, look, 'jpeg', tone);
  const jpeg = isFaithful(usual) ? usual : await codeForm(page, { ...look, quality: 'high' }, 'jpeg', tone);
  const others = [await codeForm(page, look, 'mrc', 'colour'), await codeForm(page, look, 't43', 'colour')];
  return [...others.filter(isFaithful), jpeg].sort((a, b) => a.form.file.length - b.form.file.length);
}

/** Every form that a call may ask for is made beforehand, so that no call waits for a page to be analysed. */
export async function checkedFormsOf(
  source: OpenSource,
  recipe: PageRecipe,
  look: Look,
  inColour: boolean,
): Promise<{ forms: CheckedForm[]; notes: readonly Note[] }> {
  const page = await renderFor(source, recipe, planExport(lineSettings(look, 'mmr', 'bw')));
  const twin = await codeForm(page, look, 'mmr', 'bw');
  const colour = inColour && page.sourceColour !== 'bw' ? await colourForms(source, recipe, look) : [];
  return { forms: [...colour, twin], notes: page.notes };
}
