/** Prefix codes, which JBIG2 always states by their lengths alone (B.3). */

/** Table 32: run codes 32 to 34, which repeat the last length of a symbol ID code, or 0. */
export const REPEAT_CODES = [
  { code: 32, least: 3, bits: 2 },
  { code: 33, least: 3, bits: 3 },
  { code: 34, least: 11, bits: 7 },
] as const;
export const RUN_CODE_COUNT = 35;

/** How many codes there are of each length from 1. */
export function countLengths(lengths: readonly number[]): number[] {
  const counts = [0];
  for (const length of lengths) {
    while (counts.length <= length) counts.push(0);
    if (length > 0) counts[length]++;
  }
  return counts;
}

export function assignCodes(lengths: readonly number[]): number[] {
  const counts = countLengths(lengths);
  const next = [0];
  for (let length = 1; length < counts.length; length++) next.push((next[length - 1] + counts[length - 1]) * 2);
  return lengths.map((length) => (length === 0 ? 0 : next[length]++));
}

/** Whether there are more codes than their lengths can tell apart. */
export function isOverfull(lengths: readonly number[]): boolean {
  return countLengths(lengths).reduce((sum, count, length) => sum + count / 2 ** length, 0) > 1;
}

/** Huffman's lengths for things used so many times each: 0 for those never used, and none above `longest`. */
export function huffmanLengths(uses: readonly number[], longest: number): number[] {
  const leaves = uses.flatMap((count, index) => (count > 0 ? [index] : [])).sort((a, b) => uses[a] - uses[b]);
  const weights = leaves.map((index) => uses[index]);
  const parents: number[] = [];
  // Merged nodes are made in order of weight, so two queues do the work of a heap.
  let nextLeaf = 0;
  let nextNode = leaves.length;
  const takeLightest = (): number => {
    const isLeaf = nextLeaf < leaves.length && (nextNode === weights.length || weights[nextLeaf] <= weights[nextNode]);
    const node = isLeaf ? nextLeaf++ : nextNode++;
    parents[node] = weights.length;
    return weights[node];
  };
  while (weights.length < 2 * leaves.length - 1) weights.push(takeLightest() + takeLightest());

  const depths = weights.map(() => 0);
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  if (depths.some((depth) => depth > longest)) {
    const flatter = uses.map((count) => Math.ceil(count / 2));
    return huffmanLengths(flatter, longest);
  }
  const lengths = uses.map(() => 0);
  leaves.forEach((index, leaf) => (lengths[index] = Math.max(1, depths[leaf])));
  return lengths;
}
