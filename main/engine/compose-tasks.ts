import type { TasksOf, TaskTools } from './task-tools.ts';

export type ComposeTaskTypes = object;

export const composeTasks: (tools: TaskTools) => TasksOf<ComposeTaskTypes> = () => ({});
