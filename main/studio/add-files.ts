import { HuefaxError } from '../../codec/errors.ts';
import { addSource, pageId, type Source } from '../document/document.ts';
import { stepLabel } from '../document/edits.ts';
import type { Added, CallContext, RefusedFile, RequestOf } from '../ipc/contract.ts';
import { failureOf } from '../ipc/dispatch.ts';
import { noteRecent } from '../store/recent-files.ts';
import type { HandlerParts } from './parts.ts';

/** Adds the files that open, as one step of the history, and says why the others did not. */
export async function addFiles(
  { engine, host, intake, document, preferences }: HandlerParts,
  { files, password, before }: RequestOf<'addFiles'>,
  { signal, onProgress }: CallContext,
): Promise<Added> {
  const opened = new Map<string, Source>();
  const refused: RefusedFile[] = [];
  for (const [done, handle] of files.entries()) {
    if (signal.aborted) break;
    onProgress({ step: 'opening', done, total: files.length });
    const { name, origin } = intake.locate(handle);
    try {
      const file = { ...(await intake.secure(handle, signal)), password };
      const { container, pages } = await engine.describe(file, { signal });
      if (pages.length === 0) throw new HuefaxError('corrupt', `${name}: it has no pages`);
      opened.set(handle, { file, container, pages });
      // A batch of scans would push all else off the list.
      if (origin !== undefined && files.length === 1) {
        noteRecent(preferences, origin);
        host.showRecent(origin);
      }
    } catch (error) {
      const failure = failureOf(error);
      if (failure.code !== 'password') await intake.discard(handle);
      refused.push({ ...failure, file: handle, name, before });
    }
  }
  if (signal.aborted) {
    await Promise.all(files.map((handle) => intake.discard(handle)));
    throw new HuefaxError('cancelled', 'adding was cancelled');
  }

  let next = document.present;
  for (const [handle, source] of opened) {
    intake.release(handle);
    next = addSource(next, handle, source, before);
  }
  const pages = next.pages.filter((page) => opened.has(page.source)).map((page) => page.id);
  document.change(stepLabel('add', pages.length), next);

  // A file that opens on a second try takes the place it had among the others.
  const placed = refused.map((file) => {
    const follower = files.slice(files.indexOf(file.file)).find((handle) => opened.has(handle));
    return follower === undefined ? file : { ...file, before: pageId(follower, 0) };
  });
  return { document: document.view(), pages, refused: placed };
}
