import type { Command, MenuItems } from './declare.ts';

export type { ComposeEdit } from '../compose/apply.ts';

export const COMPOSE_CHANNELS = {};

export const COMPOSE_COMMANDS = {} as const satisfies Record<string, Command>;

export type ComposeCommandId = keyof typeof COMPOSE_COMMANDS;

export const COMPOSE_MENUS: MenuItems<ComposeCommandId> = {};
