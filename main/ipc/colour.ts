import type { Command, MenuItems } from './declare.ts';

export type { ColourEdit } from '../colour/apply.ts';

export const COLOUR_CHANNELS = {};

export const COLOUR_COMMANDS = {} as const satisfies Record<string, Command>;

export type ColourCommandId = keyof typeof COLOUR_COMMANDS;

export const COLOUR_MENUS: MenuItems<ColourCommandId> = {};
