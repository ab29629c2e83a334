import type { RouteSettings, RouteView } from '../../main/ipc/contract.ts';

export const KINDS: Readonly<Record<RouteSettings['kind'], string>> = {
  modem: 'Fax modem',
  mail: 'E-mail to fax',
  hylafax: 'HylaFAX server',
  test: 'Test line',
};

export function routeTitle({ name, settings }: Pick<RouteView, 'name' | 'settings'>): string {
  if (settings.kind !== 'test') return name;
  return `Test line (${settings.machine === 'bw' ? 'black and white' : 'colour'})`;
}

/** Today's times leave out the day. */
export function timeText(time: string | number, seconds = false): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, {
    dateStyle: isToday ? undefined : 'medium',
    timeStyle: seconds ? 'medium' : 'short',
  });
}

/** As a datetime-local field takes it. */
export const localTimeText = (time: number): string =>
  new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
