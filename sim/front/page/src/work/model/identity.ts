// Tells a corrected version of an assignment from another assignment with the same name.
//
// An assignment gets its `id` when its folder is first opened: a digest of its path and its text, so
// two courses that both have a week-1 get two. A corrected version takes over the id of the one that
// it replaces, and every saved copy of the page carries the id along.
import type { Assignment, Folder } from '../../core/protocol';
import type { Lesson } from './desk';
import { digest } from './format';

// An assignment that has been read from a folder, and is not on the shelf yet.
export interface Arrival extends Assignment {
  course: string;
  namesake?: Lesson; // one that is here, and whose folder has the same name
  corrects: boolean; // it is a new version of that one
}

export const readmeOf = ({ files }: Folder) => files['README.md'] ?? '';
const wordsOf = (folder: Folder) => new Set(readmeOf(folder).match(/[\p{L}\p{N}]+/gu));

// The share of their words that two texts have in common.
function likeness(one: Folder, other: Folder): number {
  const [these, those] = [wordsOf(one), wordsOf(other)];
  const all = new Set([...these, ...those]).size;
  return all === 0 ? 1 : (these.size + those.size - all) / all;
}

// Those that its kernels declare, apart from solutions, which a copy of the page lacks.
const problemsOf = ({ files }: Folder) =>
  new Set(
    Object.entries(files)
      .filter(([name]) => name.endsWith('.ring') && !/^solution/i.test(name))
      .flatMap(([, text]) => /^\s*problem\s+"?([\w./-]+)/m.exec(text)?.[1] ?? []),
  );

// A guess, which the user can overrule. It leans to "no", since that mixes nobody's work. Two courses
// often share a title and some sentences, so the text must be nearly the same, unless the folder is
// known to lie in the same course.
function looksCorrected(old: Lesson, arrival: Arrival): boolean {
  const [short = '', long = ''] = [old.course, arrival.course].sort((a, b) => a.length - b.length);
  const samePlace = short === '' || `/${long}`.endsWith(`/${short}`);
  const [before, after] = [problemsOf(old), problemsOf(arrival)];
  const sameProblem = before.size === after.size && [...before].every((name) => after.has(name));
  const enough = likeness(old, arrival) >= (short === '' ? 0.8 : 0.5);
  return samePlace && sameProblem && old.title === arrival.title && enough;
}

export function firstId(arrival: Arrival): string {
  const { course, name, files } = arrival;
  // A text of only a heading does not say which assignment this is.
  const telling = readmeOf(arrival).trim().includes('\n');
  return `assignment-${digest(course, name, telling ? readmeOf(arrival) : files)}`;
}

// Each lesson that is here goes to one arrival at most, and the surest pairs are made first.
export function findNamesakes(arrivals: Arrival[], here: Lesson[]): void {
  const free = new Set(here);
  const tests = [
    (old: Lesson, arrival: Arrival) =>
      old.course === arrival.course && looksCorrected(old, arrival),
    looksCorrected,
    () => true,
  ];
  for (const test of tests) {
    for (const arrival of arrivals.filter(({ namesake }) => !namesake)) {
      const [old] = [...free]
        .filter((each) => each.name === arrival.name && test(each, arrival))
        .sort((a, b) => likeness(b, arrival) - likeness(a, arrival));
      if (!old) continue;
      free.delete(old);
      Object.assign(arrival, { namesake: old, corrects: looksCorrected(old, arrival) });
    }
  }
}
