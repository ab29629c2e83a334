import { basename } from 'node:path';
import { HuefaxError } from '../../codec/errors.ts';
import type { ContainerEntry } from '../../codec/formats/containers.ts';

/** `%d` or `%03d`. A letter after it makes it part of a word, as in "100%done". */
const PAGE_NUMBER = /%(?:0(\d))?d(?!\p{L})/u;

/** The files that an export writes: one for all the pages, or one for each. A folder's name is never a pattern. */
export function targetPaths(target: string, pageCount: number, container: ContainerEntry): string[] {
  const name = basename(target);
  if (PAGE_NUMBER.test(name)) {
    const folder = target.slice(0, target.lastIndexOf(name));
    const numbered = (page: number): string =>
      name.replace(PAGE_NUMBER, (_, digits: string | undefined) => String(page).padStart(Number(digits ?? 1), '0'));
    return Array.from({ length: pageCount }, (_, index) => folder + numbered(index + 1));
  }
  if (pageCount === 1 || container.multipage) return [target];
  const [extension] = container.extensions;
  throw new HuefaxError(
    'usage',
    `${target}: a ${extension} file holds one page and there are ${pageCount}; put %d in the name, as in page-%d${extension}`,
  );
}
