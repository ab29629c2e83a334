import { HuefaxError } from '../../../codec/errors.ts';
import type { ReceivedFax, ReceivedPage } from './inbox.ts';
import type { ReceivingParts } from './take-call.ts';

export interface FaxFile {
  readonly extension: '.tif' | '.mrc';
  readonly data: Uint8Array;
}

export const readablePages = ({ pages }: ReceivedFax): ReceivedPage[] => pages.filter(({ height }) => height > 0);

export async function tiffOf(
  { engine, inbox }: ReceivingParts,
  id: string,
  pages: readonly ReceivedPage[],
): Promise<Uint8Array> {
  if (pages.length === 0) throw new HuefaxError('corrupt', 'no page of this fax can be decoded');
  return engine.run('receivedTiff', await Promise.all(pages.map((page) => inbox.linePage(id, page))));
}

/** Files that open as exactly what arrived. A T.44 page stands alone, since a TIFF would have to code it again. */
export async function exactFilesOf(
  parts: ReceivingParts,
  id: string,
  pages: readonly ReceivedPage[],
): Promise<FaxFile[]> {
  const layered = pages.findIndex(({ coding }) => coding === 'mrc');
  if (layered < 0) return [{ extension: '.tif', data: await tiffOf(parts, id, pages) }];
  const [before, after] = [pages.slice(0, layered), pages.slice(layered + 1)];
  return [
    ...(before.length > 0 ? await exactFilesOf(parts, id, before) : []),
    { extension: '.mrc', data: (await parts.inbox.linePage(id, pages[layered])).data },
    ...(after.length > 0 ? await exactFilesOf(parts, id, after) : []),
  ];
}
