/** The bytes to and from a modem. */
export interface ModemPort {
  /** Called once. `onGone` tells of a device that went away, and not of `close`. */
  listen(onData: (bytes: Uint8Array) => void, onGone: () => void): void;
  /** Settles when the system has taken the bytes, which waits on the modem's flow control. */
  write(bytes: Uint8Array): Promise<void>;
  /** Never throws. */
  close(): Promise<void>;
}

export type PortFault = 'missing' | 'in-use' | 'no-permission' | 'other';

/** Why a port would not open. Its message is a clause fit to show a person. */
export class PortError extends Error {
  override readonly name = 'PortError';
  readonly reason: PortFault;

  constructor(reason: PortFault, message: string) {
    super(message);
    this.reason = reason;
  }
}
