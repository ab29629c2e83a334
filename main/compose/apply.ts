import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { HuefaxError } from '../../codec/errors.ts';
import { checkPageCount } from '../../codec/limits.ts';
import { withPages, type Document, type Page } from '../document/document.ts';
import type { SourcePage } from '../import/source.ts';
import { adjustmentsSchema, composePageSchema, coverSchema, cropSchema, headerSchema, markSchema } from './edits.ts';
import { quadSchema, type Box, type ComposePage, type Mark } from './edits.ts';
import { boundsOf, chain, inverse, isPageShaped, mapQuad, projectQuad, quadOf, WHOLE } from './geometry.ts';
import { turnBox, turnCorners } from './seen.ts';
import { shapeOf, toSeen } from './shape.ts';

const page = z.string();
const pages = z.array(page);
const { brightness, threshold, paper, margin, straighten } = adjustmentsSchema.shape;

/** Places are as the person sees them: see `SeenPage`. In `adjust`, null clears a setting. */
export const composeEditSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('duplicate'), pages }),
  /** The pages take, in this order, the places that they hold between them. */
  z.strictObject({ kind: z.literal('interleave'), pages, upsideDown: pages }),
  z.strictObject({
    kind: z.literal('adjust'),
    pages,
    settings: z.strictObject({
      brightness: brightness.nullable(),
      threshold: threshold.nullable(),
      paper: paper.nullable(),
      margin: margin.nullable(),
    }),
  }),
  z.strictObject({ kind: z.literal('crop'), pages, crop: cropSchema, straighten }),
  /** Turns a part of clean-up off, or on where that needs no examining. */
  z.strictObject({
    kind: z.literal('cleanPart'),
    pages,
    part: z.enum(['crop', 'straighten', 'whiten', 'despeckle', 'blank']),
    on: z.boolean(),
  }),
  z.strictObject({ kind: z.literal('corners'), page, corners: quadSchema }),
  /** Replaces the mark with this id, or adds it. */
  z.strictObject({ kind: z.literal('mark'), page, mark: markSchema }),
  z.strictObject({ kind: z.literal('unmark'), page, id: z.string() }),
  z.strictObject({ kind: z.literal('cover'), page, cover: coverSchema }),
  z.strictObject({ kind: z.literal('header'), header: headerSchema.optional() }),
]);

export type ComposeEdit = z.infer<typeof composeEditSchema>;

interface Step {
  readonly label: string;
  readonly document: Document;
}

/** An undefined, null or zero value clears its field. */
type Changes = { readonly [Key in keyof ComposePage]?: ComposePage[Key] | null };

const NOUNS = {
  text: 'text',
  stamp: 'stamp',
  strokes: 'pen stroke',
  outline: 'drawing',
  picture: 'picture',
  highlight: 'highlight',
  redaction: 'redaction',
};

const nounOf = ({ art, signature }: Mark): string => (signature ? 'signature' : NOUNS[art.kind]);
const counted = (count: number): string => (count === 1 ? 'page' : `${count} pages`);

/** Far finer than any pixel, and short to store. */
const tidy = (value: number): number => Math.round(value * 1e7) / 1e7 + 0;

/** What is stored must open again, so it is held to the file's own schema. A page with no edits left has no field. */
export function withCompose<Edited extends Pick<Page, 'compose'>>(page: Edited, changes: Changes): Edited {
  const { compose, ...bare } = page;
  const entries = Object.entries<unknown>({ ...compose, ...changes });
  const kept = entries.filter(([, value]) => (Array.isArray(value) ? value.length > 0 : Boolean(value)));
  if (kept.length === 0) return bare as Edited;
  if (!composePageSchema.safeParse(Object.fromEntries(kept)).success)
    throw new HuefaxError('usage', 'the page cannot take that: it is too far off the page, or one mark too many');
  return { ...page, compose: Object.fromEntries(kept) };
}

function change(document: Document, ids: readonly string[], changesFor: (page: Page) => Changes): Document {
  const chosen = new Set(ids);
  return withPages(
    document,
    document.pages.map((page) => (chosen.has(page.id) ? withCompose(page, changesFor(page)) : page)),
  );
}

const marksOf = (document: Document, id: string): readonly Mark[] =>
  document.pages.find((page) => page.id === id)?.compose?.marks ?? [];

function putMark(document: Document, id: string, seen: Mark): Step {
  if (seen.art.kind === 'picture' && !Object.hasOwn(document.sources, seen.art.source))
    throw new HuefaxError('usage', 'that picture is no longer in the document');
  const marks = marksOf(document, id);
  const isNew = marks.every((mark) => mark.id !== seen.id);
  return {
    label: `${isNew ? 'add' : 'change'} ${nounOf(seen)}`,
    document: change(document, [id], ({ source, index, compose, turns }) => {
      const toSource = inverse(toSeen(shapeOf(document.sources[source].pages[index], compose), turns));
      const mark = { ...seen, corners: mapQuad(projectQuad(toSource, seen.corners), ([x, y]) => [tidy(x), tidy(y)]) };
      return { blank: null, marks: isNew ? [...marks, mark] : marks.map((old) => (old.id === mark.id ? mark : old)) };
    }),
  };
}

