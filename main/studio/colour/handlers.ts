import type { COLOUR_CHANNELS } from '../../ipc/colour.ts';
import type { Handlers } from '../../ipc/contract.ts';
import type { HandlerParts } from '../parts.ts';

export const colourHandlers: (parts: HandlerParts) => Pick<Handlers, keyof typeof COLOUR_CHANNELS> = () => ({});
