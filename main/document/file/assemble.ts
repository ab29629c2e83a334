import { HuefaxError } from '../../../codec/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { asHuefaxError, withSecondTry } from '../../engine/failure.ts';
import type { ExportSettings } from '../../export/settings.ts';
import { addSource, EMPTY_DOCUMENT, stringsIn, type Document, type Page, type Source } from '../document.ts';
import type { Manifest } from './format.ts';
import type { Unpacked, UnpackedOriginal } from './unpack.ts';

export interface LoadedDocument {
  readonly document: Document;
  readonly settings: ExportSettings | undefined;
  /** What is missing or may be wrong, in whole sentences. */
  readonly problems: readonly string[];
}

export interface Opened {
  /** Absent where the original cannot be used. */
  readonly source?: Source;
  readonly unreadablePages?: ReadonlySet<number>;
  readonly problem?: string;
}

/** Enough to make a page's decoder run. */
const TRIAL_SIDE = 16;

function rethrowUnlessDamage(error: unknown): void {
  const { code } = asHuefaxError(error);
  if (['password', 'cancelled', 'io'].includes(code)) throw error;
}

/** Fails with the code `password` where the original needs another. */
export async function openOriginal(
  engine: Engine,
  { file: stored, condition }: UnpackedOriginal,
  { password, signal }: { password?: string; signal?: AbortSignal },
): Promise<Opened> {
  const file = { ...stored, password };
  if (condition === 'missing') return { problem: `${file.name} is missing from the document.` };
  let source: Source;
  try {
    source = { file, ...(await withSecondTry(() => engine.describe(file, { signal }))) };
  } catch (error) {
    rethrowUnlessDamage(error);
    return { problem: `${asHuefaxError(error).message}.` };
  }
  if (condition === 'whole') return { source };
  const unreadablePages = new Set<number>();
  for (const index of source.pages.keys()) {
    await engine.thumbnail({ source: file, index, turns: 0 }, TRIAL_SIDE, { signal }).catch((error: unknown) => {
      rethrowUnlessDamage(error);
      unreadablePages.add(index);
    });
  }
  if (unreadablePages.size === source.pages.length) return { problem: `${file.name} is damaged.` };
  return { source, unreadablePages, problem: `${file.name} is damaged: check its pages.` };
}

/** Leaves out each list item that names a lost original, such as a placed picture. */
function without<Value>(lost: ReadonlySet<string>, value: Value): Value {
  if (typeof value !== 'object' || value === null || !stringsIn(value).some((text) => lost.has(text))) return value;
  if (Array.isArray(value)) return value.filter((item) => !stringsIn(item).some((text) => lost.has(text))) as Value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, without(lost, part)])) as Value;
}

function lostPagesSentence(numbers: readonly number[]): string[] {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  const list = runs.map(([first, last]) => (first === last ? first : `${first} to ${last}`)).join(', ');
  return numbers.length === 0
    ? []
    : [numbers.length === 1 ? `Page ${list} is left out.` : `Pages ${list} are left out.`];
}

function asAdded(sources: Document['sources']): Pick<Manifest, 'pages' | 'compose' | 'colour' | 'export'> {
  return Object.entries(sources).reduce((document, [id, source]) => addSource(document, id, source), EMPTY_DOCUMENT);
}

/** The document, with the pages whose originals opened. */
export function assemble({ manifest, problems }: Unpacked, opened: ReadonlyMap<string, Opened>): LoadedDocument {
  const sources = Object.fromEntries([...opened].flatMap(([id, { source }]) => (source ? [[id, source]] : [])));
  const lost = new Set([...opened].flatMap(([id, { source }]) => (source ? [] : id)));
  const { pages: listed, compose, colour, export: settings } = manifest ?? asAdded(sources);
  const isReadable = ({ source: id, index }: Page): boolean => {
    const { source, unreadablePages } = opened.get(id) ?? {};
    return source !== undefined && index < source.pages.length && !unreadablePages?.has(index);
  };
  const allProblems = [
    ...problems,
    ...[...opened.values()].flatMap(({ problem }) => problem ?? []),
    ...lostPagesSentence(listed.flatMap((page, at) => (isReadable(page) ? [] : at + 1))),
  ];
  const pages = listed.filter(isReadable).map((page) => without(lost, page));
  if (pages.length === 0 && allProblems.length > 0) {
    throw new HuefaxError('corrupt', `none of its pages can be read. ${allProblems.join(' ').slice(0, -1)}`);
  }
  const shared = without(lost, { ...(compose && { compose }), ...(colour && { colour }) });
  return { document: { sources, pages, ...shared }, settings, problems: allProblems };
}