export function storedCrop(seen: Box, turns = 0): Box | undefined {
  const { x, y, width, height } = turnBox(seen, -turns);
  const crop = { x: tidy(x), y: tidy(y), width: tidy(width), height: tidy(height) };
  return isDeepStrictEqual(crop, WHOLE) ? undefined : crop;
}

/** Without its straightening, a crop grows to hold all that it held. */
function unstraightened(facts: SourcePage, compose: ComposePage = {}): Changes {
  if (!compose.crop) return { straighten: null };
  const toFlat = inverse(shapeOf(facts, { corners: compose.corners }).toSource);
  const { x, y, width, height } = boundsOf(projectQuad(chain(shapeOf(facts, compose).toSource, toFlat), quadOf(WHOLE)));
  const [left, top] = [Math.max(0, x), Math.max(0, y)];
  const crop = { x: left, y: top, width: Math.min(1, x + width) - left, height: Math.min(1, y + height) - top };
  return { straighten: null, crop: storedCrop(crop) };
}

const PART_NAMES = {
  crop: 'cropping',
  straighten: 'straightening',
  whiten: 'whitening',
  despeckle: 'speck removal',
  blank: 'blank mark',
};

function switchPart(document: Document, { pages, part, on }: ComposeEdit & { kind: 'cleanPart' }): Step {
  const changesFor = ({ source, index, compose }: Page): Changes => {
    if (part !== 'crop' && part !== 'straighten') return { [part]: on };
    if (on) throw new HuefaxError('usage', `${PART_NAMES[part]} needs the page to be examined`);
    return part === 'crop'
      ? { crop: null, corners: null }
      : unstraightened(document.sources[source].pages[index], compose);
  };
  return { label: `turn ${on ? 'on' : 'off'} ${PART_NAMES[part]}`, document: change(document, pages, changesFor) };
}

function interleave(document: Document, ids: readonly string[], upsideDown: readonly string[]): Document {
  const byId = new Map(document.pages.map((page) => [page.id, page]));
  const [chosen, turned] = [new Set(ids), new Set(upsideDown)];
  const ordered = [...chosen].flatMap((id) => byId.get(id) ?? []);
  let next = 0;
  const placed = document.pages.map((page) => (chosen.has(page.id) ? ordered[next++] : page));
  return withPages(
    document,
    placed.map((page) => (turned.has(page.id) ? { ...page, turns: (page.turns + 2) & 3 } : page)),
  );
}

export function applyComposeEdit(document: Document, edit: ComposeEdit): Step {
  switch (edit.kind) {
    case 'duplicate': {
      const chosen = new Set(edit.pages);
      const originals = document.pages.filter((page) => chosen.has(page.id));
      const copies = originals.map((page) => ({ ...page, id: randomUUID() }));
      checkPageCount(document.pages.length + copies.length);
      const all = document.pages.flatMap((page) => (page === originals.at(-1) ? [page, ...copies] : page));
      return { label: `duplicate ${counted(copies.length)}`, document: withPages(document, all) };
    }
    case 'interleave':
      return { label: 'interleave pages', document: interleave(document, edit.pages, edit.upsideDown) };
    case 'adjust':
      return {
        label: `change ${Object.keys(edit.settings).join(' and ')}`,
        document: change(document, edit.pages, () => edit.settings),
      };
    case 'crop':
      return {
        label: `crop ${counted(edit.pages.length)}`,
        document: change(document, edit.pages, ({ turns }) => ({
          crop: storedCrop(edit.crop, turns),
          straighten: edit.straighten,
        })),
      };
    case 'cleanPart':
      return switchPart(document, edit);
    case 'corners': {
      if (!isPageShaped(edit.corners)) throw new HuefaxError('usage', 'those four corners do not go round a page');
      const isWhole = isDeepStrictEqual(edit.corners, quadOf(WHOLE));
      return {
        label: 'correct corners',
        document: change(document, [edit.page], ({ turns }) => ({
          corners: isWhole ? undefined : turnCorners(edit.corners, -turns),
        })),
      };
    }
    case 'mark':
      return putMark(document, edit.page, edit.mark);
    case 'unmark': {
      const marks = marksOf(document, edit.page);
      const gone = marks.find(({ id }) => id === edit.id);
      return {
        label: `remove ${gone ? nounOf(gone) : 'mark'}`,
        document: change(document, [edit.page], () => ({ marks: marks.filter((mark) => mark !== gone) })),
      };
    }
    case 'cover':
      return { label: 'edit cover page', document: change(document, [edit.page], () => ({ cover: edit.cover })) };
    case 'header': {
      const { compose, ...bare } = document;
      const { header } = edit;
      if (isDeepStrictEqual(compose?.header, header)) return { label: '', document };
      return header
        ? { label: 'set header line', document: { ...bare, compose: { header } } }
        : { label: 'remove header line', document: bare };
    }
  }
}
