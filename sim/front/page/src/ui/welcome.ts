// What a first visit is told, until the visitor turns to something else.
import { effect } from '@preact/signals-core';
import { assignments, lessons } from '../lessons/lessons';
import { openLesson } from '../lessons/view';
import { paperExample } from '../work/examples';
import { firstVisit } from '../work/saved';
import { setup, view } from '../work/work';
import { button, iconButton } from './controls';
import { h } from './dom';

export function welcome(): HTMLElement {
  effect(() => {
    if (view.value !== 'ring' || setup.value !== paperExample) firstVisit.value = false;
  });
  return h(
    'aside',
    { class: 'welcome', 'aria-label': 'Welcome' },
    h(
      'p',
      {},
      'Four processors in a ring multiply two 4×4 matrices, C = A·B, and each holds only one column of A, B and C. ',
      'A column of C needs every column of A, so the data must travel round the ring, and that takes time.',
    ),
    button('Start with lesson 1', () => openLesson(lessons.value[0], 'example'), {
      class: 'primary',
    }),
    button('Assignments', () => openLesson(assignments.value[0], 'example'), {
      hidden: () => assignments.value.length === 0,
    }),
    iconButton('wrong', 'Close the welcome', () => (firstVisit.value = false)),
  );
}
