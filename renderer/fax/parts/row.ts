import type { LucideIcon } from '@lucide/svelte';
import type { Tone } from '../../../main/ipc/contract.ts';

/** One line of a `PickList`. */
export interface Row {
  readonly id: string;
  readonly title: string;
  readonly text: string;
  readonly aside?: string;
  readonly icon?: LucideIcon;
  readonly tone?: Tone;
  /** New, or in need of the person. */
  readonly strong?: boolean;
}
