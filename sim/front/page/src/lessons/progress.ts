// Where the user is in a lesson, and which are solved.
import { signal } from '@preact/signals-core';

export type LessonPart = 'example' | 'exercise';

export const lessonPart = signal<LessonPart>('example');
export const solved = signal<string[]>([]);

export const readPart = (value: unknown): LessonPart =>
  value === 'exercise' ? 'exercise' : 'example';

export function markSolved(ids: string[]): void {
  const fresh = ids.filter((id) => !solved.peek().includes(id));
  if (fresh.length > 0) solved.value = [...solved.peek(), ...fresh];
}
