import type { StoredDocument, StoredPage } from '../container.ts';
import { decodeT44 } from './decode.ts';
import { readT44Layout } from './layout.ts';
import { t44Structure } from './structure.ts';

export { isT44 } from './segments.ts';

/** Modes 1 to 3. Its one page decodes to layers. */
export function readT44(data: Uint8Array): StoredDocument {
  const layout = readT44Layout(data);
  const { width, height, resolution, end } = layout;
  const page: StoredPage = {
    width,
    height,
    dpi: { x: resolution, y: resolution },
    coding: 'mrc',
    colour: 'full',
    bytes: end,
    decode: () => decodeT44(layout),
  };
  return { pages: [page], structure: () => t44Structure(layout) };
}
