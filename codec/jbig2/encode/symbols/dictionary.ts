/** Writes symbols as up to two dictionaries: one coded directly, and one refined from it and from itself. */
import type { Bitmap } from '../../../raster/bitmap.ts';
import { DICTIONARY_SELECTORS } from '../../coding/code-tables.ts';
import { REFINEMENT_PIXELS } from '../../coding/templates.ts';
import { SEGMENT, type RefinementTemplate } from '../../model.ts';
import { dictionaryValues, writeSymbolDictionary } from '../../write/symbols.ts';
import { least, type Draft } from '../drafts.ts';
import { withBestTemplate } from '../generic.ts';
import type { Rules } from '../options.ts';
import type { Entry } from './plan.ts';
import { chooseTables } from './tables.ts';

/** The symbols that a segment has by referring to `dictionaries`, in the order of their IDs. */
export interface Stock {
  readonly dictionaries: readonly Draft[];
  readonly entries: readonly Entry[];
}

export const NO_STOCK: Stock = { dictionaries: [], entries: [] };

/** With fewer children than this, their own dictionary and its untrained contexts cost more than they save. */
const LEAST_REFINED = 12;

/** Refined bitmaps that it takes for the 13-pixel template to learn its contexts, and overtake the 10-pixel one. */
const LARGE_TEMPLATE_FROM = 2000;
/** The pixel two above tells more than the one above left, and the reference's corner is hardly worth learning. */
const TALLER_TEMPLATE: RefinementTemplate = {
  template: 0,
  at: [
    { x: 0, y: -2 },
    { x: 0, y: 0 },
  ],
};

/** Those worth trying on so many refined bitmaps. */
export function refinementTemplatesFor(count: number, { profile, effort }: Rules): RefinementTemplate[] {
  if (!profile.refinementPixels?.includes(REFINEMENT_PIXELS[0])) return [{ template: 1 }];
  const large: RefinementTemplate = profile.refinementAt === 'unrestricted' ? TALLER_TEMPLATE : { template: 0 };
  if (effort === 'best') return [{ template: 1 }, { template: 0 }, large];
  return [count < LARGE_TEMPLATE_FROM ? { template: 1 } : large];
}

/** Where a refinement is as wide as its reference and level with it, PDFium ignores a dy that is past its height. */
export function tripsPdfium(reference: Bitmap, width: number, dx: number, dy: number): boolean {
  return dx === 0 && width === reference.width && Math.abs(dy) >= reference.height;
}

const bySize = ({ bitmap: a }: Entry, { bitmap: b }: Entry): number => a.height - b.height || a.width - b.width;
const bitmapsOf = (entries: readonly Entry[]): Bitmap[] => entries.map(({ bitmap }) => bitmap);

function directDrafts(entries: readonly Entry[], rules: Rules): Draft[] {
  const symbols = bitmapsOf(entries);
  const type = SEGMENT.symbolDictionary;
  if (!rules.huffman) {
    return [
      { type, data: withBestTemplate(symbols, rules, (coding) => writeSymbolDictionary({ symbols, coding }).data) },
    ];
  }
  const { huffman, drafts } = chooseTables(
    DICTIONARY_SELECTORS,
    () => dictionaryValues({ symbols, huffman: {} }),
    rules,
  );
  return [...drafts, { type, data: writeSymbolDictionary({ symbols, huffman }).data, refersTo: drafts }];
}

/** In sweeps from small to large, each taking those whose parents have been taken. */
function parentsFirst(entries: readonly Entry[]): Entry[] {
  const waiting = new Set([...entries].sort(bySize));
  const ordered: Entry[] = [];
  while (waiting.size > 0) {
    for (const entry of waiting) {
      if (entry.parent && waiting.has(entry.parent.entry)) continue;
      waiting.delete(entry);
      ordered.push(entry);
    }
  }
  return ordered;
}

function refinedDraft(entries: readonly Entry[], stock: Stock, rules: Rules): Draft {
  const ids = new Map([...stock.entries, ...entries].map((entry, id) => [entry, id]));
  const origins = entries.flatMap(({ parent }) => (parent ? [{ ...parent, id: ids.get(parent.entry) ?? -1 }] : []));
  const dictionary = { inputs: bitmapsOf(stock.entries), symbols: bitmapsOf(entries), origins };
  // No symbol is coded directly, so the template with the fewest bytes and contexts serves.
  const written = refinementTemplatesFor(entries.length, rules).map(
    (refinement) => writeSymbolDictionary({ ...dictionary, refinement, coding: { template: 2 } }).data,
  );
  return { type: SEGMENT.symbolDictionary, data: least(written, ({ length }) => length), refersTo: stock.dictionaries };
}

/** Adds symbols to a stock. Those whose parents are neither among them nor in it are coded directly. */
export function writeDictionaries(
  entries: readonly Entry[],
  start: Stock,
  rules: Rules,
): { drafts: Draft[]; stock: Stock } {
  const available = new Set([...start.entries, ...entries]);
  const children = entries.filter(
    ({ bitmap, parent }) =>
      parent && available.has(parent.entry) && !tripsPdfium(parent.entry.bitmap, bitmap.width, parent.dx, parent.dy),
  );
  const refined = new Set(children.length < LEAST_REFINED ? [] : children);
  const direct = entries.filter((entry) => !refined.has(entry)).sort(bySize);

  const drafts: Draft[] = [];
  let stock = start;
  const add = (added: readonly Entry[], written: readonly Draft[]): void => {
    drafts.push(...written);
    stock = { dictionaries: [...stock.dictionaries, ...written.slice(-1)], entries: [...stock.entries, ...added] };
  };
  if (direct.length > 0) add(direct, directDrafts(direct, rules));
  if (refined.size > 0) {
    const ordered = parentsFirst([...refined]);
    add(ordered, [refinedDraft(ordered, stock, rules)]);
  }
  return { drafts, stock };
}
