import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addSource,
  EMPTY_DOCUMENT,
  movePages,
  nudgePages,
  recipeOf,
  removePages,
  rotatePages,
  type Document,
} from '../../../main/document/document.ts';
import { applyEdit, type Edit } from '../../../main/document/edits.ts';
import { hasUnexportedWork, markExported, NOTHING_EXPORTED } from '../../../main/document/exported.ts';
import { HISTORY_STEPS, redo, startHistory, undo } from '../../../main/document/history.ts';

const FACTS = { width: 8, height: 8, dpi: undefined, coding: 'none', colour: 'bw', bytes: 8, scalable: false } as const;
const source = (pageCount: number) => ({
  file: { path: '/copy', name: 'x' },
  container: 'pdf',
  pages: Array(pageCount).fill(FACTS),
});
const five = addSource(EMPTY_DOCUMENT, 'a', source(5));
const ids = (...indices: number[]) => indices.map((index) => `a-${index}`);
const order = ({ pages }: Document) => pages.map((page) => page.index).join('');

describe('edits', () => {
  test('a source goes ahead of the page named, or last', () => {
    const idsAfter = (before?: string) => addSource(five, 'b', source(2), before).pages.map((page) => page.id);
    expect(idsAfter('a-1').slice(0, 4)).toEqual(['a-0', 'b-0', 'b-1', 'a-1']);
    expect(idsAfter('gone').slice(-3)).toEqual(['a-4', 'b-0', 'b-1']);
  });

  test.for([
    [[3], 'a-0', '30124'],
    [[3, 0], undefined, '12403'],
    [[0, 2, 4], 'a-2', '10243'],
    [[0, 4], 'a-4', '12304'],
  ] as const)('moving %j ahead of %s gives %s', ([moved, before, expected]) => {
    expect(order(movePages(five, ids(...moved), before))).toBe(expected);
  });

  test('nudged pages stop at the ends and keep their order', () => {
    expect(order(nudgePages(five, ids(0, 2, 3), -1))).toBe('02314');
    expect(order(nudgePages(five, ids(1, 4), 1))).toBe('02134');
  });

  test('turns add up from 0 to 3', () => {
    const turned = rotatePages(rotatePages(five, ids(0, 1), -1), ids(1), 2);
    expect(turned.pages.map((page) => recipeOf(turned, page).turns)).toEqual([3, 1, 0, 0, 0]);
  });
});

describe('history', () => {
  const pages = fc.subarray(ids(0, 1, 2, 3, 4));
  const edits = fc.array(
    fc.oneof(
      fc.record({ kind: fc.constant('move'), pages, before: fc.constantFrom(undefined, ...ids(0, 2, 4)) }),
      fc.record({ kind: fc.constant('nudge'), pages, by: fc.constantFrom(-1, 1) }),
      fc.record({ kind: fc.constant('rotate'), pages, turns: fc.constantFrom(-1, 1, 2) }),
      fc.record({ kind: fc.constant('remove'), pages }),
    ) as fc.Arbitrary<Edit>,
  );

  test('undo and redo pass through every state, unchanged', () => {
    fc.assert(
      fc.property(edits, (list) => {
        let history = startHistory(five);
        const states = [structuredClone(five)];
        for (const edit of list) {
          const before = history;
          history = applyEdit(history, edit);
          if (history !== before) states.push(structuredClone(history.present));
        }
        for (const state of states.slice(0, -1).reverse()) expect((history = undo(history)).present).toEqual(state);
        expect(undo(history)).toBe(history);
        for (const state of states.slice(1)) expect((history = redo(history)).present).toEqual(state);
        expect(redo(history)).toBe(history);
      }),
    );
  });

  test('an edit that changes nothing keeps the redo, and a real one drops it', () => {
    const undone = undo(applyEdit(startHistory(five), { kind: 'remove', pages: ids(1, 2) }));
    expect(applyEdit(undone, { kind: 'nudge', pages: ids(0), by: -1 }).future).toMatchObject([
      { label: 'delete 2 pages' },
    ]);
    expect(applyEdit(undone, { kind: 'nudge', pages: ids(0), by: 1 }).future).toEqual([]);
  });

  test('is bounded', () => {
    let history = startHistory(five);
    for (let step = 0; step < HISTORY_STEPS + 5; step++)
      history = applyEdit(history, { kind: 'rotate', pages: ids(0), turns: 1 });
    expect(history.past).toHaveLength(HISTORY_STEPS);
  });
});

test('work is unexported until every page has been written as it now is', () => {
  const part = markExported(NOTHING_EXPORTED, five, five.pages.slice(0, 2));
  const all = markExported(part, five, five.pages.slice(2));
  expect(hasUnexportedWork(NOTHING_EXPORTED, EMPTY_DOCUMENT)).toBe(false);
  expect(hasUnexportedWork(part, five)).toBe(true);
  expect(hasUnexportedWork(all, five)).toBe(false);
  for (const changed of [rotatePages(five, ids(0), 1), movePages(five, ids(0)), removePages(five, ids(0))]) {
    expect(hasUnexportedWork(all, changed)).toBe(true);
  }
  expect(hasUnexportedWork(all, rotatePages(rotatePages(five, ids(0), 1), ids(0), -1))).toBe(false);
});
