import type { ColourCommandId } from '../../main/ipc/contract.ts';
import type { Action } from '../state/actions.ts';
import type { Studio } from '../state/studio.svelte.ts';

export class Colour {
  readonly studio: Studio;
  readonly actions: Readonly<Record<ColourCommandId, Action>> = {};
  inDialog = $state(false);

  constructor(studio: Studio) {
    this.studio = studio;
  }
}
