import type { OpenSource, SourceFile } from '../import/source.ts';
import type { PageRecipe } from './engine.ts';

/** What a worker lends its tasks. It keeps the last few sources open, and closes them itself. */
export interface TaskTools {
  readonly open: (file: SourceFile) => Promise<OpenSource>;
  /** Puts the page's name in front of whatever goes wrong. */
  readonly withPage: <Result>(page: PageRecipe, work: (source: OpenSource) => Promise<Result>) => Promise<Result>;
}

/** The functions for a table of `name: [input, output]`. */
export type TasksOf<Types> = {
  [Name in keyof Types]: Types[Name] extends [infer Input, infer Output] ? (input: Input) => Promise<Output> : never;
};
