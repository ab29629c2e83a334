import { z } from 'zod';

export interface Channel<Schema extends z.ZodType, Result> {
  readonly request: Schema;
  /** Only carries the type. */
  readonly result?: (result: Result) => Result;
}

export const returning =
  <Result>() =>
  <Shape extends z.ZodRawShape>(shape: Shape): Channel<z.ZodObject<Shape, z.core.$strict>, Result> => ({
    request: z.strictObject(shape),
  });

export const handle = z.string().max(100);

export interface Command {
  readonly label: string;
  /** In Electron's accelerator notation. Menus show the first. */
  readonly keys: readonly string[];
}

export type MenuName = 'file' | 'edit' | 'page' | 'insert' | 'colour' | 'view';

/** The commands that a feature adds to each menu. A dash is a dividing line. */
export type MenuItems<Id extends string> = Readonly<Partial<Record<MenuName, readonly (Id | '-')[]>>>;
