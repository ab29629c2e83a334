import { Notification, type BrowserWindow } from 'electron';
import type { FaxNews } from '../ipc/contract.ts';
import { tell } from './transport.ts';

/** One that is no longer held would be collected, and its click lost. */
const MOST_HELD = 20;

/** Linux's notifications read a body as markup, and a far end or a server chooses some of these words. */
const asText = (text: string): string =>
  process.platform === 'linux' ? text.replaceAll('&', '＆').replaceAll('<', '‹').replaceAll('>', '›') : text;

/** Tells through the system while the window is not in front. */
export function notifier(window: BrowserWindow): (news: FaxNews) => void {
  let held: Notification[] = [];
  return ({ title, lines, box }) => {
    if (window.isDestroyed() || window.isFocused() || !Notification.isSupported()) return;
    const notification = new Notification({ title, body: asText(lines.join(' ')) });
    notification.on('click', () => {
      if (window.isDestroyed()) return;
      if (window.isMinimized()) window.restore();
      window.focus();
      tell(window, { kind: 'command', command: box });
    });
    held = [...held.slice(-MOST_HELD), notification];
    notification.show();
  };
}
