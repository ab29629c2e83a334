import { FaxDesk } from '../../fax/desk.ts';
import type { HandlerParts } from '../parts.ts';
import { Answerers } from './answerers.ts';
import { boxHandlers } from './box-handlers.ts';
import { Clerk } from './clerk.ts';
import { contactHandlers } from './contact-handlers.ts';
import type { FaxHandlers, FaxWork } from './handlers.ts';
import { reusingForms } from './reuse.ts';
import { routeHandlers } from './route-handlers.ts';
import { sendHandlers } from './send-handlers.ts';

export interface FaxParts extends HandlerParts {
  readonly desk: FaxDesk;
  readonly clerk: Clerk;
  readonly answerers: Answerers;
}

export interface FaxOffice {
  readonly handlers: FaxHandlers;
  work(): Promise<FaxWork>;
  close(): Promise<void>;
}

/** Starts to send what is due and to answer calls. */
export function openOffice(studio: HandlerParts): FaxOffice {
  const { home, host } = studio;
  const engine = reusingForms(studio.engine);
  const onChange = (): void => clerk.nudge();
  // No password from the environment: it would go to whichever server the renderer named.
  const desk = new FaxDesk({ home, engine, vault: host.vault, onChange });
  const answerers = new Answerers(desk, onChange);
  const clerk = new Clerk(desk, answerers, (news) => host.notify(news));
  const parts = { ...studio, engine, desk, clerk, answerers };
  return {
    handlers: { ...sendHandlers(parts), ...boxHandlers(parts), ...routeHandlers(parts), ...contactHandlers(parts) },
    work: () => clerk.work(),
    async close() {
      await Promise.all([clerk.close(), answerers.close(), desk.dispatcher.close()]);
    },
  };
}
