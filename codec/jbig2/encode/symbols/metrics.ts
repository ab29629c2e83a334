/**
 * Recovers the metrics of the document's type, and pads each symbol with white to match them. The glyphs of a line
 * then share one bottom edge, descenders and commas too, and those of a word lie a constant gap apart.
 */
import { cutBitmap } from '../../bitmaps.ts';
import type { Entry, Glyph } from './plan.ts';

/** Neighbours on a line: the white between them, and how much lower the second ends. */
interface Pair {
  readonly before: Metric;
  readonly after: Metric;
  readonly gap: number;
  readonly fall: number;
}

interface Metric {
  readonly entry: Entry;
  readonly pairsBefore: Pair[];
  readonly pairsAfter: Pair[];
  uses: number;
  /** The least x of its glyphs. */
  leftmost: number;
  /** Side bearings, and how far it reaches below the baseline. */
  left: number;
  right: number;
  descent: number;
}

const PASSES = 3;
/** Fewer neighbours than this tell nothing of a bearing. */
const LEAST_PAIRS = 3;
/** The share of glyphs whose metrics may lie beyond what padding can make up for. */
const DEEP_SHARE = 0.01;
const NARROW_SHARE = 0.05;
/** What padding adds to a symbol, and what a glyph costs when it leaves its neighbour's strip. */
const PADDING_BITS = 6;
const STEP_WEIGHT = 2;
const WIDEST_BEARING = 24;

function quantile(values: readonly number[], share: number): number {
  // The values are few pixels apart, so counting them is quicker than sorting.
  let [least, most] = [values[0], values[0]];
  for (const value of values) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  const counts = new Array<number>(most - least + 1).fill(0);
  for (const value of values) counts[value - least]++;
  let found = 0;
  for (let rank = Math.floor((values.length - 1) * share + 0.5); rank >= counts[found];) rank -= counts[found++];
  return least + found;
}

function findPairs(glyphs: readonly Glyph[], metricOf: (entry: Entry) => Metric): Pair[] {
  const pairs: Pair[] = [];
  const top = glyphs.reduce((least, { y }) => Math.min(least, y), Infinity);
  const bottom = glyphs.reduce((most, { y, entry }) => Math.max(most, y + entry.bitmap.height), top);
  const sorted = [...glyphs].sort((a, b) => a.x - b.x);
  const lastInRow = new Int32Array(glyphs.length > 0 ? bottom - top : 0).fill(-1);
  sorted.forEach(({ entry, x, y }, index) => {
    const { height } = entry.bitmap;
    let nearest = -1;
    for (let row = y - top; row < y - top + height; row++) {
      nearest = Math.max(nearest, lastInRow[row]);
      lastInRow[row] = index;
    }
    const after = metricOf(entry);
    after.uses++;
    after.leftmost = Math.min(after.leftmost, x);
    if (nearest < 0) return;
    const other = sorted[nearest];
    const size = other.entry.bitmap;
    const gap = x - other.x - size.width;
    if (gap > 2 * Math.max(height, size.height)) return;
    const pair = { before: metricOf(other.entry), after, gap, fall: y + height - other.y - size.height };
    pair.before.pairsAfter.push(pair);
    after.pairsBefore.push(pair);
    pairs.push(pair);
  });
  return pairs;
}

/** Each metric in turn becomes the median of what its neighbours imply. */
function fitMetrics(metrics: readonly Metric[], pairs: readonly Pair[]): void {
  const usualGap = quantile(
    pairs.map(({ gap }) => gap),
    0.4,
  );
  const bearingFrom = (gaps: readonly number[]): number =>
    gaps.length < LEAST_PAIRS ? 0 : Math.min(WIDEST_BEARING, quantile(gaps, 0.4) - usualGap);
  for (let pass = 0; pass < PASSES; pass++) {
    for (const metric of metrics) {
      const { pairsBefore, pairsAfter } = metric;
      const descents = [
        ...pairsBefore.map(({ before, fall }) => before.descent + fall),
        ...pairsAfter.map(({ after, fall }) => after.descent - fall),
      ];
      // The vote for 0 keeps the baseline where most symbols end.
      metric.descent = quantile([...descents, 0], 0.5);
      metric.right = bearingFrom(pairsAfter.map(({ after, gap }) => gap - after.left));
      metric.left = bearingFrom(pairsBefore.map(({ before, gap }) => gap - before.right));
    }
  }
}

function entropyOf(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts.values()].reduce((sum, count) => sum + count * Math.log2(values.length / count), 0);
}

/** Turns the metrics into the white to add on each side. Either way's is none unless it pays. */
function choosePadding(metrics: readonly Metric[], pairs: readonly Pair[]): void {
  const lowest = quantile(
    pairs.map(({ after }) => after.descent),
    1 - DEEP_SHARE,
  );
  const leastLeft = quantile(
    pairs.map(({ after }) => after.left),
    NARROW_SHARE,
  );
  const leastRight = quantile(
    pairs.map(({ before }) => before.right),
    NARROW_SHARE,
  );
  for (const metric of metrics) {
    metric.descent = Math.min(metric.descent, lowest) - lowest;
    // Poppler misdraws an instance that starts left of its region.
    metric.left = Math.max(0, Math.min(metric.left - leastLeft, metric.leftmost));
    metric.right = Math.max(metric.right, leastRight) - leastRight;
  }
  const savingOn = (plain: (pair: Pair) => number, change: (pair: Pair) => number): number =>
    entropyOf(pairs.map(plain)) - entropyOf(pairs.map((pair) => plain(pair) - change(pair)));
  const price = metrics.length * PADDING_BITS;
  const levels =
    STEP_WEIGHT *
      savingOn(
        ({ fall }) => fall,
        ({ before, after }) => after.descent - before.descent,
      ) >
    price;
  const spaces =
    savingOn(
      ({ gap }) => gap,
      ({ before, after }) => before.right + after.left,
    ) > price;
  for (const metric of metrics) {
    if (!levels) metric.descent = 0;
    if (!spaces) metric.left = metric.right = 0;
  }
}

/** Pads the entries in place, and returns the layers' glyphs moved to match. */
export function padSymbols(layers: readonly (readonly Glyph[])[]): (readonly Glyph[])[] {
  const byEntry = new Map<Entry, Metric>();
  const metricOf = (entry: Entry): Metric => {
    const metric = byEntry.get(entry) ?? {
      entry,
      pairsBefore: [],
      pairsAfter: [],
      uses: 0,
      leftmost: Infinity,
      left: 0,
      right: 0,
      descent: 0,
    };
    byEntry.set(entry, metric);
    return metric;
  };
  const pairs = layers.flatMap((glyphs) => findPairs(glyphs, metricOf));
  if (pairs.length === 0) return [...layers];
  const metrics = [...byEntry.values()].sort((a, b) => a.uses - b.uses);
  fitMetrics(metrics, pairs);
  choosePadding(metrics, pairs);

  for (const { entry, left, right, descent } of metrics) {
    const { bitmap, parent } = entry;
    entry.bitmap = cutBitmap(bitmap, 0 - left, 0, {
      width: left + bitmap.width + right,
      height: bitmap.height - descent,
    });
    if (parent) entry.parent = { ...parent, dx: parent.dx + left - metricOf(parent.entry).left };
  }
  return layers.map((glyphs) => glyphs.map((glyph) => ({ ...glyph, x: glyph.x - metricOf(glyph.entry).left })));
}
