/** Electron's own channels, which carry all those of the contract. */
export const WIRE = { call: 'huefax:call', cancel: 'huefax:cancel', event: 'huefax:event' } as const;
