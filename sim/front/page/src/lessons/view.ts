// A lesson's text beside its example or its exercise, with the exercise's goals.
import { batch, effect } from '@preact/signals-core';
import { outcome } from '../editor/verdict';
import { button, panel, segments } from '../ui/controls';
import { fill, h, live, template, type Child } from '../ui/dom';
import { icon } from '../ui/icons';
import { ownSetup, replaceSetup, tellOfEarlier, view } from '../work/work';
import { check } from './check';
import { lessons, type Lesson } from './lessons';
import { lesson, lessonId, lessonPart, markSolved, solved, type LessonPart } from './progress';

export function openLesson(
  chosen: Lesson | undefined = lesson.value,
  part: LessonPart = lessonPart.value,
): void {
  if (!chosen) return;
  batch(() => {
    // What the user tries out within the lessons does not push aside the work from before them.
    if (view.value === 'lessons') ownSetup.value = false;
    lessonId.value = chosen.id;
    lessonPart.value = part;
    view.value = 'lessons';
    if (replaceSetup(chosen[part])) tellOfEarlier('The lesson has its own run.');
  });
}

function tab(entry: Lesson, index: number): HTMLElement {
  const isSolved = () => solved.value.includes(entry.id);
  const element = button(null, () => openLesson(entry, 'example'), {
    title: entry.title,
    'aria-label': () => `Lesson ${index + 1}: ${entry.title}${isSolved() ? ' (solved)' : ''}`,
    'aria-pressed': () => lesson.value === entry,
  });
  return live(element, () => [String(index + 1), isSolved() && icon('right')]);
}

function goals(): Child {
  const current = lesson.value;
  if (!current || lessonPart.value !== 'exercise') return null;
  const { value, state } = check.progress.value;
  const items = current.goals.map(({ text }, i) => {
    const mark = value?.marks[i];
    return outcome(
      mark ? (mark.met ? 'right' : 'wrong') : 'wait',
      text,
      mark?.found && h('small', {}, `Not yet: ${mark.found}`),
    );
  });
  const done = value?.marks.every((mark) => mark.met);
  const next = lessons[lessons.indexOf(current) + 1];
  return [
    h(
      'h3',
      {},
      state === 'stopped' ? 'Goals: the check was stopped' : 'Goals, checked as you type',
    ),
    h('ul', {}, items),
    done &&
      h(
        'p',
        { class: 'solved' },
        h('b', {}, 'Solved.'),
        next && button('Next lesson', () => openLesson(next, 'example'), { class: 'primary' }),
      ),
  ];
}

function text(): HTMLElement {
  const article = h('article', { class: 'scroll prose', tabindex: 0 });
  effect(() => {
    fill(article, template(`lesson-${lesson.value?.id ?? ''}`));
    const exercise = lessonPart.value === 'exercise' ? article.querySelector('h2') : null;
    if (view.value === 'lessons')
      requestAnimationFrame(() => (article.scrollTop = exercise ? exercise.offsetTop - 10 : 0));
  });
  return article;
}

export function lessonPanel(): HTMLElement {
  effect(() => {
    const { value } = check.progress.value;
    if (value?.marks.every((mark) => mark.met)) markSolved([value.id]);
  });
  const parts = segments<LessonPart>(
    'Part of the lesson',
    [
      ['example', 'Example'],
      ['exercise', 'Exercise'],
    ],
    () => lessonPart.value,
    (part) => openLesson(lesson.value, part),
  );
  const start = button('Start the exercise', () => openLesson(lesson.value, 'exercise'), {
    class: 'primary start',
    hidden: () => lessonPart.value === 'exercise',
  });
  return panel(
    'lesson',
    'Lesson',
    h(
      'div',
      { class: 'heading' },
      h('div', { class: 'segments', role: 'group', 'aria-label': 'Lessons' }, lessons.map(tab)),
      parts,
    ),
    text(),
    start,
    live(h('div', { class: 'goals', 'aria-live': 'polite' }), goals),
  );
}
