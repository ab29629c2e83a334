import type { Engine, PageRecipe } from '../engine/engine.ts';
import { createDemoScanner, DEMO_SCANNER } from './demo.ts';
import type { ScanWish } from './request.ts';
import { recipesOf, scanPages } from './scan-pages.ts';

/** The demo scanner's three sheets as they arrive, not yet cleaned. Their files are written into `folder`. */
export async function scanDemoSheets(engine: Engine, folder: string, wish: ScanWish = {}): Promise<PageRecipe[]> {
  const pages: PageRecipe[] = [];
  const { fault } = await scanPages({
    engine,
    folder,
    id: DEMO_SCANNER.id,
    open: () => Promise.resolve(createDemoScanner(engine)),
    wish: { source: 'feeder', ...wish },
    onArrival: (arrival) => pages.push(...recipesOf(arrival)),
  });
  if (fault) throw fault;
  return pages;
}
