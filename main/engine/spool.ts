/** A long document's coded pages may come to hundreds of megabytes, so they wait for their container on the disk. */
import { deserialize, serialize } from 'node:v8';
import type { CodedPage, PageList } from '../../codec/formats/container.ts';
import { stageFile, writePieces, type StagedFile } from '../files/atomic.ts';
import { cannotWrite } from '../files/io-error.ts';
import { bytesAt } from '../import/piecewise.ts';

/** The first pages stay in memory up to this, so that a short document needs no second file. */
const MOST_HELD_BYTES = 2 ** 20;

/** Plain data, for a worker. */
export interface Spooled {
  readonly held: readonly CodedPage[];
  /** The pages after those, and where the facts and then the data of each end. */
  readonly rest?: { readonly path: string; readonly ends: readonly number[] };
}

export class Spool {
  private readonly target: string;
  private readonly held: CodedPage[] = [];
  private heldBytes = 0;
  private file: StagedFile | undefined;
  private readonly ends: number[] = [];

  /** Its file lies beside `target`: the system's temporary folder may itself be memory. */
  constructor(target: string) {
    this.target = target;
  }

  get contents(): Spooled {
    return { held: this.held, rest: this.file && { path: this.file.temporaryPath, ends: this.ends } };
  }

  async add(page: CodedPage): Promise<void> {
    if (this.heldBytes < MOST_HELD_BYTES) {
      this.held.push(page);
      this.heldBytes += page.data.length;
      return;
    }
    this.file ??= await stageFile(this.target);
    // The data goes as it is: a copy of each page would lie about until the collector's next visit.
    const facts = serialize({ ...page, data: undefined });
    const at = this.ends.at(-1) ?? 0;
    const pieces = [
      { at, bytes: facts },
      { at: at + facts.length, bytes: page.data },
    ];
    await writePieces(this.file.temporaryPath, pieces).catch((error: unknown) => {
      throw cannotWrite(this.target, error);
    });
    this.ends.push(at + facts.length, at + facts.length + page.data.length);
  }

  async discard(): Promise<void> {
    await this.file?.discard();
  }
}

export function pagesOf({ held, rest }: Spooled): PageList<CodedPage> {
  return {
    length: held.length + (rest?.ends.length ?? 0) / 2,
    *[Symbol.iterator]() {
      yield* held;
      if (!rest) return;
      const file = bytesAt(rest.path);
      const part = (i: number): Uint8Array => file.subarray(i > 0 ? rest.ends[i - 1] : 0, rest.ends[i]);
      for (let i = 0; i < rest.ends.length; i += 2) yield { ...(deserialize(part(i)) as CodedPage), data: part(i + 1) };
    },
  };
}
