import { HuefaxError } from '../../../codec/errors.ts';
import type { Source } from '../../document/document.ts';
import type { HandlerParts } from '../parts.ts';

export const SHEET_NAMES = { blank: 'Blank page', cover: 'Cover page' };

export interface NewSource {
  readonly id: string;
  readonly source: Source;
}

/** Opens a file that is on offer. The caller releases its id once the document has it, or else discards it. */
export async function takeSource(
  { engine, intake }: HandlerParts,
  id: string,
  signal: AbortSignal,
): Promise<NewSource> {
  try {
    const file = await intake.secure(id, signal);
    const { container, pages } = await engine.describe(file, { signal });
    if (pages.length === 0) throw new HuefaxError('corrupt', `${file.name}: it has no pages`);
    return { id, source: { file, container, pages } };
  } catch (error) {
    await intake.discard(id);
    throw error;
  }
}

/** A picture that Huefax made is a source like any other, so it is saved and opened like any other. */
export async function makeSource(
  parts: HandlerParts,
  name: string,
  png: Uint8Array,
  signal: AbortSignal,
): Promise<NewSource> {
  const id = await parts.intake.beginUpload(name);
  await parts.intake.continueUpload(id, png);
  return takeSource(parts, id, signal);
}
