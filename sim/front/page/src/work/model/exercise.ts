// The answer to a lesson, and its tick.
//
// The answer is one file: the one that the exercise starts with. A tick is a digest of that file's
// text and of the goals, stored when the two pass. It shows only while both are still the same, so
// nothing has to remember to take it away.
import { batch, computed } from '@preact/signals-core';
import type { Folder } from '../../core/protocol';
import { withoutNumber } from '../files';
import { answerFile, folderOf, hasLesson, type Desk, type LessonDesk } from './desk';
import { digest } from './format';
import type { Host } from './host';
import type { Place } from './place';
import type { Shelf } from './shelf';
import { overridesBuiltin } from './sources';
import type { Store } from './store';
import type { Texts } from './texts';

// What is to be marked.
export interface Question {
  desk: string;
  tick: string;
  folder: Folder;
  answer: { name: string; text: string };
}

// Earlier pages stored only that a lesson had been solved. That stands until the answer is marked.
export const earlierTick = 'earlier';

export function createExercise(host: Host, store: Store, shelf: Shelf, texts: Texts, place: Place) {
  const answerOn = (desk: LessonDesk) => texts.read(desk, answerFile(desk)) ?? '';
  const tickFor = (desk: LessonDesk) => digest(desk.lesson.goalsVersion, answerOn(desk));

  // Stores that the user has worked on the desk, with these changes to their progress.
  function note(desk: Desk, changes: { tick?: string; seen?: string } = {}): void {
    const before = store.progress.get(desk.id);
    const after = { tick: '', seen: desk.version, ...before, ...changes, title: desk.title };
    if (desk.kind !== 'link' && JSON.stringify(after) !== JSON.stringify(before))
      store.progress.set(desk.id, after);
  }

  function standing(desk: LessonDesk): 'solved' | 'solved earlier' | 'open' {
    const tick = store.progress.get(desk.id)?.tick;
    if (tick === earlierTick) return 'solved earlier';
    return tick && tick === tickFor(desk) ? 'solved' : 'open';
  }

  // Whether the lesson has changed since the user last worked on it.
  const revised = (desk: Desk) =>
    (store.progress.get(desk.id)?.seen ?? desk.version) !== desk.version;
  const acknowledge = (desk: Desk) => note(desk, { seen: desk.version });

  // The desk, while its exercise is open.
  const current = computed(() => {
    const desk = place.desk.value;
    return hasLesson(desk) && place.part.value === 'exercise' ? desk : undefined;
  });

  // The file that is on show in the place of the answer, if one is. The goals wait meanwhile.
  const standIn = computed(() => {
    const desk = current.value;
    const shown = desk && place.setup.value[desk.lesson.answer];
    return desk && shown !== answerFile(desk) ? shown : undefined;
  });

  const question = computed((): Question | null => {
    const desk = current.value;
    if (!desk || place.view.value !== 'lessons' || standIn.value) return null;
    const answer = { name: answerFile(desk), text: answerOn(desk) };
    return { desk: desk.id, tick: tickFor(desk), folder: folderOf(desk.lesson), answer };
  });

  function record({ desk: id, tick }: Question, passed: boolean): void {
    const desk = shelf.find(id);
    const before = store.progress.get(id)?.tick;
    if (desk && passed) note(desk, { tick });
    else if (desk && (before === tick || before === earlierTick)) note(desk, { tick: '' });
  }

  // The files of the exercise, other than the answer, that the user has changed.
  function changedFiles(desk: LessonDesk): string[] {
    const { kernel, machine } = desk.lesson.exercise;
    return [kernel, machine, ...texts.sourcesOn(desk).filesNamedBy(kernel)].filter(
      (name) =>
        name !== answerFile(desk) &&
        texts.typed(desk, name) !== undefined &&
        (desk.given.has(name) || overridesBuiltin(host.catalog, name)),
    );
  }

  // What the run on show has that the exercise has not. The goals keep to the exercise's.
  const departures = computed(() => {
    const desk = current.value;
    if (!desk) return [];
    const other = desk.lesson.answer === 'kernel' ? 'machine' : 'kernel';
    const shown = place.setup.value[other];
    return [...(shown === desk.lesson.exercise[other] ? [] : [shown]), ...changedFiles(desk)];
  });

  function tellOfSpares(spares: (string | undefined)[]): void {
    const names = spares.filter((name) => name !== undefined);
    if (names.length > 0) host.tell(`What you had typed is kept as ${names.join(' and ')}.`);
  }

  function showExercise(desk: LessonDesk): void {
    place.begin(desk, 'exercise');
    if (desk.opening) place.setRun({ setup: desk.lesson.exercise });
  }

  function backToExercise(): void {
    const desk = current.value;
    if (!desk) return;
    batch(() => {
      tellOfSpares(changedFiles(desk).map((name) => texts.setAside(desk, name)));
      showExercise(desk);
    });
  }

  // Makes a text the answer, and shows it.
  function adopt(desk: LessonDesk, text: string): void {
    batch(() => {
      tellOfSpares([texts.replace(desk, answerFile(desk), text)]);
      acknowledge(desk);
      if (desk !== current.value || standIn.value) showExercise(desk);
    });
  }

  // While the answer is still the start: the user's other answers that may be meant for it. They were
  // set aside here, or were written for an assignment whose folder has the same name.
  const otherAnswers = computed(() => {
    const desk = current.value;
    if (!desk || desk.kind === 'link' || texts.typed(desk, answerFile(desk)) !== undefined)
      return [];
    return [...store.texts.items.value].flatMap(([key, { text }]) => {
      const [id = '', name = ''] = key.split('/');
      if (id === desk.id) return withoutNumber(name) === answerFile(desk) ? { name, text } : [];
      const title = store.progress.get(id)?.title;
      return title !== undefined && name === answerFile(desk) ? { name, text, title } : [];
    }) as { name: string; text: string; title?: string }[];
  });

  return {
    ...{ current, standing, revised, acknowledge, standIn, departures, otherAnswers },
    ...{ note, question, record, backToExercise, adopt },
  };
}

export type Exercise = ReturnType<typeof createExercise>;
