import { HuefaxError } from '../../../codec/errors.ts';
import type { CallContext, Handlers } from '../../ipc/contract.ts';
import { FAX_CHANNELS } from '../../ipc/fax.ts';
import type { HandlerParts } from '../parts.ts';
import type { FaxOffice } from './office.ts';

export type FaxHandlers = Pick<Handlers, keyof typeof FAX_CHANNELS>;

/** What closing would break off or hold up. */
export interface FaxWork {
  readonly sending: number;
  readonly waiting: number;
  readonly receiving: number;
}

export interface Faxing {
  readonly handlers: FaxHandlers;
  /** Starts sending and answering, as the first call from the window also does. */
  wake(): void;
  work(): Promise<FaxWork>;
  /** Ends calls politely. What has not gone stays in the outbox. */
  close(): Promise<void>;
}

/** Stands in for the fax code until it is needed, so that the window's first paint does not wait for it. */
export function prepareFaxing(parts: HandlerParts): Faxing {
  let office: Promise<FaxOffice> | undefined;
  let isClosed = false;

  function opened(): Promise<FaxOffice> {
    if (isClosed) return Promise.reject(new HuefaxError('cancelled', 'Huefax is closing'));
    return (office ??= import('./office.ts').then(({ openOffice }) => openOffice(parts)));
  }

  const names = Object.keys(FAX_CHANNELS) as (keyof FaxHandlers)[];
  const passOn = (name: keyof FaxHandlers) => async (request: never, context: CallContext) =>
    (await opened()).handlers[name](request, context);

  return {
    handlers: Object.fromEntries(names.map((name) => [name, passOn(name)])) as unknown as FaxHandlers,
    // Whatever fails here fails again, and is told of, when the window asks.
    wake: () => void opened().catch(() => undefined),
    work: async () => (await office?.catch(() => undefined))?.work() ?? { sending: 0, waiting: 0, receiving: 0 },
    async close() {
      isClosed = true;
      await (await office?.catch(() => undefined))?.close();
    },
  };
}
