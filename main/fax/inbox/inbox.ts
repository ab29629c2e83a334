import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { writeFileAtomically } from '../../files/atomic.ts';
import { RecordFolders } from '../../store/record-folders.ts';
import { fileNameSchema, formatSchema, timeSchema } from '../outbox/job.ts';
import type { LinePage } from '../pages/received.ts';

// These shapes are stored in the inbox. A release that changes them raises the version.

const pageSchema = formatSchema.extend({
  /** Its coded data, as it came. */
  file: fileNameSchema,
  bytes: z.int().min(0),
  /** 0 where nothing of it can be decoded. */
  height: z.int().min(0),
  repairedLines: z.int().min(0),
  /** `rejected`: too damaged, so the far end was asked for it again. `cut`: the call broke within it. */
  condition: z.enum(['good', 'rejected', 'cut']),
});

const faxSchema = z.object({
  id: fileNameSchema,
  created: timeSchema,
  /** A label for the line that it came by. */
  line: z.string(),
  test: z.boolean(),
  /** The number that this end gave as its own. */
  calledId: z.string(),
  /** The far end's own words. It is never part of a path. */
  stationId: z.string().optional(),
  state: z.enum(['receiving', 'received', 'partial']),
  message: z.string().optional(),
  seconds: z.number().min(0).optional(),
  pages: z.array(pageSchema),
  seen: z.boolean(),
  /** The process that is receiving it. */
  owner: z.string().optional(),
});

export type ReceivedFax = Readonly<z.infer<typeof faxSchema>>;
export type ReceivedPage = z.infer<typeof pageSchema>;

const TRACE = 'trace.txt';

/** The faxes that have arrived, each page on disk before the far end is told that it has. */
export class Inbox extends RecordFolders<ReceivedFax> {
  constructor(home: string) {
    super(join(home, 'inbox'), 'fax.json', { name: 'the received fax', version: 1, schema: faxSchema });
  }

  async linePage(id: string, { file, coding, colour, dpi, width }: ReceivedPage): Promise<LinePage> {
    return { coding, colour, dpi, width, data: await readFile(this.pathOf(id, file)) };
  }

  async markSeen(id: string): Promise<void> {
    await this.record(id).update((fax) => (fax.seen ? fax : { ...fax, seen: true }));
  }

  keepTrace(id: string, text: string): Promise<void> {
    return writeFileAtomically(this.pathOf(id, TRACE), text);
  }

  trace(id: string): Promise<string> {
    return readFile(this.pathOf(id, TRACE), 'utf8').catch(() => '');
  }
}
