import { z } from 'zod';
import { HuefaxError } from '../../../codec/errors.ts';
import { checkPageCount } from '../../../codec/limits.ts';
import { colourDocumentSchema, colourPageSchema } from '../../colour/edits.ts';
import { overhangs } from '../../compose/edit-facts.ts';
import { composeDocumentSchema, composePageSchema } from '../../compose/edits.ts';
import { settingsSchema, type ExportSettings } from '../../export/settings.ts';
import { usedSources, type Document, type Page } from '../document.ts';

/** The newest that can be read. */
export const DOCUMENT_VERSION = 2;

function needsVersion2({ compose: { whiten, despeckle, blank, crop, marks = [] } = {} }: Page): boolean {
  const hasTransparency = marks.some(({ art }) => art.kind === 'picture' && art.transparent);
  return whiten ?? despeckle ?? blank ?? (hasTransparency || (crop !== undefined && overhangs(crop)));
}

/** The oldest version that holds the document, so that an earlier Huefax opens all that it can show. */
const versionFor = ({ pages }: Document): number => (pages.some(needsVersion2) ? 2 : 1);

/** The list of pages stands both before and after the originals, so that damage at one end does not lose the edits. */
export const MANIFEST_ENTRIES = ['document.json', 'backup.json'] as const;
export const ORIGINALS = 'originals/';

const id = z.string().min(1).max(100);
const originalSchema = z.object({ id, name: z.string(), entry: z.string() });
const placeSchema = z.object({ id, source: id, index: z.int().min(0), turns: z.int().min(0).max(3) });
const versionSchema = z.object({ format: z.literal('huefax'), version: z.int().positive() });
const edits = { compose: z.unknown().optional(), colour: z.unknown().optional() };
const outlineSchema = versionSchema.extend({
  sources: z.array(z.unknown()),
  pages: z.array(z.unknown()),
  export: z.unknown().optional(),
  ...edits,
});
const pageOutlineSchema = placeSchema.extend(edits);

export type Original = z.infer<typeof originalSchema>;

/** What `document.json` holds. */
export interface Manifest extends Omit<Document, 'sources'> {
  readonly format: 'huefax';
  readonly version: number;
  readonly sources: readonly Original[];
  readonly export?: ExportSettings;
}

export interface ReadManifest {
  readonly manifest: Manifest;
  /** Whole sentences. */
  readonly problems: readonly string[];
}

/** Holds no path and no password, and only the originals that are still used. */
export function manifestOf(
  document: Document,
  settings: ExportSettings,
  entryOf: (id: string, position: number) => string,
): Manifest {
  const { pages, compose, colour } = document;
  const sources = usedSources(document).map((id, at) => ({
    id,
    name: document.sources[id].file.name,
    entry: entryOf(id, at),
  }));
  return { format: 'huefax', version: versionFor(document), sources, pages, compose, colour, export: settings };
}

/** Refuses an edit that could be saved but not read again. */
export function checkStorable(next: Document, before: Document): void {
  const unchanged = new Set<unknown>(before.pages.flatMap(({ compose, colour }) => [compose, colour]));
  const fits = (schema: z.ZodType, edits: object | undefined): boolean =>
    edits === undefined || unchanged.has(edits) || schema.safeParse(edits).success;
  checkPageCount(next.pages.length);
  const allFit =
    fits(composeDocumentSchema, next.compose) &&
    fits(colourDocumentSchema, next.colour) &&
    next.pages.every(({ compose, colour }) => fits(composePageSchema, compose) && fits(colourPageSchema, colour));
  if (!allFit) throw new HuefaxError('limit', 'that edit goes beyond what a document can hold, so it was not made');
}

function refuseIfNewer(json: unknown): void {
  const version = versionSchema.safeParse(json).data?.version ?? 0;
  if (version <= DOCUMENT_VERSION) return;
  throw new HuefaxError(
    'unsupported',
    `it is a version ${version} document from a newer Huefax, and this one reads up to version ${DOCUMENT_VERSION}; ` +
      'update Huefax to open it. The file has not been changed',
  );
}

/** Ends each problem after which a page may show what the person had covered. */
export const NOT_REDACTED = 'nothing is redacted.';

/** A part that makes no sense costs that part alone. Gives nothing where this is no list of pages at all. */
export function readManifest(json: unknown): ReadManifest | undefined {
  refuseIfNewer(json);
  const outline = outlineSchema.safeParse(json).data;
  if (!outline) return undefined;
  checkPageCount(outline.pages.length);
  const problems: string[] = [];
  function part<Value>(schema: z.ZodType<Value>, value: unknown, problem: string): Value | undefined {
    const { data } = schema.safeParse(value);
    if (value !== undefined && data === undefined) problems.push(problem);
    return value === undefined ? undefined : data;
  }

  const ids = new Set<string>();
  const pages = outline.pages.flatMap((value, at): Page[] => {
    const name = `Page ${at + 1}`;
    const found = part(pageOutlineSchema, value, `${name} is lost: its entry is damaged.`);
    if (!found) return [];
    const { source, index, turns } = found;
    const compose = part(composePageSchema, found.compose, `${name} has lost its edits, so ${NOT_REDACTED}`);
    const colour = part(colourPageSchema, found.colour, `${name} has lost its colour edits.`);
    let unique = found.id;
    for (let count = at; ids.has(unique); count++) unique = `page-${count}`;
    ids.add(unique);
    return [{ id: unique, source, index, turns, ...(compose && { compose }), ...(colour && { colour }) }];
  });
  const manifest: Manifest = {
    format: outline.format,
    version: outline.version,
    sources: outline.sources.flatMap((value) => originalSchema.safeParse(value).data ?? []),
    pages,
    compose: part(composeDocumentSchema, outline.compose, 'The edits that held for all pages are lost.'),
    colour: part(colourDocumentSchema, outline.colour, "The document's palette is lost."),
    export: part(settingsSchema, outline.export, 'The export settings are lost.'),
  };
  return { manifest, problems };
}
