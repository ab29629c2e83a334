import { basename, dirname } from 'node:path';
import { app, Menu, nativeTheme, type MenuItemConstructorOptions } from 'electron';
import { COLOUR_MENUS } from '../ipc/colour.ts';
import { COMMAND_IDS, COMMANDS, type CommandId, type Commands } from '../ipc/commands.ts';
import { COMPOSE_MENUS } from '../ipc/compose.ts';
import type { RequestOf } from '../ipc/contract.ts';
import type { MenuItems, MenuName } from '../ipc/declare.ts';
import { FAX_MENU } from '../ipc/fax.ts';
import { SCAN_MENUS } from '../ipc/scan.ts';
import { THEMES, type PreferenceStore } from '../store/preferences.ts';
import { recentPaths } from '../store/recent-files.ts';

type Item = MenuItemConstructorOptions;

const LINE: Item = { type: 'separator' };
const MAC = process.platform === 'darwin';
const THEME_LABELS = { system: 'As the system', light: 'Light', dark: 'Dark' } as const;
const VIEW_COMMANDS = {
  original: 'viewOriginal',
  fax: 'viewFax',
  bw: 'viewBlackAndWhite',
  layers: 'viewLayers',
  tags: 'viewTags',
} as const;

const onMac = (...items: Item[]): Item[] => (MAC ? items : []);

interface MenuParts {
  readonly run: (command: CommandId) => void;
  readonly openFile: (path: string) => void;
  readonly preferences: PreferenceStore;
}

export interface StudioMenu {
  readonly update: (state: RequestOf<'showState'>) => void;
  /** Items cannot be taken out of a menu, so a change to the recent files needs a new one. */
  readonly rebuild: () => void;
}

function recentItems({ openFile, preferences }: MenuParts, rebuild: () => void): Item[] {
  const files = recentPaths(preferences).map((path, at): Item => ({
    id: `recent-${at}`,
    label: `${basename(path)} — ${basename(dirname(path))}`.replaceAll('&', '&&'),
    click: () => openFile(path),
  }));
  const clear = (): void => {
    preferences.update({ recent: [] });
    app.clearRecentDocuments();
    rebuild();
  };
  return [...files, LINE, { id: 'clear-recent', label: 'Clear the list', enabled: files.length > 0, click: clear }];
}

function templateOf({ run, preferences }: MenuParts, recent: Item[]): Item[] {
  const commands: Commands = COMMANDS;
  const item = (id: CommandId, type: Item['type'] = 'normal'): Item => ({
    id,
    type,
    label: commands[id].label.replace('&', '&&'),
    accelerator: commands[id].keys.at(0),
    // The page handles the keys, as it must in a browser, and knows when they are typing instead.
    registerAccelerator: false,
    click: () => run(id),
  });
  const features: MenuItems<CommandId>[] = [SCAN_MENUS, COMPOSE_MENUS, COLOUR_MENUS];
  const added = (menu: MenuName): Item[] =>
    features.flatMap(({ [menu]: ids = [] }) =>
      ids.length > 0 ? [LINE, ...ids.map((id) => (id === '-' ? LINE : item(id)))] : [],
    );
  const featureMenu = (label: string, menu: MenuName): Item[] =>
    added(menu).length > 0 ? [{ label, submenu: added(menu).slice(1) }] : [];
  const themes = THEMES.map((theme): Item => ({
    type: 'radio',
    label: THEME_LABELS[theme],
    checked: theme === nativeTheme.themeSource,
    click() {
      nativeTheme.themeSource = theme;
      preferences.update({ theme });
    },
  }));
  app.setAboutPanelOptions({ applicationName: 'Huefax', applicationVersion: app.getVersion() });

  return [
    ...onMac({ role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        ...[item('new'), item('open'), { label: 'Open recent', submenu: recent }, LINE],
        ...[item('add'), item('sample'), ...added('file'), LINE],
        ...[item('save'), item('saveAs'), item('export'), LINE, item('print'), LINE],
        { role: MAC ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo'),
        item('redo'),
        LINE,
        { role: 'cut' },
        { role: 'copy' },
        { id: 'paste', role: 'paste' },
        item('selectAll'),
        ...added('edit'),
      ],
    },
    {
      label: '&Page',
      submenu: [
        ...[item('rotateLeft'), item('rotateRight'), LINE],
        ...[item('moveUp'), item('moveDown'), LINE, item('remove'), ...added('page'), LINE],
        ...[item('previousPage'), item('nextPage')],
      ],
    },
    ...featureMenu('&Insert', 'insert'),
    ...featureMenu('&Colour', 'colour'),
    { label: 'Fa&x', submenu: FAX_MENU.map((id) => (id === '-' ? LINE : item(id))) },
    {
      label: '&View',
      submenu: [
        ...Object.values(VIEW_COMMANDS).map((id) => item(id, 'radio')),
        ...[LINE, item('compare', 'checkbox'), ...added('view'), LINE],
        ...[item('zoomIn'), item('zoomOut'), item('zoomToFit'), item('zoomToActual'), LINE],
        { label: 'Appearance', submenu: themes },
        { role: 'togglefullscreen' },
      ],
    },
    MAC ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about', label: 'About Huefax' }] },
  ];
}

function showState({ enabled, view, compare }: RequestOf<'showState'>): void {
  const menu = Menu.getApplicationMenu();
  for (const id of COMMAND_IDS) {
    const item = menu?.getMenuItemById(id);
    if (!item) continue;
    item.enabled = enabled.includes(id);
    if (id === VIEW_COMMANDS[view]) item.checked = true;
    if (id === 'compare') item.checked = compare;
  }
}

export function installMenu(parts: MenuParts): StudioMenu {
  let shown: RequestOf<'showState'> | undefined;
  const rebuild = (): void => {
    Menu.setApplicationMenu(Menu.buildFromTemplate(templateOf(parts, recentItems(parts, rebuild))));
    if (shown) showState(shown);
  };
  rebuild();
  return { rebuild, update: (state) => showState((shown = state)) };
}
