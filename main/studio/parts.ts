import type { Engine } from '../engine/engine.ts';
import type { PreferenceStore } from '../store/preferences.ts';
import type { Host } from './host.ts';
import type { Intake } from './intake.ts';
import type { OpenDocument } from './open-document.ts';

/** What the studio gives each group of handlers. */
export interface HandlerParts {
  readonly engine: Engine;
  readonly host: Host;
  readonly intake: Intake;
  readonly document: OpenDocument;
  readonly preferences: PreferenceStore;
  /** The folder of all stored state. */
  readonly home: string;
  readonly workFolder: string;
}
