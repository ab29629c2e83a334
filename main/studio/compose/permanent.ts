import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { HuefaxError } from '../../../codec/errors.ts';
import { withoutRetagsAt } from '../../colour/apply.ts';
import type { Place } from '../../colour/edits.ts';
import { withCompose } from '../../compose/apply.ts';
import { isRedaction } from '../../compose/edit-facts.ts';
import type { Mark } from '../../compose/edits.ts';
import { boundsOf, overlap } from '../../compose/geometry.ts';
import { assetsOf, recipeOf, type Document, type Page, type Source } from '../../document/document.ts';
import type { CallContext, DocumentView } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';
import { makeSource, SHEET_NAMES } from './sources.ts';

const marksOf = (page: Page): readonly Mark[] => page.compose?.marks ?? [];

/** A file that was added twice is two sources, and either would keep the original. Blank sheets are alike but unrelated. */
async function contentsOf({ sources, pages }: Document): Promise<Map<string, string>> {
  const digests = new Map<string, string>();
  for (const id of new Set(pages.map((page) => page.source))) {
    const hash = createHash('sha256');
    await pipeline(createReadStream(sources[id].file.path), hash);
    digests.set(id, Object.values(SHEET_NAMES).includes(sources[id].file.name) ? id : hash.digest('hex'));
  }
  return digests;
}

function nameOf({ file, pages }: Source, index: number, isRedacted: boolean): string {
  const notes = [pages.length > 1 && `page ${index + 1}`, isRedacted && 'redacted'].filter(Boolean);
  return `${parse(file.name).name.replace(/ \(redacted\)$/, '')} (${notes.join(', ')}).png`;
}

/**
 * Replaces every page of each file that has a redaction by a picture of it, since one page of a file keeps all of it.
 * Copies of a redacted page get its boxes. Marks that a box touches, and a cover's words, go into the picture too.
 * The places of retagged symbols there are forgotten, since they give the outline of each letter.
 */
export async function makeRedactionsPermanent(parts: HandlerParts, call: CallContext): Promise<DocumentView> {
  const { document, engine, intake } = parts;
  const { signal, onProgress } = call;
  const before = document.present;
  const contents = await contentsOf(before);
  const redactedPages = before.pages.filter((page) => marksOf(page).some(isRedaction));
  const isSameFile = (a: Page, b: Page): boolean => contents.get(a.source) === contents.get(b.source);
  const affected = before.pages.filter((page) => redactedPages.some((other) => isSameFile(page, other)));
  if (affected.length === 0) return document.view();

  const made: Record<string, Source> = {};
  const replaced = new Map<Page, Page>();
  try {
    for (const [done, page] of affected.entries()) {
      onProgress({ step: 'coding', done, total: affected.length });
      const copies = redactedPages.filter((other) => isSameFile(page, other) && other.index === page.index);
      const boxes = copies.flatMap(marksOf).filter(isRedaction);
      const isTouched = (place: Place): boolean =>
        boxes.some((box) => overlap(boundsOf(place.map(([x, y]) => [x, y])), boundsOf(box.corners)));
      const isCovered = ({ corners }: Mark): boolean => isTouched(corners);
      const own = marksOf(page).filter((mark) => !isRedaction(mark));
      const { source, index, place, assets } = recipeOf(before, page);
      const compose = { marks: [...own.filter(isCovered), ...boxes], cover: page.compose?.cover };
      const png = await engine.run('flatten', { source, index, turns: 0, compose, place, assets }, { signal });
      const fresh = await makeSource(parts, nameOf(before.sources[page.source], index, boxes.length > 0), png, signal);
      made[fresh.id] = fresh.source;
      const left = { marks: own.filter((mark) => !isCovered(mark)), cover: undefined };
      replaced.set(page, withCompose({ ...withoutRetagsAt(page, isTouched), source: fresh.id, index: 0 }, left));
    }
    if (signal.aborted) throw new HuefaxError('cancelled', 'nothing was changed');
    if (document.present !== before) throw new HuefaxError('usage', 'the document changed meanwhile; try again');
  } catch (error) {
    await Promise.all(Object.keys(made).map((id) => intake.discard(id)));
    throw error;
  }

  for (const id of Object.keys(made)) intake.release(id);
  const pages = before.pages.map((page) => replaced.get(page) ?? page);
  const next = { ...before, pages, sources: { ...before.sources, ...made } };
  const used = new Set(pages.flatMap((page) => [page.source, ...assetsOf(next, page)]));
  await document.forget({ ...next, sources: Object.fromEntries([...used].map((id) => [id, next.sources[id]])) });
  return document.view();
}
