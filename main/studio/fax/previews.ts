import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import type { CallOptions, Engine, PageRecipe } from '../../engine/engine.ts';
import { lineSeconds } from '../../export/line-time.ts';
import type { ExportSettings } from '../../export/settings.ts';
import { behindCover, blankSheetFor, coverOn } from '../../fax/outbox/cover.ts';
import { fileSettings } from '../../fax/outbox/pack.ts';
import { lookOf, twinSettings, type Look } from '../../fax/pages/settings.ts';
import type { RequestOf } from '../../ipc/contract.ts';
import type { FormPreview } from '../../ipc/fax.ts';
import { SharedWork } from '../shared-work.ts';
import { chosenPages, namedRoute } from './chosen.ts';
import type { FaxHandlers } from './handlers.ts';
import type { FaxParts } from './office.ts';

const CACHE_BYTES = 64 * 2 ** 20;

type Request = RequestOf<'previewFax'>;

async function asCoded(
  engine: Engine,
  page: PageRecipe,
  settings: ExportSettings,
  call: CallOptions,
): Promise<FormPreview> {
  const { colour, bytes, seconds, notes, picture } = await engine.preview(page, settings, call);
  return { inColour: colour !== 'bw', bytes, seconds, notes, picture };
}

async function asOnColourLine(engine: Engine, page: PageRecipe, look: Look, call: CallOptions): Promise<FormPreview> {
  const { colour, twin, notes } = await engine.run('linePreview', { page, look, inColour: true }, call);
  const { bytes, picture } = colour ?? twin;
  return { inColour: colour !== undefined, bytes, seconds: lineSeconds(bytes), notes, picture };
}

/** Each page in the very form that will go by a route, decoded again. */
export function previewHandlers(parts: FaxParts): Pick<FaxHandlers, 'previewFax' | 'measureFax'> {
  const { engine, desk, document, workFolder } = parts;
  const previews = new SharedWork<FormPreview>(CACHE_BYTES, ({ picture }) => picture.png.length);
  const sheets = new SharedWork<PageRecipe>(8, () => 1);

  async function pageOf({ pages: ids, at, cover }: Request, signal: AbortSignal): Promise<PageRecipe> {
    const pages = chosenPages(document, ids);
    const page = (cover ? behindCover(pages) : pages).at(cover ? Math.max(0, at - 1) : at);
    if (!page) throw new HuefaxError('usage', 'there is no such page');
    if (!cover || at > 0) return page;
    const sheet = await sheets.get(JSON.stringify(page), signal, async () =>
      blankSheetFor(engine, page, await mkdtemp(join(workFolder, 'cover-'))),
    );
    const { to, from, subject, note, time = Date.now() } = cover;
    const date = new Date(time).toLocaleDateString(undefined, { dateStyle: 'long' });
    const fields = { to: [to.name.trim(), to.number.trim()].filter(Boolean).join(', '), from, subject, date, note };
    return coverOn(sheet, fields, pages.length);
  }

  async function formOf(request: Request, caller: AbortSignal, background: boolean): Promise<FormPreview> {
    const { settings: route } = await namedRoute(desk, request.route);
    const page = await pageOf(request, caller);
    const own = lookOf(document.settings);
    const look = request.cover && request.at === 0 ? { ...own, inputDpi: undefined } : own;
    const isFile = route.kind === 'mail' || route.kind === 'hylafax';
    if (!isFile && request.inColour) {
      return previews.get(JSON.stringify([page, look]), caller, (signal) =>
        asOnColourLine(engine, page, look, { signal, background }),
      );
    }
    const settings = isFile ? fileSettings(route, request.inColour ? 'auto' : 'bw', look) : twinSettings(look);
    return previews.get(JSON.stringify([page, settings]), caller, (signal) =>
      asCoded(engine, page, settings, { signal, background }),
    );
  }

  return {
    previewFax: (request, { signal }) => formOf(request, signal, false),
    async measureFax(request, { signal }) {
      const { inColour, bytes, seconds, notes } = await formOf(request, signal, true);
      return { inColour, bytes, seconds, notes };
    },
  };
}
