/** The palette edits that hand pixels to a new entry. */
import type { Lab } from '../../codec/colour/lab.ts';
import { countEntries, MOST_COLOURS } from '../../codec/colour/palette/indexed.ts';
import { regionsOf } from '../../codec/page/grid.ts';
import { apart, errorAt, L_STEPS, toLabPlanes, type LabPlanes } from '../../codec/page/planes.ts';
import type { RgbRaster } from '../../codec/raster/raster.ts';
import type { Cut } from './edits.ts';
import type { InkMap } from './ink-map.ts';
import { matchKeys, type Entry } from './inks.ts';

/** An added colour takes no pixel that is further from it than this. */
const ADDED_REACH = 25;
const LEAST_SPLIT = 1;
const ROUNDS = 8;

interface Part {
  readonly pixels: readonly number[];
  readonly colour: Lab;
}

type Colours = Pick<InkMap, 'indices'> & { readonly entries: Entry[] };

function meanOf(parts: readonly Part[]): Lab {
  const total = parts.reduce((sum, { pixels }) => sum + pixels.length, 0);
  const [l, a, b] = [0, 1, 2].map(
    (axis) => parts.reduce((sum, { pixels, colour }) => sum + colour[axis] * pixels.length, 0) / total,
  );
  return [l, a, b];
}

/** With `ground`, the colour is that of the half of the pixels that is furthest from it: a stroke's core. */
function partOf(planes: LabPlanes, pixels: readonly number[], ground?: Lab): Part {
  const mean = ground ? pixels.reduce((sum, i) => sum + errorAt(planes, i, ground), 0) / pixels.length : 0;
  const core = ground ? pixels.filter((i) => errorAt(planes, i, ground) >= mean * 0.999) : pixels;
  const [l, a, b] = [planes.l, planes.a, planes.b].map(
    (plane) => core.reduce((sum, i) => sum + plane[i], 0) / core.length,
  );
  return { pixels, colour: [l / L_STEPS, a, b] };
}

/** Two-means, begun by cutting across the widest axis. Hue counts for more than lightness, which varies with a stroke's width. */
function halve(parts: readonly Part[]): [Part[], Part[]] | undefined {
  const mean = meanOf(parts);
  const weights = [0.5, 1, 1];
  const spreads = weights.map((weight, axis) =>
    parts.reduce((sum, { pixels, colour }) => sum + pixels.length * (weight * (colour[axis] - mean[axis])) ** 2, 0),
  );
  const widest = spreads.indexOf(Math.max(...spreads));
  const distance = (one: Lab, other: Lab): number =>
    Math.hypot((one[0] - other[0]) * weights[0], one[1] - other[1], one[2] - other[2]);
  let isFirst = ({ colour }: Part): boolean => colour[widest] < mean[widest];
  for (let round = 0; ; round++) {
    const halves: [Part[], Part[]] = [parts.filter(isFirst), parts.filter((part) => !isFirst(part))];
    if (halves.some((half) => half.length === 0)) return undefined;
    const [first, second] = halves.map(meanOf);
    if (round === ROUNDS) return apart(first, second) >= LEAST_SPLIT ? halves : undefined;
    isFirst = ({ colour }) => distance(colour, first) < distance(colour, second);
  }
}

function byColour(planes: LabPlanes, pixels: readonly number[]): Part[] {
  const groups = new Map<number, number[]>();
  for (const i of pixels) {
    const key = ((planes.l[i] >> 2) << 16) | (((planes.a[i] + 128) >> 1) << 8) | ((planes.b[i] + 128) >> 1);
    const group = groups.get(key) ?? [];
    if (group.push(i) === 1) groups.set(key, group);
  }
  return [...groups.values()].map((group) => partOf(planes, group));
}

/** Whole marks go one way or the other, so that two pens are told apart rather than strokes from their edges. */
function split({ indices, entries }: Colours, planes: LabPlanes, entry: number): void {
  const members = Uint8Array.from(indices, (index) => Number(index === entry));
  const marks = regionsOf(planes, members);
  const paper = entries.find(({ kind }) => kind === 'paper')?.colour;
  const ofMarks = entries[entry].kind === 'ink' ? halve(marks.map((mark) => partOf(planes, mark, paper))) : undefined;
  const halves = ofMarks ?? (marks.length > 0 ? halve(byColour(planes, marks.flat())) : undefined);
  if (!halves) return;
  const count = (half: Part[]): number => half.reduce((sum, { pixels }) => sum + pixels.length, 0);
  const [larger, smaller] = halves.sort((one, other) => count(other) - count(one));
  const { kind } = entries[entry];
  for (const { pixels } of smaller) for (const i of pixels) indices[i] = entries.length;
  entries[entry] = { kind, colour: meanOf(larger), pixels: 0 };
  entries.push({ kind: kind === 'paper' ? 'fill' : kind, colour: meanOf(smaller), pixels: 0 });
}

function add({ indices, entries }: Colours, planes: LabPlanes, colour: Lab): void {
  for (let i = 0; i < indices.length; i++) {
    const error = errorAt(planes, i, colour);
    if (error > ADDED_REACH ** 2) continue;
    const own = entries[indices[i]];
    if (own.kind !== 'coded' && error < errorAt(planes, i, own.colour)) indices[i] = entries.length;
  }
  entries.push({ colour, kind: 'ink', pixels: 0, added: true });
}

export function applyCuts(map: InkMap, rgb: RgbRaster, cuts: readonly Cut[]): InkMap {
  const planes = toLabPlanes(rgb);
  const colours = { indices: map.indices.slice(), entries: [...map.entries] };
  for (const cut of cuts) {
    if (colours.entries.length === MOST_COLOURS) break;
    if (cut.kind === 'added') {
      add(colours, planes, cut.colour);
      continue;
    }
    const entry = matchKeys(colours.entries, [cut.ink]).findIndex((key) => key !== undefined);
    if (entry >= 0) split(colours, planes, entry);
  }
  const counts = countEntries(colours.indices, colours.entries.length);
  const entries = colours.entries.map((entry, index) => ({ ...entry, pixels: counts[index] }));
  return { ...map, indices: colours.indices, entries };
}
