// A lesson's text beside its example or its exercise, with the exercise's goals.
import { batch, effect } from '@preact/signals-core';
import { outcome } from '../editor/verdict';
import { button, iconButton, panel, segments, select } from '../ui/controls';
import { fill, h, live, type Child } from '../ui/dom';
import { markdown } from '../ui/markdown';
import { gist } from '../ui/placeholder';
import { ownSetup, replaceSetup, setup, tellOfEarlier, view } from '../work/work';
import { showAssignments } from './assignments';
import { check, stranger } from './check';
import { lesson, lessonId, lessons, type Lesson } from './lessons';
import { lessonPart, markSolved, solved, type LessonPart } from './progress';

export function openLesson(
  chosen: Lesson | undefined = lesson.value,
  part: LessonPart = lessonPart.value,
): void {
  if (!chosen) return;
  batch(() => {
    // What the user tries out within the lessons does not push aside the work from before them.
    if (view.value === 'lessons') ownSetup.value = false;
    lessonId.value = chosen.id;
    lessonPart.value = chosen.example ? part : 'exercise';
    view.value = 'lessons';
    if (replaceSetup(chosen[part] ?? chosen.exercise)) tellOfEarlier('The lesson has its own run.');
  });
}

function picker(): HTMLElement {
  const choice = ({ id, name, title, origin }: Lesson) => ({
    value: id,
    label:
      (solved.value.includes(id) ? '✓ ' : '') +
      (origin === 'built in' ? `${parseInt(name)}. ` : '') +
      title,
    group: origin === 'built in' ? 'Lessons' : 'Assignments',
  });
  const element = select(
    () => lessons.value.map(choice),
    () => lesson.value?.id ?? '',
    (chosen) =>
      openLesson(
        lessons.value.find(({ id }) => id === chosen),
        'example',
      ),
  );
  element.ariaLabel = 'Lesson';
  return element;
}

function pause({ answer }: Lesson, name: string): Child {
  const advice =
    name === setup.value[answer]
      ? `${name} is built in, and so is no answer.`
      : `This run has ${name}, which is not as the exercise gives it.`;
  return h(
    'p',
    { class: 'paused' },
    `Not checked: ${advice} `,
    button('Back to the exercise', () => openLesson()),
  );
}

function goals(): Child {
  const current = lesson.value;
  if (!current || lessonPart.value !== 'exercise') return null;
  const { value, state, error } = check.progress.value;
  const reasons = value?.goals.map(({ reason }) => reason) ?? [];
  const items = current.goals.map((text, i) => {
    const mark = value?.goals[i];
    // Goals often fail for one reason, which is given once.
    const reason = mark && reasons.indexOf(mark.reason) === i && mark.reason;
    return outcome(
      mark ? (mark.passed ? 'right' : 'wrong') : 'wait',
      text,
      reason && h('small', {}, `Not yet: ${gist(reason)}`),
    );
  });
  const next = lessons.value[lessons.value.indexOf(current) + 1];
  return [
    h(
      'h3',
      {},
      state === 'stopped'
        ? 'Goals: the check was stopped'
        : `Goals for ${setup.value[current.answer]}, checked as you type`,
    ),
    h('ul', {}, items),
    stranger.value && pause(current, stranger.value),
    error && h('p', { class: 'paused' }, error.message),
    value?.passed &&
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
    fill(article, markdown(lesson.value?.files['README.md'] ?? ''));
    // Without an example to read first, the text is read from its start.
    const skip = lessonPart.value === 'exercise' && lesson.value?.example;
    const exercise = skip ? [...article.querySelectorAll('h2')].at(-1) : undefined;
    if (view.value === 'lessons')
      requestAnimationFrame(() => (article.scrollTop = exercise ? exercise.offsetTop - 10 : 0));
  });
  return article;
}

export function lessonPanel(): HTMLElement {
  effect(() => {
    const { value } = check.progress.value;
    if (value?.passed) markSolved([value.id]);
  });
  const parts = segments<LessonPart>(
    'Part of the lesson',
    [
      ['example', 'Example'],
      ['exercise', 'Exercise'],
    ],
    lessonPart,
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
      picker(),
      h('div', { hidden: () => !lesson.value?.example }, parts),
      iconButton('folder', 'Assignments', () =>
        showAssignments((chosen) => openLesson(chosen, 'example')),
      ),
    ),
    text(),
    start,
    live(h('div', { class: 'goals', tabindex: 0, 'aria-live': 'polite' }), goals),
  );
}
