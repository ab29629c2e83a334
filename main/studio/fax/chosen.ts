import { HuefaxError } from '../../../codec/errors.ts';
import { recipeOf } from '../../document/document.ts';
import type { PageRecipe } from '../../engine/engine.ts';
import type { FaxDesk } from '../../fax/desk.ts';
import type { NamedRoute } from '../../fax/routes/saved.ts';
import type { OpenDocument } from '../open-document.ts';

/** Only by its name: the desk would also take an address, and that can name a file. */
export async function namedRoute(desk: FaxDesk, name: string): Promise<NamedRoute> {
  const route = await desk.routes.find(name);
  if (!route) throw new HuefaxError('usage', `there is no route called "${name}"; choose another`);
  return route;
}

/** In the document's order, and numbered among themselves. */
export function chosenPages({ present }: OpenDocument, ids: readonly string[]): PageRecipe[] {
  const chosen = new Set(ids);
  const pages = present.pages.filter(({ id }) => chosen.has(id));
  if (pages.length !== chosen.size) throw new HuefaxError('usage', 'some of those pages are no longer in the document');
  return pages.map((page) => recipeOf(present, page, pages));
}
