import { labToSrgb, srgbToLab, type Lab, type Rgb } from '../../colour/lab.ts';
import { gridOver, reachOf, stepFrom, cellOfPixel } from '../../page/grid.ts';
import { UNTAGGED } from '../separation.ts';
import type { Ground } from './ground.ts';

export interface Sample {
  readonly pixels: readonly number[];
  readonly colour: Rgb;
}

interface Cluster {
  colour: Lab;
  weight: number;
}

const MOST_INKS = 24;
/** A solid's colour is seen as it is, where a stroke's is only glimpsed. */
const SOLID_WEIGHT = 3;
/** A wrong hue is noticed sooner than a wrong strength. */
const LIGHTNESS_WEIGHT = 0.6;
/** Inks this far apart in hue or lightness are kept apart from so many pixels on: about one handwritten letter. */
const OTHER_HUE = 11;
const OTHER_LIGHTNESS = 24;
const LEAST_INK = 90;
/** Flat inks won't do where so many pixels are further than `FAR` from theirs. */
const FAR = 14;
const LEAST_UNTAGGED = 6000;

/** Squared, and as in CIE94 more forgiving between vivid colours. */
function huesApart(one: Lab, other: Lab): number {
  const chroma = Math.sqrt(one[1] * one[1] + one[2] * one[2]);
  const otherChroma = Math.sqrt(other[1] * other[1] + other[2] * other[2]);
  const mean = (chroma + otherChroma) / 2;
  const inChroma = (chroma - otherChroma) ** 2;
  const inHue = (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2 - inChroma;
  return inChroma / (1 + 0.035 * mean) ** 2 + inHue / (1 + 0.012 * mean) ** 2;
}

const apart = (one: Lab, other: Lab): number => LIGHTNESS_WEIGHT * (one[0] - other[0]) ** 2 + huesApart(one, other);

function absorb(cluster: Cluster, colour: Lab, weight: number): void {
  const share = weight / (cluster.weight += weight);
  const [l, a, b] = cluster.colour;
  cluster.colour = [l + (colour[0] - l) * share, a + (colour[1] - a) * share, b + (colour[2] - b) * share];
}

/** Letters of one word are one ink, though each is measured differently: each takes the mean of those like it nearby. */
function evenOut(marks: readonly Cluster[], places: readonly number[], ground: Ground): Cluster[] {
  const grid = gridOver(ground, { x: reachOf(ground.dpi, 48).x, y: reachOf(ground.dpi, 16).y });
  const byCell = new Map<number, Cluster[]>();
  const cells = places.map((pixel) => cellOfPixel(grid, pixel));
  cells.forEach((cell, index) => byCell.get(cell)?.push(marks[index]) ?? byCell.set(cell, [marks[index]]));
  return marks.map(({ colour, weight }, index) => {
    const mean = { colour, weight };
    // The fewer its pixels, the less a mark's own colour can be trusted.
    const alike = (9 + 45 / Math.sqrt(weight)) ** 2;
    for (let place = 0; place < 9; place++) {
      for (const other of byCell.get(stepFrom(grid, cells[index], (place % 3) - 1, Math.floor(place / 3) - 1)) ?? []) {
        const distance = apart(colour, other.colour) + huesApart(colour, other.colour);
        if (distance < alike) absorb(mean, other.colour, Math.min(other.weight, 300));
      }
    }
    return { colour: mean.colour, weight };
  });
}

function binned(samples: readonly Cluster[]): Cluster[] {
  for (let size = 3; ; size *= 1.4) {
    const bins = new Map<number, Cluster>();
    for (const { colour, weight } of samples) {
      const key = colour.reduce((sum, value) => sum * 256 + Math.round(value / size) + 128, 0);
      const bin = bins.get(key);
      if (bin) absorb(bin, colour, weight);
      else bins.set(key, { colour, weight });
    }
    if (bins.size <= 160) return [...bins.values()];
  }
}

/** Joins the two clusters that cost least to join, for as long as that is less than the price of an ink. */
function cluster(samples: readonly Cluster[], price: number): Lab[] {
  const clusters = binned(samples);
  const costOf = (one: Cluster, other: Cluster): number => {
    const weight = (one.weight * other.weight) / (one.weight + other.weight);
    const cost = weight * apart(one.colour, other.colour);
    const isOther =
      huesApart(one.colour, other.colour) > OTHER_HUE ** 2 ||
      Math.abs(one.colour[0] - other.colour[0]) > OTHER_LIGHTNESS;
    return weight >= LEAST_INK && isOther ? cost + price : cost;
  };
  const costs = clusters.map((one) => clusters.map((other) => costOf(one, other)));
  while (clusters.length > 1) {
    let [kept, joined] = [0, 1];
    for (let one = 0; one < clusters.length; one++) {
      for (let other = one + 1; other < clusters.length; other++) {
        if (costs[one][other] < costs[kept][joined]) [kept, joined] = [one, other];
      }
    }
    if (costs[kept][joined] >= price && clusters.length <= MOST_INKS) break;
    absorb(clusters[kept], clusters[joined].colour, clusters[joined].weight);
    clusters.forEach((other, index) => (costs[kept][index] = costs[index][kept] = costOf(clusters[kept], other)));
    for (const list of [clusters, costs, ...costs]) list.splice(joined, 1);
  }
  return clusters.sort((one, other) => other.weight - one.weight).map(({ colour }) => colour);
}

function nearest(inks: readonly Lab[], colour: Lab): number {
  const distances = inks.map((ink) => apart(ink, colour) + huesApart(ink, colour));
  return distances.indexOf(Math.min(...distances));
}

/** The page's inks, the most used first, and a tag for each solid and then for each mark. */
export function findInks(
  solids: readonly Sample[],
  marks: readonly Sample[],
  ground: Ground,
  price: number,
): { inks: Lab[]; tags: number[] } {
  const scale = 16 / (ground.grid.cell.x * ground.grid.cell.y);
  const measure = ({ pixels, colour }: Sample, gain: number): Cluster => ({
    colour: srgbToLab(colour),
    weight: pixels.length * scale * gain,
  });
  const places = marks.map(({ pixels }) => pixels[pixels.length >> 1]);
  const samples = [
    ...solids.map((solid) => measure(solid, SOLID_WEIGHT)),
    ...evenOut(
      marks.map((mark) => measure(mark, 1)),
      places,
      ground,
    ),
  ];
  const first = cluster(samples, price);
  const nearestTags = samples.map(({ colour }) => nearest(first, colour));
  const means = first.map((colour): Cluster => ({ colour, weight: 0 }));
  samples.forEach(({ colour, weight }, index) => absorb(means[nearestTags[index]], colour, weight));
  const used = means.filter(({ weight }) => weight > 0);
  // Whole sRGB values, so that every container shows the same colour.
  const inks = used.map(({ colour }) => srgbToLab(labToSrgb(colour)));
  const tags = nearestTags.map((tag) => used.indexOf(means[tag]));
  const isFar = samples.map(({ colour }, index) => huesApart(colour, inks[tags[index]]) > (FAR / 2) ** 2);
  const farWeight = samples.reduce(
    (sum, { weight }, index) => sum + (isFar[index] && weight > LEAST_INK ? weight : 0),
    0,
  );
  const needsPicture = inks.length >= MOST_INKS / 2 && farWeight > LEAST_UNTAGGED;
  return { inks, tags: tags.map((tag, index) => (needsPicture && isFar[index] ? UNTAGGED : tag)) };
}
