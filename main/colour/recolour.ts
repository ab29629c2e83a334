/** Applies a page's palette and tag edits once, in a form that every coding can draw on. */
import type { Lab } from '../../codec/colour/lab.ts';
import { intoDefaultGamut } from '../../codec/colour/palette/gamut.ts';
import { MOST_COLOURS } from '../../codec/colour/palette/indexed.ts';
import { retag, type Separation } from '../../codec/mrc/separation.ts';
import type { ColouredPage } from '../export/coloured.ts';
import type { ExportPlan } from '../export/plan.ts';
import type { RenderedPage } from '../export/render.ts';
import { paletteEditsOf } from './edit-facts.ts';
import { inkMapOf } from './ink-map.ts';
import { resolveInks, storable, type Outcome } from './inks.ts';
import { paintBlackAndWhite } from './mono.ts';
import { paintContent, paintPalette, type Painted } from './painted.ts';
import { fateOfSymbol, resolveRetags } from './retags.ts';
import { isOwnSeparation, symbolsOf, type PageSymbols } from './symbols.ts';

/** Gives the retagged symbols entries of their own. */
function withRetags(before: Painted, { symbols, labels }: PageSymbols, retagged: Map<number, Lab>): Painted {
  const { width, origin } = before.map;
  const [entries, outcomes] = [[...before.map.entries], [...before.outcomes]];
  const made = new Map<string, number>();
  const entryOfLabel = new Uint16Array(symbols.length + 1);
  for (const [index, to] of retagged) {
    const { colour, entry, tagged } = symbols[index];
    const from = tagged || entry < 0 ? colour : entries[entry].colour;
    const name = origin === 'found' ? `${from.map((part) => Math.round(part / 4)).join()} ${to.join()}` : to.join();
    if (!made.has(name) && entries.length < MOST_COLOURS) {
      made.set(name, entries.length);
      entries.push({ colour: from, kind: 'ink', pixels: 0 });
      outcomes.push({ colour: to, changed: true, dropped: false });
    }
    entryOfLabel[index + 1] = made.get(name) ?? 0;
  }

  const found = before.map.indices;
  const indices = found.slice();
  // The ink map may draw a stroke a little wider than the mask does.
  const around =
    origin === 'found' ? [-2, -1, 0, 1, 2].flatMap((y) => [-2, -1, 0, 1, 2].map((x) => y * width + x)) : [];
  for (let i = 0; i < labels.length; i++) {
    const entry = entryOfLabel[labels[i]];
    if (entry === 0) continue;
    indices[i] = entry;
    const own = symbols[labels[i] - 1].entry;
    for (const step of around) if (labels[i + step] === 0 && found[i + step] === own) indices[i + step] = entry;
  }
  return { map: { ...before.map, indices, entries }, outcomes };
}

/** The same masks as without the edits, under other tags. */
function editedSeparation(found: PageSymbols, outcomes: readonly Outcome[], retagged: Map<number, Lab>): Separation {
  const fates = found.symbols.map((symbol, index) => fateOfSymbol(symbol, retagged.get(index), outcomes));
  const groups = new Map<string, { colour: Lab; members: number[] }>();
  fates.forEach((fate, index) => {
    if (fate === undefined || fate === 'dropped') return;
    const group = groups.get(fate.join()) ?? { colour: storable(fate), members: [] };
    groups.set(fate.join(), group);
    group.members.push(index);
  });
  const tagged = [...groups.values()].reduce(
    (all, { colour, members }) => retag(all, members, colour),
    found.separation,
  );
  // The layers are made from the repainted page, on which these symbols already have their new ink.
  const instances = tagged.instances.flatMap((instance, index) => {
    if (fates[index] === 'dropped') return [];
    return fates[index] ? { ...instance, found: tagged.inks[instance.tag] } : instance;
  });
  return { ...tagged, instances };
}

export function recolour(page: RenderedPage, { settings, container }: ExportPlan): ColouredPage {
  const { recipe, content: original } = page;
  const map = inkMapOf(page, settings);
  // Left to itself, each fax coding would clip a colour in its own way, and change its hue.
  const held = (colour: Lab): Lab => (container.colourSpace === 'cielab' ? intoDefaultGamut(colour) : colour);
  const outcomes = resolveInks(map.entries, recipe).map((outcome) =>
    outcome.changed ? { ...outcome, colour: held(outcome.colour) } : outcome,
  );
  let symbols: PageSymbols | undefined;
  const findSymbols = (): PageSymbols => (symbols ??= symbolsOf(page, map, settings));
  const { retags = [] } = recipe.colour ?? {};
  const heldRetags = retags.map((one) => ({ ...one, to: held(one.to) }));
  const retagged = resolveRetags(retags.length > 0 ? findSymbols().symbols : [], heldRetags);
  const painted = retagged.size > 0 ? withRetags({ map, outcomes }, findSymbols(), retagged) : { map, outcomes };
  const content = paintContent(original, painted);
  const colours = recipe.documentColour?.palette ? undefined : settings.colours;
  const hasPalette = map.origin === 'found' || map.origin === 'exact';
  return {
    ...page,
    content,
    colouring: {
      palette: () =>
        hasPalette
          ? paintPalette(content, painted, paletteEditsOf(recipe), {
              original,
              colours: map.origin === 'found' ? colours : undefined,
            })
          : undefined,
      separation: () => (isOwnSeparation(map, page) ? undefined : editedSeparation(findSymbols(), outcomes, retagged)),
      blackAndWhite: (toBilevel) => paintBlackAndWhite(original, painted, toBilevel),
    },
  };
}
