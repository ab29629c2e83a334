import { randomUUID } from 'node:crypto';
import { HuefaxError } from '../../../codec/errors.ts';
import { createBitmap } from '../../../codec/raster/bitmap.ts';
import { bilevelRaster, COLOUR_DPI, type Size } from '../../../codec/raster/raster.ts';
import { applyComposeEdit, withCompose } from '../../compose/apply.ts';
import { quadOf } from '../../compose/geometry.ts';
import { seenPage } from '../../compose/seen.ts';
import { addSource, pageId, type Document, type Page } from '../../document/document.ts';
import { A4, COMMON_PAPERS, LETTER, PAPERS, type Paper } from '../../export/paper.ts';
import type { CallContext, Inserted, RequestOf } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';
import { makeSource, SHEET_NAMES, takeSource } from './sources.ts';

const LETTER_REGIONS = /-(US|CA|MX|CL|CO|CR|GT|PA|PH|PR|SV|VE)\b/;
/** In inches. */
const SAME_PAPER = 0.3;
/** Of the page's width and height. */
const LARGEST_PLACED = 0.4;

const seen = (document: Document, page: Page): Size => seenPage(document.sources[page.source].pages[page.index], page);

function paperBeside(document: Document, page: Page | undefined): Paper {
  const local = LETTER_REGIONS.test(Intl.DateTimeFormat().resolvedOptions().locale) ? LETTER : A4;
  if (!page) return local;
  const { width, height } = seen(document, { ...page, compose: undefined });
  const isNear = (paper: Paper): boolean =>
    Math.abs(paper.width - Math.min(width, height)) < SAME_PAPER &&
    Math.abs(paper.height - Math.max(width, height)) < SAME_PAPER;
  return PAPERS.find(({ id }) => id === page.compose?.paper) ?? COMMON_PAPERS.find(isNear) ?? local;
}

export async function insertPage(
  parts: HandlerParts,
  { beside, cover }: RequestOf<'insertPage'>,
  { signal }: CallContext,
): Promise<Inserted> {
  const { document, intake } = parts;
  const paper = paperBeside(
    document.present,
    document.present.pages.find((page) => page.id === beside),
  );
  const white = createBitmap(Math.round(paper.width * COLOUR_DPI.x), Math.round(paper.height * COLOUR_DPI.y));
  const { encodePng } = await import('../../../codec/formats/png.ts');
  const name = cover ? SHEET_NAMES.cover : SHEET_NAMES.blank;
  const { id, source } = await makeSource(parts, name, encodePng(bilevelRaster(white, COLOUR_DPI)), signal);
  intake.release(id);

  const { pages } = document.present;
  const at = cover ? 0 : pages.findIndex((page) => page.id === beside) + 1 || pages.length;
  const added = addSource(document.present, id, source, pages.at(at)?.id);
  const written = added.pages.map((page) => (page.source === id ? withCompose(page, { cover }) : page));
  document.change(`add ${name.toLowerCase()}`, { ...added, pages: written });
  return { document: document.view(), id: pageId(id, 0) };
}

/** In the middle of the page, at its own size unless that is large. */
export async function placePicture(
  parts: HandlerParts,
  request: RequestOf<'placePicture'>,
  { signal }: CallContext,
): Promise<Inserted> {
  const { document, engine, intake } = parts;
  const { id, source } = await takeSource(parts, request.file, signal);
  try {
    // A picture that has no transparency of its own may mean its white as such.
    const showing = (await engine.run('isTransparent', source.file, { signal }))
      ? ({ transparent: true } as const)
      : { seeThrough: await engine.run('isOnWhite', { source: source.file, index: 0, turns: 0 }, { signal }) };
    const { present } = document;
    const page = present.pages.find((other) => other.id === request.page);
    if (!page) throw new HuefaxError('usage', 'that page is no longer in the document');
    const [sheet, own] = [seen(present, page), seenPage(source.pages[0], { turns: 0 })];
    const [across, down] = [own.width / sheet.width, own.height / sheet.height];
    const scale = Math.min(1, LARGEST_PLACED / Math.max(across, down));
    const [width, height] = [across * scale, down * scale];
    const corners = quadOf({ x: (1 - width) / 2, y: (1 - height) / 2, width, height });
    const mark = { id: randomUUID(), corners, art: { kind: 'picture', source: id, ...showing } } as const;
    const withSource = { ...present, sources: { ...present.sources, [id]: source } };
    const step = applyComposeEdit(withSource, { kind: 'mark', page: page.id, mark });
    intake.release(id);
    document.change(step.label, step.document);
    return { document: document.view(), id: mark.id };
  } catch (error) {
    await intake.discard(id);
    throw error;
  }
}
