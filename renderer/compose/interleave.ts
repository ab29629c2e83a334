/** Pairs a stack's fronts, which come first, with its backs. Of an odd number, the last sheet has no back. */
export function sheetsOf<Page>(scanned: readonly Page[], reversed: boolean): { front: Page; back?: Page }[] {
  const fronts = scanned.slice(0, Math.ceil(scanned.length / 2));
  const backs = scanned.slice(fronts.length);
  if (reversed) backs.reverse();
  return fronts.map((front, at) => ({ front, back: backs.at(at) }));
}
