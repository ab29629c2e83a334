import { HuefaxError } from '../../../codec/errors.ts';
import { encodeJbig } from '../../../codec/jbig/encode.ts';
import { resampleByArea } from '../../../codec/raster/resample.ts';
import { toTone } from '../../../codec/raster/to-srgb.ts';
import { encodeT4 } from '../../../codec/t4/encode.ts';
import { kForResolution } from '../../../codec/t4/options.ts';
import type { PageRecipe } from '../../engine/engine.ts';
import type { ColouredPage } from '../../export/coloured.ts';
import { COMMON_PAPERS, lineWidthAt } from '../../export/paper.ts';
import { planExport } from '../../export/plan.ts';
import { makeSheet } from '../../export/sheet.ts';
import type { OpenSource } from '../../import/source.ts';
import type { AgreedFormat } from '../t30/call.ts';
import { codeForm, renderFor } from './forms.ts';
import { lineSettings, type Look } from './settings.ts';

function noLongerThan(page: ColouredPage, rows = Infinity): ColouredPage {
  const { sheet, content, dpi } = page.layout;
  if (sheet.height <= rows) return page;
  const scale = Math.min(1, rows / content.height);
  const size = { width: Math.max(1, Math.round(content.width * scale)), height: Math.min(rows, content.height) };
  const layout = { ...page.layout, content: size, sheet: { width: sheet.width, height: rows } };
  return { ...page, layout, content: { ...resampleByArea(toTone(page.content), size), dpi } };
}

/** A stored form as the far end wants it: in another black-and-white coding, coarser, or shrunk to smaller paper. */
export async function recode(source: OpenSource, recipe: PageRecipe, format: AgreedFormat): Promise<Uint8Array> {
  const { coding, colour, dpi, width, minimumLineBits } = format;
  const paper = COMMON_PAPERS.find(({ lineWidth }) => lineWidthAt(lineWidth, dpi.x) === width);
  if (!paper) throw new HuefaxError('unsupported', `a fax cannot be ${width} pixels wide at ${dpi.x} dpi`);
  const look: Look = { paper: paper.id, dpi };
  const plan = planExport(lineSettings(look, coding, colour));
  const page = noLongerThan(await renderFor(source, recipe, plan), format.mostRows);
  if (coding === 'jpeg' || coding === 't43' || coding === 'mrc') {
    return (await codeForm(page, look, coding, colour)).form.file;
  }
  const { raster } = await makeSheet(page, plan, { coding: 'mmr', colour: 'bw' });
  if (raster.kind !== 'bilevel') throw new HuefaxError('internal', 'the twin of a page is not black and white');
  if (coding === 'jbig') return encodeJbig([raster]);
  return encodeT4(raster, { coding, k: kForResolution(dpi), minimumLineBits });
}
