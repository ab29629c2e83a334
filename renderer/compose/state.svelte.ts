import type { ComposeCommandId } from '../../main/ipc/contract.ts';
import type { Action } from '../state/actions.ts';
import type { Studio } from '../state/studio.svelte.ts';

export class Compose {
  readonly studio: Studio;
  readonly actions: Readonly<Record<ComposeCommandId, Action>> = {};
  inDialog = $state(false);

  constructor(studio: Studio) {
    this.studio = studio;
  }
}
