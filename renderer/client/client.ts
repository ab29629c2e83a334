import type {
  ChannelName,
  DesktopEvent,
  Failure,
  Progress,
  Reply,
  RequestOf,
  ResultOf,
} from '../../main/ipc/contract.ts';

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The contract, over either transport. */
export interface Client {
  call<Name extends ChannelName>(
    channel: Name,
    request: RequestOf<Name>,
    options?: CallOptions,
  ): Promise<ResultOf<Name>>;
  listen(listener: (event: DesktopEvent) => void): void;
}

export class CallError extends Error {
  readonly code: Failure['code'];

  constructor({ code, message }: Failure) {
    super(message);
    this.code = code;
  }
}

export const CANCELLED: Reply = { ok: false, failure: { code: 'cancelled', message: 'cancelled' } };

export const wasCancelled = (error: unknown): boolean => error instanceof CallError && error.code === 'cancelled';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function createClient(
  send: (channel: ChannelName, request: unknown, options: CallOptions) => Promise<Reply>,
  listen: Client['listen'],
): Client {
  return {
    listen,
    async call(channel, request, options = {}) {
      const reply = options.signal?.aborted ? CANCELLED : await send(channel, request, options);
      if (!reply.ok) throw new CallError(reply.failure);
      return reply.result as ResultOf<typeof channel>;
    },
  };
}
