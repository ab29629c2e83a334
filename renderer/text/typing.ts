import type { CommandId } from '../../main/ipc/contract.ts';

/** Their keys act on the text, while a person types. */
export const TEXT_COMMANDS: readonly CommandId[] = ['undo', 'redo', 'selectAll'];

export function isTyping(target: EventTarget | null): boolean {
  if (target instanceof HTMLInputElement) return ['text', 'password', 'number', 'search', 'tel'].includes(target.type);
  return target instanceof HTMLTextAreaElement;
}
