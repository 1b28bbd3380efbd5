// Where the user is in the lessons.
import { computed, signal } from '@preact/signals-core';
import { lessons } from './lessons';

export type LessonPart = 'example' | 'exercise';

export const lessonId = signal('');
export const lessonPart = signal<LessonPart>('example');
export const solved = signal<string[]>([]);
export const lesson = computed(() => lessons.find(({ id }) => id === lessonId.value) ?? lessons[0]);

export function markSolved(ids: string[]): void {
  const fresh = ids.filter((id) => !solved.peek().includes(id));
  if (fresh.length > 0) solved.value = [...solved.peek(), ...fresh];
}
