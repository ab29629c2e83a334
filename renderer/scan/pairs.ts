/** Sheets in reading order. A turned stack gives its last back first, so it is the first sheets that may lack one. */
export function pairSides<Side>(
  fronts: readonly Side[],
  backs: readonly Side[],
  reversed: boolean,
): { front: Side | undefined; back: Side | undefined }[] {
  const count = Math.max(fronts.length, backs.length);
  return Array.from({ length: count }, (_, at) => ({
    front: fronts.at(at),
    back: backs.at(reversed && at < fronts.length ? fronts.length - 1 - at : at),
  }));
}
