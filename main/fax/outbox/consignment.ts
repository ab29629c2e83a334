import { readFile, stat } from 'node:fs/promises';
import { HuefaxError } from '../../../codec/errors.ts';
import type { Engine, PageRecipe } from '../../engine/engine.ts';
import { withSecondTry } from '../../engine/failure.ts';
import type { Consignment } from '../routes/route.ts';
import type { AgreedFormat, OutgoingPage } from '../t30/call.ts';
import type { Job, StoredForm } from './job.ts';
import type { Outbox } from './outbox.ts';

export const recipeOfFile = (path: string, name: string): PageRecipe => ({
  source: { path, name },
  index: 0,
  turns: 0,
});

function outgoingPage(engine: Engine, forms: readonly StoredForm[], pathOf: (file: string) => string): OutgoingPage {
  function code(format: AgreedFormat): Promise<Uint8Array> {
    const twin = forms[forms.length - 1];
    const form = format.colour === 'bw' ? twin : (forms.find(({ coding }) => coding === format.coding) ?? twin);
    const fits = form.width === format.width && form.dpi.x === format.dpi.x && format.mostRows === undefined;
    if (form !== twin && fits) return readFile(pathOf(form.file));
    const page = recipeOfFile(pathOf(form.file), 'the page');
    return withSecondTry(() => engine.run('recodeForLine', { page, format }));
  }
  return { forms, code };
}

/** Throws before anything is dialled where a page's file is gone or changed. */
export async function consignmentOf(engine: Engine, outbox: Outbox, job: Job): Promise<Consignment> {
  const { id, number, toName, fromName, subject, stationId, retries, parcel } = job;
  const pathOf = (file: string): string => outbox.pathOf(id, file);
  const waiting = parcel.kind === 'pages' ? parcel.pages.slice(job.confirmed.length) : [];
  const files = parcel.kind === 'file' ? [parcel] : waiting.flat();
  for (const { file, bytes } of files) {
    const found = await stat(pathOf(file)).catch(() => undefined);
    if (found?.size !== bytes) {
      throw new HuefaxError('corrupt', `${pathOf(file)} is missing or damaged; send the document afresh`);
    }
  }
  const type = parcel.kind === 'file' ? parcel.type : 'tiff';
  return {
    // A mail server may drop a second message with the same id, though the person asked for it.
    id: `${id}-${job.attempts.length}`,
    number,
    toName,
    fromName,
    subject,
    stationId,
    retries,
    colourOnly: job.colour === 'only',
    pages: waiting.map((forms) => outgoingPage(engine, forms, pathOf)),
    file: { path: pathOf(files[0].file), type, pageCount: job.prepared.length },
  };
}

/** The files that show what the job holds, at its best. */
export function filesOf(outbox: Outbox, { id, parcel }: Job): string[] {
  const names = parcel.kind === 'file' ? [parcel.file] : parcel.pages.map(([best]) => best.file);
  return names.map((name) => outbox.pathOf(id, name));
}
