import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Engine, ExportCallOptions, Note, PageRecipe } from '../../engine/engine.ts';
import { mapFewAtOnce } from '../../engine/few-at-once.ts';
import type { ExportSettings } from '../../export/settings.ts';
import { writeFileAtomically } from '../../files/atomic.ts';
import type { Look } from '../pages/settings.ts';
import type { HylafaxRoute, MailRoute, RouteSettings } from '../routes/settings.ts';
import type { ColourWish, Job, StoredForm } from './job.ts';

export interface Packing {
  readonly route: RouteSettings;
  readonly colour: ColourWish;
  readonly look: Look;
}

export interface Packed extends Pick<Job, 'parcel' | 'prepared'> {
  /** For each page. */
  readonly notes: readonly (readonly Note[])[];
}

/** RFC 3965 4 asks for TIFF Profile S. Gateways that take a PDF differ in what they can show, and all show MMR. */
export function fileSettings(route: MailRoute | HylafaxRoute, colour: ColourWish, look: Look): ExportSettings {
  const { paper, quality, dpi, inputDpi } = look;
  if (route.kind === 'mail' && route.attachment === 'pdf') {
    return { container: 'pdf', coding: colour === 'bw' ? 'mmr' : 'auto', paper, quality, dpi, inputDpi };
  }
  const narrow = paper !== undefined && ['a4', 'letter', 'legal'].includes(paper) ? paper : 'narrow';
  // HylaFAX 6 drops a row of an MMR page, and picks the coding for the line itself in any case.
  return { container: 'tiff', coding: 'mh', paper: narrow, dpi: dpi ?? { x: 204, y: 196 }, inputDpi };
}

/** Codes pages for a route, checks them, and writes them into `folder`. Page files are numbered from `first`. */
export async function pack(
  engine: Engine,
  pages: readonly PageRecipe[],
  { route, colour, look }: Packing,
  folder: string,
  first: number,
  { onProgress, ...call }: ExportCallOptions,
): Promise<Packed> {
  await mkdir(folder, { recursive: true });
  if (route.kind === 'mail' || route.kind === 'hylafax') {
    const settings = fileSettings(route, colour, look);
    const [type, file] = settings.container === 'pdf' ? (['pdf', 'fax.pdf'] as const) : (['tiff', 'fax.tif'] as const);
    const report = await engine.export(pages, settings, join(folder, file), { onProgress, ...call });
    return {
      parcel: { kind: 'file', file, type, bytes: report.files[0].bytes },
      prepared: report.pages.map((page) => ({ coding: page.coding, colour: page.colour === 'bw' ? 'bw' : 'colour' })),
      notes: report.pages.map(({ notes }) => notes),
    };
  }

  let done = 0;
  onProgress?.({ step: 'coding', done, total: pages.length });
  const coded = await mapFewAtOnce(pages, availableParallelism(), async (page, at) => {
    const { forms, notes } = await engine.run('lineForms', { page, look, inColour: colour !== 'bw' }, call);
    const stored: StoredForm[] = [];
    for (const { file: data, extension, ...form } of forms) {
      const file = `page-${first + at}${extension}`;
      await writeFileAtomically(join(folder, file), data);
      stored.push({ ...form, file, bytes: data.length });
    }
    onProgress?.({ step: 'coding', done: ++done, total: pages.length });
    return { stored, notes };
  });
  return {
    parcel: { kind: 'pages', pages: coded.map(({ stored }) => stored) },
    prepared: coded.map(({ stored: [best] }) => ({ coding: best.coding, colour: best.colour })),
    notes: coded.map(({ notes }) => notes),
  };
}
