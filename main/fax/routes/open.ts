import type { ReceivingParts } from '../inbox/take-call.ts';
import type { Route } from './route.ts';
import type { RouteSettings } from './settings.ts';

/** Each kind loads only when it is used. */
export async function openRoute(
  settings: RouteSettings,
  password: string | undefined,
  parts: ReceivingParts,
): Promise<Route> {
  switch (settings.kind) {
    case 'test':
      return (await import('./test-line.ts')).testLineRoute(settings, parts);
    case 'modem':
      return (await import('./modem.ts')).modemRoute(settings);
    case 'mail':
      return (await import('./mail/route.ts')).mailRoute(settings, password);
    case 'hylafax':
      return (await import('./hylafax/route.ts')).hylafaxRoute(settings, password);
  }
}
