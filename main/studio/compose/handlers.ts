import type { COMPOSE_CHANNELS } from '../../ipc/compose.ts';
import type { Handlers } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';

export const composeHandlers: (parts: HandlerParts) => Pick<Handlers, keyof typeof COMPOSE_CHANNELS> = () => ({});
