// The lessons of docs/lessons, and a lecturer's assignments, which have the same form.
import { computed, signal } from '@preact/signals-core';
import { Core, CoreError } from '../core/core';
import { orError } from '../core/job';
import type { Assignment, Folder } from '../core/protocol';
import { embedded } from '../embedded';
import { notify } from '../ui/notices';
import { readFolder } from '../work/format';
import { completeSetup, type Setup, type SetupCore } from '../work/setup';
import { forget, loadAll, store } from '../work/storage';

export interface Lesson extends Assignment {
  id: string;
  origin: 'built in' | 'this copy' | 'opened';
  example: Setup | null;
  exercise: Setup;
  texts: Map<string, string>; // its files, by their names in the page
}

export const lessons = signal<Lesson[]>([]);
export const assignments = computed(() =>
  lessons.value.filter(({ origin }) => origin !== 'built in'),
);
export const lessonId = signal('');
export const lesson = computed(
  () => lessons.value.find(({ id }) => id === lessonId.value) ?? lessons.value[0],
);

// The text of each file until the user changes it. Of two with one name, the current lesson's counts.
export const lessonFiles = computed(
  () => new Map([...lessons.value, lesson.value].flatMap((each) => [...(each?.texts ?? [])])),
);

export const folderOf = ({ name, files }: Folder): Folder => ({ name, files });

// Lesson 3's start.ring is lesson-3.ring in the page. What a kernel names keeps its name.
function lessonFrom(given: Assignment, origin: Lesson['origin']): Lesson {
  const builtin = origin === 'built in';
  const stem = builtin ? `lesson-${parseInt(given.name)}` : `assignment-${given.name}`;
  const setups = [given.exercise, given.example].flatMap((setup) =>
    setup ? [setup.kernel, setup.machine] : [],
  );
  const here = (name: string) =>
    name in given.files && setups.includes(name) ? stem + `-${name}`.replace('-start.', '.') : name;
  const named = (setup: SetupCore) =>
    completeSetup({ ...setup, kernel: here(setup.kernel), machine: here(setup.machine) });
  return {
    ...given,
    id: builtin ? given.name : stem,
    origin,
    example: given.example && named(given.example),
    exercise: named(given.exercise),
    texts: new Map(Object.entries(given.files).map(([name, text]) => [here(name), text])),
  };
}

// Each takes the place of an earlier one of its name. Those that the core refuses get a message.
export async function addLessons(folders: Folder[], origin: Lesson['origin']): Promise<Lesson[]> {
  const core = new Core();
  const read = await Promise.all(folders.map((folder) => orError(core.call('assignment', folder))));
  core.stop();
  const errors = read.filter((each) => each instanceof CoreError).map(({ message }) => message);
  if (errors.length > 0) notify(`An assignment cannot be opened: ${errors.join('; ')}.`, 'error');
  const added = read.flatMap((each) => (each instanceof CoreError ? [] : lessonFrom(each, origin)));
  lessons.value = [
    ...new Map([...lessons.value, ...added].map((each) => [each.id, each])).values(),
  ];
  for (const each of origin === 'opened' ? added : [])
    store(`assignment:${each.name}`, folderOf(each));
  return added;
}

export function removeAssignment(removed: Lesson): void {
  lessons.value = lessons.value.filter((each) => each !== removed);
  forget(`assignment:${removed.name}`);
}

// A copy that a lecturer hands out counts for more than what this browser has kept.
export async function loadLessons(): Promise<void> {
  const kept = loadAll('assignment', readFolder);
  for (const { name } of embedded.assignments) kept.delete(name);
  await addLessons(embedded.lessons, 'built in');
  await addLessons(embedded.assignments, 'this copy');
  await addLessons([...kept.values()], 'opened');
}
