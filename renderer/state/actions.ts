import type { CommandId, Edit, View } from '../../main/ipc/contract.ts';
import type { Studio } from './studio.svelte.ts';

export interface Action {
  enabled(): boolean;
  run(): void;
}

export function createActions(studio: Studio): Readonly<Record<CommandId, Action>> {
  const { pages, notices, adding, documents, viewport } = studio;
  const hasPages = (): boolean => pages.all.length > 0;
  const always = (run: () => void): Action => ({ enabled: () => true, run });
  const withPages = (run: () => void): Action => ({ enabled: hasPages, run });
  const view = (name: View): Action => withPages(() => (studio.view = name));
  const edit = (make: (selected: string[]) => Edit, enabled = hasPages): Action => ({
    enabled,
    run: () => studio.edit(make),
  });
  const pick = (channel: 'pickFiles' | 'pickDocument'): Action =>
    always(() => (studio.desktop ? notices.watch(adding.fromMain(channel)) : studio.filePicker?.click()));
  const save = (ask: boolean): Action => ({
    enabled: () => hasPages() && !documents.saving,
    run: () => notices.watch(documents.save(ask)),
  });
  const canMove = (end: () => readonly string[]) => () => end().some((id) => !pages.selection.ids.has(id));

  return {
    ...studio.compose.actions,
    ...studio.colour.actions,
    ...studio.scanning.actions,
    ...studio.faxing.actions,
    new: always(() => notices.watch(documents.startNew())),
    open: pick('pickDocument'),
    add: pick('pickFiles'),
    save: save(false),
    saveAs: save(true),
    print: withPages(() => notices.watch(studio.printing.run())),
    sample: always(() => adding.sample()),
    export: withPages(() => studio.exporting.begin()),
    undo: edit(
      () => ({ kind: 'undo' }),
      () => pages.document.undo !== undefined,
    ),
    redo: edit(
      () => ({ kind: 'redo' }),
      () => pages.document.redo !== undefined,
    ),
    selectAll: withPages(() => pages.selectAll()),
    rotateLeft: edit((ids) => ({ kind: 'rotate', pages: ids, turns: -1 })),
    rotateRight: edit((ids) => ({ kind: 'rotate', pages: ids, turns: 1 })),
    moveUp: edit(
      (ids) => ({ kind: 'nudge', pages: ids, by: -1 }),
      canMove(() => pages.order.slice(0, pages.selected.length)),
    ),
    moveDown: edit(
      (ids) => ({ kind: 'nudge', pages: ids, by: 1 }),
      canMove(() => pages.order.slice(-pages.selected.length)),
    ),
    remove: edit((ids) => ({ kind: 'remove', pages: ids })),
    previousPage: withPages(() => pages.goTo(pages.currentIndex - 1)),
    nextPage: withPages(() => pages.goTo(pages.currentIndex + 1)),
    viewOriginal: view('original'),
    viewFax: view('fax'),
    viewBlackAndWhite: view('bw'),
    viewLayers: view('layers'),
    viewTags: view('tags'),
    compare: {
      enabled: () => hasPages() && (studio.view === 'fax' || studio.view === 'bw'),
      run: () => (studio.compare = !studio.compare),
    },
    zoomIn: withPages(() => viewport.step(1)),
    zoomOut: withPages(() => viewport.step(-1)),
    zoomToFit: withPages(() => viewport.fit()),
    zoomToActual: withPages(() => viewport.zoomTo(1)),
  };
}
