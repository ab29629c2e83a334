import { HuefaxError } from '../../codec/errors.ts';
import { asDiskError } from '../files/io-error.ts';
import { CHANNELS, type CallContext, type ChannelName, type Failure, type Handlers, type Reply } from './contract.ts';

export function failureOf(error: unknown): Failure {
  const known = error instanceof HuefaxError ? error : asDiskError(error);
  if (known) return { code: known.code, message: known.message };
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}

const isChannel = (name: unknown): name is ChannelName => typeof name === 'string' && Object.hasOwn(CHANNELS, name);

/** The one way in for both transports. It never rejects. */
export async function dispatch(
  handlers: Handlers,
  channel: unknown,
  request: unknown,
  context: CallContext,
): Promise<Reply> {
  try {
    if (!isChannel(channel)) throw new HuefaxError('usage', 'the studio has no such call');
    const parsed = CHANNELS[channel].request.safeParse(request);
    if (!parsed.success) {
      const [{ path, message }] = parsed.error.issues;
      throw new HuefaxError('usage', `the call "${channel}" is malformed at "${path.join('.')}": ${message}`);
    }
    return { ok: true, result: await handlers[channel](parsed.data as never, context) };
  } catch (error) {
    return { ok: false, failure: failureOf(error) };
  }
}
