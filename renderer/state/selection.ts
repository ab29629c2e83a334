export interface Selection {
  readonly ids: ReadonlySet<string>;
  /** The page on show, which the arrow keys move from. */
  readonly current: string | undefined;
  /** Where a Shift range starts. */
  readonly anchor: string | undefined;
}

/** `only` selects that page, `range` extends to it, `toggle` adds or drops it, and `focus` merely goes to it. */
export type PickMode = 'only' | 'range' | 'toggle' | 'focus';

export const selectionOf = (ids: readonly string[]): Selection => ({
  ids: new Set(ids),
  current: ids.at(0),
  anchor: ids.at(0),
});

export function pick(selection: Selection, order: readonly string[], id: string, how: PickMode): Selection {
  switch (how) {
    case 'only':
      return selectionOf([id]);
    case 'focus':
      return { ...selection, current: id };
    case 'range': {
      const ends = [order.indexOf(selection.anchor ?? id), order.indexOf(id)];
      return { ...selection, ids: new Set(order.slice(Math.min(...ends), Math.max(...ends) + 1)), current: id };
    }
    case 'toggle': {
      const ids = new Set(selection.ids);
      if (!ids.delete(id)) ids.add(id);
      // Something is always selected, so that Rotate and Delete are never in doubt.
      if (ids.size === 0) return selection;
      return { ids, current: id, anchor: id };
    }
  }
}

/** After an edit: pages that came, or came back, are selected; where the selected ones went, their neighbour is. */
export function follow(selection: Selection, before: readonly string[], after: readonly string[]): Selection {
  const [had, has] = [new Set(before), new Set(after)];
  const arrived = after.filter((id) => !had.has(id));
  if (arrived.length > 0) return selectionOf(arrived.slice(0, 1));
  const kept = after.filter((id) => selection.ids.has(id));
  if (kept.length > 0) {
    const stays = (id: string | undefined): string => (id !== undefined && has.has(id) ? id : kept[0]);
    return { ids: new Set(kept), current: stays(selection.current), anchor: stays(selection.anchor) };
  }
  const next = before.slice(before.indexOf(selection.current ?? '')).find((id) => has.has(id)) ?? after.at(-1);
  return selectionOf(next === undefined ? [] : [next]);
}
