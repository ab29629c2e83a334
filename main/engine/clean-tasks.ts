import type { Cleaning, ShapePart } from '../clean/cleaning.ts';
import type { PageRecipe } from './engine.ts';
import type { TasksOf, TaskTools } from './task-tools.ts';

export interface CleanTaskTypes {
  /** The edits that clean a page up, and whether it is blank. With `only`, just that part, whatever the page had. */
  examine: [input: { page: PageRecipe; only?: ShapePart }, output: Cleaning];
}

export const cleanTasks = ({ withPage }: TaskTools): TasksOf<CleanTaskTypes> => ({
  examine: ({ page, only }) =>
    withPage(page, async (source) => (await import('../clean/examine.ts')).examinePage(source, page, only)),
});
