/** A bare T.45 stream, for `huefax inspect`. */
import { HuefaxError } from '../errors.ts';
import type { StructureNode } from '../formats/container.ts';
import { field } from '../jbig/structure.ts';
import { HEADER_BYTES } from './model.ts';
import { readT45, readT45Header, readT45Value, walkT45 } from './read.ts';

const MOST_RUNS_LISTED = 10_000;

/** T.45 has no signature, so this is true only where the runs add up to the header's count and end with the data. */
export function isT45(data: Uint8Array): boolean {
  try {
    return walkT45(data) === data.length;
  } catch (error) {
    if (error instanceof HuefaxError) return false;
    throw error;
  }
}

/** Each value as the list of its components. Those of one run are the same array. */
export function t45ValueLists(data: Uint8Array): (readonly number[])[] {
  const stream = readT45(data);
  const lists = new Array<readonly number[]>(stream.count);
  let filled = 0;
  walkT45(data, 0, (run) => lists.fill(readT45Value(data, stream, run), filled, (filled += run.length)));
  return lists;
}

export function t45Structure(data: Uint8Array, start = 0): StructureNode[] {
  const header = readT45Header(data, start);
  const { components, componentBytes, count } = header;
  const children: StructureNode[] = [];
  let runCount = 0;
  const end = walkT45(data, start, (run) => {
    if (++runCount > MOST_RUNS_LISTED) return;
    const length = run.valueOffset - run.offset + components * componentBytes;
    const value = `${run.length} x (${readT45Value(data, header, run).join(', ')})`;
    children.push({ name: 'run', value, offset: run.offset, length });
  });
  if (runCount > MOST_RUNS_LISTED) children.push(field('not listed', `${runCount - MOST_RUNS_LISTED} more runs`));
  const fields = [
    field('components (NCOMP)', components),
    field('bytes a component (COMPLEN)', componentBytes),
    field('values (NVALS)', count),
  ];
  const offset = start + HEADER_BYTES;
  return [
    { name: 'T.45 header', offset: start, length: HEADER_BYTES, children: fields },
    { name: 'runs', value: String(runCount), offset, length: end - offset, children },
  ];
}
