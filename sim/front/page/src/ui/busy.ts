// Counts the user's actions whose effect is still to come, such as a move or the reading of a file.
import { signal } from '@preact/signals-core';

export const pending = signal(0);

export function busyWith(action: Promise<unknown>): void {
  pending.value = pending.peek() + 1;
  void action.finally(() => --pending.value);
}
