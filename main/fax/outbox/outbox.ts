import { appendFile, open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HuefaxError } from '../../../codec/errors.ts';
import { cannotWrite } from '../../files/io-error.ts';
import { RecordFolders } from '../../store/record-folders.ts';
import { isUnderWay, JOB_FORMAT, type Job } from './job.ts';
import { commit } from './transitions.ts';

const TRACE = 'trace.txt';

/** The jobs on disk. The window and any number of commands may have it open at once. */
export class Outbox extends RecordFolders<Job> {
  constructor(home: string) {
    super(join(home, 'outbox'), 'job.json', JOB_FORMAT);
  }

  change(id: string, transition: (job: Job) => Job): Promise<Job> {
    return this.record(id).update(transition);
  }

  /** Records that this attempt may now reach the far end. It succeeds for one process only, even if a lock was broken. */
  async commit({ id, attempts }: Job, owner: string, ticket: string | undefined): Promise<void> {
    const path = this.pathOf(id, `attempt-${attempts.length}`);
    try {
      await (await open(path, 'wx')).close();
    } catch (error) {
      throw cannotWrite(path, error);
    }
    await this.change(id, (job) => commit(job, owner, ticket));
  }

  /** A trace that cannot be written is no reason to break off a call. */
  async addTrace(id: string, text: string): Promise<void> {
    await appendFile(this.pathOf(id, TRACE), text).catch(() => undefined);
  }

  trace(id: string): Promise<string> {
    return readFile(this.pathOf(id, TRACE), 'utf8').catch(() => '');
  }

  override async remove(id: string): Promise<void> {
    if (isUnderWay(await this.record(id).read())) {
      throw new HuefaxError('usage', `job ${id} is still under way; cancel it first`);
    }
    await super.remove(id);
  }
}
