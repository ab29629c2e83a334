import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import type { PreferenceStore } from '../store/preferences.ts';
import { BUILT } from '../studio/built.ts';
import { placeWindow, SMALLEST } from './bounds.ts';

export function createWindow(preferences: PreferenceStore): BrowserWindow {
  const { window: remembered, theme = 'system' } = preferences.get();
  nativeTheme.themeSource = theme;
  const { workArea } = remembered ? screen.getDisplayMatching(remembered) : screen.getPrimaryDisplay();
  const window = new BrowserWindow({
    ...placeWindow(remembered, workArea),
    minWidth: Math.min(SMALLEST.width, workArea.width),
    minHeight: Math.min(SMALLEST.height, workArea.height),
    title: 'Huefax',
    // Elsewhere the program's own icon is used.
    ...(process.platform === 'linux' && { icon: BUILT.icon }),
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#262628' : '#f6f6f7',
    webPreferences: {
      preload: BUILT.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  window.once('ready-to-show', () => {
    if (remembered?.maximised) window.maximize();
    window.show();
  });
  return window;
}

export function rememberWindow(window: BrowserWindow, preferences: PreferenceStore): void {
  preferences.update({ window: { ...window.getNormalBounds(), maximised: window.isMaximized() } });
}
