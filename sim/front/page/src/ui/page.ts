// This folder has the frame of the page, and the controls that all views share. This file puts the
// page together. Every panel exists once, and a layout says which of them show.
import { computed, effect } from '@preact/signals-core';
import { activity } from '../core/job';
import { sourcePanel } from '../editor/source';
import { verdictPanel } from '../editor/verdict';
import { lessonPanel } from '../lessons/view';
import { basesPanel } from '../machine/bases';
import { costsPanel, machineFilePanel, scalingPanel } from '../machine/view';
import { whatIfPanel } from '../machine/what-if';
import { networkPanel } from '../network/view';
import { racePanels } from '../race/view';
import { stagePanel } from '../ring/stage';
import { inspectorPanel } from '../time/inspector';
import { keepMoment } from '../time/moment';
import { pipelinePanel } from '../time/pipeline';
import { runTransport } from '../time/transport';
import { view, work } from '../work/work';
import { banners } from './banners';
import { pending } from './busy';
import { h } from './dom';
import { footer } from './footer';
import { header } from './header';
import { listenForKeys } from './keys';
import { shownPlayer } from './navigation';
import { noticeArea } from './notices';
import { setupBar } from './setup-bar';
import { shownTheme } from './theme';
import { welcome } from './welcome';
import { offerWholeTexts } from './whole-text';

// styles/layouts.css places them. The order here is that of the Tab key.
const layouts = {
  welcome: ['welcome', 'stage', 'transport', 'source'],
  ring: ['stage', 'transport', 'source', 'pipeline', 'inspector'],
  editor: ['source', 'verdict', 'stage', 'transport'],
  race: ['race'],
  machine: ['machineFile', 'whatIf', 'costs', 'bases', 'scaling'],
  network: ['network', 'transport'],
  example: ['lesson', 'stage', 'source', 'transport'],
  'kernel-exercise': ['lesson', 'source', 'verdict', 'stage', 'transport'],
  'machine-exercise': ['lesson', 'machineFile', 'verdict', 'whatIf'],
} as const;

const layout = computed((): keyof typeof layouts => {
  if (work.place.welcome.value && view.value === 'ring') return 'welcome';
  if (view.value !== 'lessons') return view.value;
  const desk = work.exercise.current.value;
  return desk ? `${desk.lesson.answer}-exercise` : 'example';
});

// What is on show is about to change. A run that plays is there to be watched, and does not count.
const busy = computed(
  () => activity.value !== undefined || (pending.value > 0 && !shownPlayer.value.playing.value),
);

export function showPage(): void {
  const panels = {
    welcome: welcome(),
    lesson: lessonPanel(),
    stage: stagePanel(),
    source: sourcePanel(),
    machineFile: machineFilePanel(),
    verdict: verdictPanel(),
    pipeline: pipelinePanel(),
    inspector: inspectorPanel(),
    transport: runTransport(),
    race: racePanels(),
    network: networkPanel(),
    whatIf: whatIfPanel(),
    costs: costsPanel(),
    bases: basesPanel(),
    scaling: scalingPanel(),
  };
  const main = h('main', { 'data-layout': () => layout.value, 'aria-busy': () => busy.value });
  effect(() => {
    const wanted: Element[] = layouts[layout.value].map((name) => panels[name]);
    // The first stays in place if it can, since the lesson's buttons have the focus.
    const [first] = wanted;
    if (main.firstElementChild !== first) main.replaceChildren(...wanted.slice(0, 1));
    while (main.children[1]) main.children[1].remove();
    main.append(...wanted.slice(1));
  });
  effect(() => {
    document.documentElement.dataset.theme = shownTheme.value;
  });
  document
    .getElementById('loading')
    ?.replaceWith(header(), setupBar(), ...banners(), main, footer(), noticeArea);
  listenForKeys();
  offerWholeTexts();
  keepMoment();
}
