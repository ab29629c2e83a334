/** Which symbols the retags name. It needs no pixels, so the window can ask after every edit. */
import type { Lab } from '../../codec/colour/lab.ts';
import { apart } from '../../codec/page/planes.ts';
import type { Place, Retag } from './edits.ts';
import { nearestOf, sameColour, type Outcome } from './inks.ts';

/** A connected mark, as it was found. */
export interface FoundSymbol {
  readonly place: Place;
  readonly colour: Lab;
  /** False where no flat ink suits it; its colour is then its mean. */
  readonly tagged: boolean;
  /** The entry of the ink map that it is drawn in, or -1. */
  readonly entry: number;
}

type Bounds = readonly [left: number, top: number, right: number, bottom: number];

/** About a pixel, so that a full stop is still itself at another resolution. */
const SLACK = 0.0005;
const SAME_PLACE = 0.6;
const SAME_TAG = 20;
const LIKE_INK = 35;
const BANDS = 256;

function boundsOf(place: Place): Bounds {
  const [xs, ys] = [place.map(([x]) => x), place.map(([, y]) => y)];
  return [Math.min(...xs) - SLACK, Math.min(...ys) - SLACK, Math.max(...xs) + SLACK, Math.max(...ys) + SLACK];
}

const areaOf = ([left, top, right, bottom]: Bounds): number => (right - left) * (bottom - top);

const overlapOf = (a: Bounds, b: Bounds): number =>
  Math.max(0, Math.min(a[2], b[2]) - Math.max(a[0], b[0])) * Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1]));

function bandsOf([, top, , bottom]: Bounds): number[] {
  const [first, last] = [top, bottom].map((y) => Math.max(0, Math.min(BANDS - 1, Math.floor(y * BANDS))));
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

/** Finds symbols by where they are. */
class SymbolFinder {
  readonly #symbols: readonly FoundSymbol[];
  readonly #bounds: readonly Bounds[];
  readonly #bands = Array.from({ length: BANDS }, (): number[] => []);

  constructor(symbols: readonly FoundSymbol[]) {
    this.#symbols = symbols;
    this.#bounds = symbols.map(({ place }) => boundsOf(place));
    this.#bounds.forEach((bounds, index) => bandsOf(bounds).forEach((band) => this.#bands[band].push(index)));
  }

  /** A place names the symbol that fills it. If marks have since joined or come apart, it names those that it covers. */
  at(places: readonly Place[], ink: Lab): number[] {
    const found: number[] = [];
    const covered = new Map<number, number>();
    for (const wanted of places.map(boundsOf)) {
      const touching = bandsOf(wanted).flatMap((band) =>
        this.#bands[band].filter((index) => overlapOf(wanted, this.#bounds[index]) > 0),
      );
      const near = [...new Set(touching)].filter((index) => apart(this.#symbols[index].colour, ink) <= LIKE_INK);
      const best = nearestOf(near, (index) => {
        const common = overlapOf(wanted, this.#bounds[index]);
        const likeness = common / (areaOf(wanted) + areaOf(this.#bounds[index]) - common);
        return likeness >= SAME_PLACE ? -likeness : Infinity;
      });
      if (best >= 0) found.push(near[best]);
      else
        for (const index of near)
          covered.set(index, (covered.get(index) ?? 0) + overlapOf(wanted, this.#bounds[index]));
    }
    for (const [index, area] of covered) if (area >= SAME_PLACE * areaOf(this.#bounds[index])) found.push(index);
    return found;
  }

  ofInk(ink: Lab): number[] {
    const symbols = this.#symbols;
    const nearest = nearestOf(symbols, ({ colour, tagged }) =>
      tagged && apart(colour, ink) <= SAME_TAG ? apart(colour, ink) : Infinity,
    );
    if (nearest < 0) return [];
    return [...symbols.keys()].filter(
      (at) => symbols[at].tagged && sameColour(symbols[at].colour, symbols[nearest].colour),
    );
  }
}

/** The colour that each retagged symbol was given, by its index. */
export function resolveRetags(symbols: readonly FoundSymbol[], retags: readonly Retag[] = []): Map<number, Lab> {
  const given = new Map<number, Lab>();
  if (retags.length === 0) return given;
  const finder = new SymbolFinder(symbols);
  for (const { from, to, places } of retags)
    for (const index of places ? finder.at(places, from) : finder.ofInk(from)) given.set(index, to);
  return given;
}

/** What a symbol becomes: a new colour, bare paper, or nothing where it stays as found. */
export function fateOfSymbol(
  { entry }: FoundSymbol,
  retagged: Lab | undefined,
  outcomes: readonly Outcome[],
): Lab | 'dropped' | undefined {
  if (retagged || entry < 0) return retagged;
  const { colour, changed, dropped } = outcomes[entry];
  return dropped ? 'dropped' : changed ? colour : undefined;
}
