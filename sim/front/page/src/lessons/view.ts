// This folder is the Lessons view: a lesson's text beside its example, or beside its exercise.
// check.ts has the core mark the answer on every change, and goals.ts shows the marks. A lecturer's
// assignments have the same form as the lessons of docs/lessons, and are shown alike.
import { computed, effect } from '@preact/signals-core';
import { button, iconButton, panel, segments, select, type Choice } from '../ui/controls';
import { fill, h, live } from '../ui/dom';
import { markdown } from '../ui/markdown';
import { hasLesson, type LessonDesk } from '../work/model/desk';
import type { LessonPart } from '../work/setup';
import { view, work } from '../work/work';
import { showAssignments } from './assignments';
import { goals } from './goals';

const { exercise, place, shelf } = work;
const lesson = computed(() => place.desk.value.lesson);

function choiceOf(desk: LessonDesk): Choice {
  const { id, kind, title, lesson } = desk;
  if (kind === 'link') return { value: id, label: title, group: 'Links' };
  const standing = exercise.standing(desk);
  const label = [
    standing !== 'open' && '✓',
    kind === 'lesson' && `${parseInt(lesson.name)}.`,
    lesson.title,
    kind === 'assignment' && shelf.distinction(lesson),
    standing === 'solved earlier' && '(in an earlier page)',
    exercise.revised(desk) && '(changed)',
  ];
  const group =
    kind === 'lesson' ? 'Lessons' : ['Assignments', lesson.course].filter(Boolean).join(': ');
  return { value: id, label: label.filter(Boolean).join(' '), group };
}

function picker(): HTMLElement {
  const element = select(
    () => shelf.desks.value.filter(hasLesson).map(choiceOf),
    () => place.desk.value.id,
    (id) => place.begin(shelf.find(id) ?? place.desk.value),
  );
  element.ariaLabel = 'Lesson';
  return element;
}

function text(): HTMLElement {
  const article = h('article', { class: 'scroll prose', tabindex: 0 });
  effect(() => {
    fill(article, markdown(lesson.value?.files['README.md'] ?? ''));
    // Without an example to read first, the text is read from its start.
    const skip = place.part.value === 'exercise' && lesson.value?.example;
    const heading = skip ? [...article.querySelectorAll('h2')].at(-1) : undefined;
    if (view.value === 'lessons')
      requestAnimationFrame(() => (article.scrollTop = heading ? heading.offsetTop - 10 : 0));
  });
  return article;
}

export function lessonPanel(): HTMLElement {
  const show = (part: LessonPart) => place.begin(place.desk.value, part);
  const parts = segments<LessonPart>(
    'Part of the lesson',
    [
      ['example', 'Example'],
      ['exercise', 'Exercise'],
    ],
    place.part,
    show,
  );
  return panel(
    'lesson',
    'Lesson',
    h(
      'div',
      { class: 'heading' },
      picker(),
      h('div', { hidden: () => !lesson.value?.example }, parts),
      iconButton('folder', 'Assignments', showAssignments),
    ),
    text(),
    button('Start the exercise', () => show('exercise'), {
      class: 'primary start',
      hidden: () => place.part.value === 'exercise',
    }),
    live(h('div', { class: 'goals', tabindex: 0, 'aria-live': 'polite' }), goals),
  );
}
