// The desks that this page has: the user's own, the lessons, the assignments and the opened links.
import { computed, signal } from '@preact/signals-core';
import type { Folder } from '../../core/protocol';
import { firstFree } from '../files';
import {
  folderOf,
  hasLesson,
  lessonDesk,
  linkDesk,
  ownDesk,
  type Desk,
  type Lesson,
  type LessonDesk,
} from './desk';
import { readEdition, type Edition, type Link } from './format';
import type { Host } from './host';
import { findNamesakes, firstId, readmeOf, type Arrival } from './identity';
import type { Store } from './store';

export function createShelf(host: Host, store: Store) {
  const desks = signal<Desk[]>([ownDesk]);
  const lessons = computed(() =>
    desks.value.filter(hasLesson).filter(({ kind }) => kind !== 'link'),
  );
  const assignments = computed(() => lessons.value.filter(({ kind }) => kind === 'assignment'));
  const find = (id: string) => desks.value.find((desk) => desk.id === id);

  function tellOfRefusals(errors: unknown[]): void {
    const reasons = errors.filter((each) => each instanceof Error).map(({ message }) => message);
    if (reasons.length > 0)
      host.tell(`An assignment cannot be opened: ${reasons.join('; ')}.`, 'error');
  }

  // Each item is read once, and its desk stays the same object until the item changes.
  const made = new WeakMap<object, Desk | undefined>();
  async function once(item: object, make: () => Promise<Desk | undefined>) {
    if (!made.has(item)) made.set(item, await make());
    return made.get(item);
  }

  async function deskOf(kind: 'lesson' | 'assignment', edition: Edition) {
    const assignment = await host.read(folderOf(edition));
    tellOfRefusals([assignment]);
    return assignment instanceof Error ? undefined : lessonDesk(kind, edition, assignment);
  }

  // Of this copy's version and one from a folder, the later counts.
  function editions(): Edition[] {
    const latest = new Map(host.assignments.map((edition) => [edition.id, edition]));
    for (const opened of store.editions.items.peek().values())
      if (opened.date > (latest.get(opened.id)?.date ?? -1)) latest.set(opened.id, opened);
    const path = ({ course, name }: Edition) => `${course}/${name}`;
    const own = (edition: Edition) => Number(host.assignments.some(({ id }) => id === edition.id));
    return [...latest.values()].sort(
      (a, b) =>
        own(b) - own(a) ||
        path(a).localeCompare(path(b), 'en', { numeric: true }) ||
        a.date - b.date,
    );
  }

  async function gather(): Promise<void> {
    const taught = await Promise.all([
      ...host.lessons.map((folder) =>
        once(folder, () => deskOf('lesson', readEdition({ ...folder, id: folder.name }))),
      ),
      ...editions().map((edition) => once(edition, () => deskOf('assignment', edition))),
    ]);
    const lessonOf = async ({ assignment, lesson }: Link) =>
      assignment
        ? deskOf('assignment', assignment)
        : (taught.find((desk) => desk?.id === lesson) as LessonDesk | undefined);
    const linked = await Promise.all(
      [...store.links.items.peek()]
        .sort(([, a], [, b]) => a.number - b.number)
        .map(([id, link]) => once(link, async () => linkDesk(id, link, await lessonOf(link)))),
    );
    const all = [ownDesk, ...taught, ...linked].filter((desk) => desk !== undefined);
    const before = desks.peek();
    if (all.length !== before.length || all.some((desk, i) => desk !== before[i]))
      desks.value = all;
  }

  // Brings `desks` up to date with the store. Calls take their turns.
  let loading = Promise.resolve();
  const load = () => (loading = loading.then(gather));

  // Those that the core refuses get a message, and are left out.
  async function receive(folders: (Folder & { course: string })[]): Promise<Arrival[]> {
    const results = await Promise.all(folders.map((folder) => host.read(folderOf(folder))));
    tellOfRefusals(results);
    const arrivals: Arrival[] = results.flatMap((result, i) =>
      result instanceof Error
        ? []
        : { ...result, course: folders[i]?.course ?? '', corrects: false },
    );
    findNamesakes(
      arrivals,
      assignments.value.map(({ lesson }) => lesson),
    );
    return arrivals;
  }

  // Returns their ids, and a function that takes them off the shelf again.
  function shelve(arrivals: Arrival[], date = Date.now()): { ids: string[]; undo: () => void } {
    const before = store.editions.items.peek();
    const ids = arrivals.map((arrival) => {
      const old = arrival.corrects ? arrival.namesake : undefined;
      const id =
        old?.id ??
        firstFree(firstId(arrival), (other) => !find(other) && !store.editions.get(other));
      store.editions.set(id, {
        ...folderOf(arrival),
        id,
        course: arrival.course || (old?.course ?? ''),
        date: Math.max(date, (old?.date ?? 0) + 1),
        withheld: 0,
      });
      return id;
    });
    const undo = () => {
      for (const id of ids) store.editions.set(id, before.get(id));
    };
    return { ids, undo };
  }

  // What tells an assignment from another of the same title and course: how its text begins.
  function distinction(lesson: Lesson): string {
    const alike = assignments.value.filter(
      ({ lesson: { title, course } }) => title === lesson.title && course === lesson.course,
    );
    const lines = readmeOf(lesson).split('\n');
    const first = lines.find((line) => /\p{L}/u.test(line) && !line.includes(lesson.title));
    return alike.length > 1 && first ? `(${first.trim().split(' ').slice(0, 6).join(' ')} …)` : '';
  }

  // Whether it is part of this copy of the page, in some version.
  const isHandedOut = (id: string) => host.assignments.some((edition) => edition.id === id);

  return {
    ...{ desks, lessons, assignments, find, load },
    ...{ receive, shelve, distinction, isHandedOut, tellOfRefusals },
  };
}

export type Shelf = ReturnType<typeof createShelf>;
