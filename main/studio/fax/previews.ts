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
import type { FormCost, FormPreview } from '../../ipc/fax.ts';
import { SharedWork } from '../shared-work.ts';
import { chosenPages, namedRoute } from './chosen.ts';
import type { FaxHandlers } from './handlers.ts';
import type { FaxParts } from './office.ts';

const CACHE_BYTES = 64 * 2 ** 20;
/** They outlast the pictures, so that a word typed on the cover does not measure a long fax again. */
const COSTS_KEPT = 2000;

type Request = RequestOf<'previewFax'>;

interface Work {
  readonly key: string;
  readonly code: (call: CallOptions) => Promise<FormPreview>;
}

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
  const costs = new SharedWork<FormCost>(COSTS_KEPT, () => 1);
  const sheets = new SharedWork<PageRecipe>(8, () => 1);

  async function pageOf({ pages: ids, at, cover }: Request, signal: AbortSignal): Promise<PageRecipe> {
    const pages = chosenPages(document, ids);
    const index = cover ? Math.max(0, at - 1) : at;
    if (index >= pages.length) throw new HuefaxError('usage', 'there is no such page');
    const page = (cover ? behindCover(pages) : pages)[index];
    if (!cover || at > 0) return page;
    const sheet = await sheets.get(JSON.stringify(page), signal, async () =>
      blankSheetFor(engine, page, await mkdtemp(join(workFolder, 'cover-'))),
    );
    const { to, from, subject, note, time = Date.now() } = cover;
    const date = new Date(time).toLocaleDateString(undefined, { dateStyle: 'long' });
    const fields = { to: [to.name.trim(), to.number.trim()].filter(Boolean).join(', '), from, subject, date, note };
    return coverOn(sheet, fields, pages.length);
  }

  async function workFor(request: Request, signal: AbortSignal): Promise<Work> {
    const { settings: route } = await namedRoute(desk, request.route);
    const page = await pageOf(request, signal);
    const own = lookOf(document.settings);
    const look = request.cover && request.at === 0 ? { ...own, inputDpi: undefined } : own;
    const isFile = route.kind === 'mail' || route.kind === 'hylafax';
    if (!isFile && request.inColour) {
      return { key: JSON.stringify([page, look]), code: (call) => asOnColourLine(engine, page, look, call) };
    }
    const settings = isFile ? fileSettings(route, request.inColour ? 'auto' : 'bw', look) : twinSettings(look);
    return { key: JSON.stringify([page, settings]), code: (call) => asCoded(engine, page, settings, call) };
  }

  const previewOf = ({ key, code }: Work, caller: AbortSignal, background: boolean): Promise<FormPreview> =>
    previews.get(key, caller, (signal) => code({ signal, background }));

  return {
    previewFax: async (request, { signal }) => previewOf(await workFor(request, signal), signal, false),
    async measureFax(request, call) {
      const work = await workFor(request, call.signal);
      return costs.get(work.key, call.signal, async (signal) => {
        const { inColour, bytes, seconds, notes } = await previewOf(work, signal, true);
        return { inColour, bytes, seconds, notes };
      });
    },
  };
}
