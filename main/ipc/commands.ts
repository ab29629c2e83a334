import { COLOUR_COMMANDS } from './colour.ts';
import { COMPOSE_COMMANDS } from './compose.ts';
import type { Command } from './declare.ts';
import { DOCUMENT_COMMANDS } from './documents.ts';
import { FAX_COMMANDS } from './fax.ts';
import { SCAN_COMMANDS } from './scan.ts';

/** What the menus, the keyboard and the buttons can ask the studio to do. */
export const COMMANDS = {
  ...DOCUMENT_COMMANDS,
  add: { label: 'Add files…', keys: ['CmdOrCtrl+Shift+O'] },
  sample: { label: 'Add the sample page', keys: [] },
  export: { label: 'Export…', keys: ['CmdOrCtrl+E'] },
  undo: { label: 'Undo', keys: ['CmdOrCtrl+Z'] },
  redo: { label: 'Redo', keys: ['CmdOrCtrl+Shift+Z', 'CmdOrCtrl+Y'] },
  selectAll: { label: 'Select all pages', keys: ['CmdOrCtrl+A'] },
  rotateLeft: { label: 'Rotate left', keys: ['CmdOrCtrl+L'] },
  rotateRight: { label: 'Rotate right', keys: ['CmdOrCtrl+R'] },
  moveUp: { label: 'Move up', keys: ['Alt+Up'] },
  moveDown: { label: 'Move down', keys: ['Alt+Down'] },
  remove: { label: 'Delete', keys: ['Delete', 'Backspace'] },
  previousPage: { label: 'Previous page', keys: ['PageUp'] },
  nextPage: { label: 'Next page', keys: ['PageDown'] },
  viewOriginal: { label: 'Original', keys: ['1'] },
  viewFax: { label: 'Fax', keys: ['2'] },
  viewBlackAndWhite: { label: 'Black & white', keys: ['3'] },
  viewLayers: { label: 'Layers', keys: ['4'] },
  viewTags: { label: 'Tags', keys: ['5'] },
  compare: { label: 'Compare with the original', keys: ['C'] },
  zoomIn: { label: 'Zoom in', keys: ['CmdOrCtrl+=', 'CmdOrCtrl+Plus', '=', 'Plus'] },
  zoomOut: { label: 'Zoom out', keys: ['CmdOrCtrl+-', '-'] },
  zoomToFit: { label: 'Fit the page', keys: ['CmdOrCtrl+0', '0'] },
  zoomToActual: { label: 'Actual size', keys: ['CmdOrCtrl+1'] },
  ...COMPOSE_COMMANDS,
  ...COLOUR_COMMANDS,
  ...SCAN_COMMANDS,
  ...FAX_COMMANDS,
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;
export type Commands = Readonly<Record<CommandId, Command>>;
export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];
