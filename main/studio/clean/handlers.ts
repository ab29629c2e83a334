import { HuefaxError } from '../../../codec/errors.ts';
import { withCleaning, type Cleaning, type ShapePart } from '../../clean/cleaning.ts';
import { examineAll } from '../../clean/examine-all.ts';
import { recipeOf, samePage, withPages } from '../../document/document.ts';
import { stepLabel } from '../../document/edits.ts';
import type { CleanedUp } from '../../ipc/compose.ts';
import type { CallContext } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';

interface CleanHandlers {
  readonly cleanUp: (request: { pages: string[]; only?: ShapePart }, call: CallContext) => Promise<CleanedUp>;
}

export const cleanHandlers = ({ engine, document }: HandlerParts): CleanHandlers => ({
  /** One step of the history. A page that was edited meanwhile is left as it now is: what was found may not fit it. */
  async cleanUp({ pages: ids, only }, { signal, onProgress }) {
    const [before, chosen] = [document.present, new Set(ids)];
    const pages = before.pages.filter(({ id }) => chosen.has(id));
    const recipes = pages.map((page) => recipeOf(before, page));
    const found = await examineAll(engine, recipes, { only, signal, onProgress });
    if (signal.aborted) throw new HuefaxError('cancelled', 'nothing was changed');

    const examined = new Map(pages.map((page, at) => [page.id, { page, cleaning: found[at] }]));
    const applied: Cleaning[] = [];
    let changed = 0;
    const next = document.present.pages.map((page) => {
      const then = examined.get(page.id);
      if (!then || !samePage({ ...then.page, turns: page.turns }, page)) return page;
      const cleaned = withCleaning(page, then.cleaning);
      applied.push(then.cleaning);
      if (!samePage(cleaned, page)) changed++;
      return cleaned;
    });
    document.change(stepLabel(only ?? 'clean up', changed), withPages(document.present, next));
    return {
      document: document.view(),
      changed,
      cropped: applied.flatMap(({ notes }) => notes),
      blank: applied.filter(({ blank }) => blank).length,
      passedOver: pages.length - applied.length,
    };
  },
});
