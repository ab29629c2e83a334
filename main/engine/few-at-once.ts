/** Like `Promise.all` over a map, but a few at a time, so that memory stays flat and a failure stops the rest. */
export async function mapFewAtOnce<Item, Result>(
  items: readonly Item[],
  atOnce: number,
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const takeTurns = async (): Promise<void> => {
    while (next < items.length) {
      const index = next++;
      results[index] = await work(items[index], index).catch((error: unknown) => {
        next = items.length;
        throw error;
      });
    }
  };
  const ends = await Promise.allSettled(Array.from({ length: atOnce }, takeTurns));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
  return results;
}
