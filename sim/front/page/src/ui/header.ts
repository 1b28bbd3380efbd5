// The top of the page: the views, what is going on, and Stop.
import { computed } from '@preact/signals-core';
import { activity, anyStopped, resumeJobs } from '../core/job';
import { painted, showSlides } from '../slides/slides';
import { views } from '../work/setup';
import { view } from '../work/work';
import { showAbout } from './about';
import { button, iconButton } from './controls';
import { h, live, svg } from './dom';
import { icon } from './icons';
import { show, shownPlayer, stop } from './navigation';
import { showShare } from './share';
import { toggleTheme } from './theme';
import { capitalised, count } from './words';

const doing = computed(() => {
  if (painted.value !== null) return `Drawing picture ${painted.value + 1}`;
  const reached = shownPlayer.value.seeking.value;
  return reached === null ? activity.value : `Running: cycle ${count(reached)}`;
});

function logo(): SVGElement {
  const dot = (style: string, cx: number, cy: number) =>
    svg('circle', { class: style, cx, cy, r: 4 });
  return svg(
    'svg',
    { class: 'logo', viewBox: '0 0 26 26', 'aria-hidden': true },
    svg('circle', { cx: 13, cy: 14, r: 9 }),
    dot('a', 13, 5),
    dot('b', 20.8, 18.5),
    dot('c', 5.2, 18.5),
  );
}

export function header(): HTMLElement {
  const tabs = views.map((name, i) =>
    button(capitalised(name), () => show(name), {
      title: `Key: ${i + 1}`,
      'aria-current': () => (view.value === name ? 'page' : null),
    }),
  );
  return h(
    'header',
    {},
    h('h1', {}, logo(), 'ringsim'),
    h('nav', { 'aria-label': 'Views' }, tabs),
    live(h('p', { class: 'activity' }), () => doing.value && `${doing.value}…`),
    button('Run again', resumeJobs, { hidden: () => !anyStopped.value }),
    button([icon('stop'), 'Stop'], stop, {
      title: 'Stop all that is running (Esc)',
      class: () => (doing.value ? 'stop busy' : 'stop'),
    }),
    button([icon('share'), 'Share'], showShare),
    iconButton('picture', 'Save pictures', showSlides),
    iconButton('theme', 'Light or dark', toggleTheme),
    iconButton('help', 'Keys and licences', showAbout, '?'),
  );
}
