import { HuefaxError } from '../../../codec/errors.ts';
import { cancellation } from '../../engine/failure.ts';
import { dialStringOf, parseFaxNumber } from '../../fax/numbers.ts';
import { lookOf } from '../../fax/pages/settings.ts';
import { recipientOf } from '../../fax/routes/mail/addresses.ts';
import type { RouteSettings } from '../../fax/routes/settings.ts';
import { sentence } from '../../words.ts';
import { chosenPages, namedRoute } from './chosen.ts';
import type { FaxHandlers } from './handlers.ts';
import type { FaxParts } from './office.ts';
import { previewHandlers } from './previews.ts';

type SendHandlers = Pick<FaxHandlers, 'checkFaxNumber' | 'previewFax' | 'measureFax' | 'sendFax'>;

/** A time is chosen to the minute, and pressing Send takes a moment more. */
const LATE_MILLISECONDS = 120_000;

function targetOf(route: RouteSettings, typed: string): string {
  if (route.kind === 'mail') return recipientOf(route.template, typed);
  const rules =
    route.kind === 'modem' ? route : { prefix: route.kind === 'test' ? '' : route.prefix, internationalPrefix: '+' };
  return dialStringOf(parseFaxNumber(typed), rules);
}

export function sendHandlers(parts: FaxParts): SendHandlers {
  const { desk, document, clerk } = parts;
  return {
    ...previewHandlers(parts),
    async checkFaxNumber({ route, number }) {
      const { settings } = await namedRoute(desk, route);
      try {
        await desk.checkNumbers(settings, [number]);
        return { target: targetOf(settings, number) };
      } catch (error) {
        if (error instanceof HuefaxError) return { problem: sentence(error.message) };
        throw error;
      }
    },
    async sendFax({ route, pages: ids, recipients, colour, cover, time }, call) {
      const { name, settings } = await namedRoute(desk, route);
      if (time !== undefined && time < Date.now() - LATE_MILLISECONDS) {
        throw new HuefaxError('usage', 'that time has passed; choose a later one');
      }
      const pages = chosenPages(document, ids);
      const written = cover ?? pages.find(({ compose }) => compose?.cover)?.compose?.cover;
      const order = {
        via: name,
        pages,
        recipients: recipients.map((to) => ({ number: to.number, name: to.name.trim() || undefined })),
        colour,
        look: lookOf(document.settings),
        cover,
        fromName: cover?.from.trim(),
        subject: written?.subject.trim() || undefined,
        at: time,
      };
      const { jobs } = await desk.queue(order, call);
      // The jobs are safe by now, and a failure here would make the person send them again.
      if (settings.kind !== 'test') await desk.routes.noteUsed(name).catch(() => undefined);
      await clerk.refresh();
      if (call.signal.aborted) {
        // Cancel came at the last moment, and a browser would never hear that the jobs exist.
        await Promise.allSettled(jobs.map(({ id }) => desk.cancel(id)));
        clerk.nudge();
        throw cancellation();
      }
      return jobs.map(({ id }) => id);
    },
  };
}
