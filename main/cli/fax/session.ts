import { HuefaxError } from '../../../codec/errors.ts';
import { createEngine } from '../../engine/create.ts';
import { FaxDesk } from '../../fax/desk.ts';
import type { RouteSettings } from '../../fax/routes/settings.ts';
import { huefaxHome } from '../../store/home.ts';
import { untilInterrupted } from '../interruption.ts';

/** Pages are coded in workers, so that a call's timers keep running meanwhile. */
export function withDesk(work: (desk: FaxDesk, signal: AbortSignal) => Promise<void>): Promise<void> {
  return untilInterrupted(async (signal) => {
    const engine = createEngine();
    const desk = new FaxDesk({ home: huefaxHome(), engine, password: process.env.HUEFAX_ROUTE_PASSWORD });
    try {
      await work(desk, signal);
    } finally {
      await desk.dispatcher.close();
      await engine.close();
    }
  });
}

export async function requirePassword(desk: FaxDesk, route: RouteSettings): Promise<void> {
  if (!(await desk.lacksPassword(route))) return;
  throw new HuefaxError('usage', "only the studio can unlock this route's password; give it in HUEFAX_ROUTE_PASSWORD");
}
