import type { TasksOf, TaskTools } from './task-tools.ts';

export type ColourTaskTypes = object;

export const colourTasks: (tools: TaskTools) => TasksOf<ColourTaskTypes> = () => ({});
