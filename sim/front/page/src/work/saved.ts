// Keeps the setup, the view, the moment and the lessons' progress over a reload. files.ts keeps the files.
import { effect, signal } from '@preact/signals-core';
import { lessonId } from '../lessons/lessons';
import { lessonPart, markSolved, readPart, solved } from '../lessons/progress';
import { notify } from '../ui/notices';
import { theme } from '../ui/theme';
import { loadFiles } from './files';
import {
  FormatError,
  readList,
  readMoment,
  readSetup,
  readText,
  readVersioned,
  readView,
} from './format';
import { load, store, storeText } from './storage';
import { earlierSetup, moment, ownSetup, setup, view, wantedMoment } from './work';

export const firstVisit = signal(false);

function restore(json: string): void {
  const saved = readVersioned(json);
  setup.value = readSetup(saved.setup);
  ownSetup.value = saved.own === true;
  earlierSetup.value = saved.earlier ? readSetup(saved.earlier) : null;
  view.value = readView(saved.view);
  wantedMoment.value = moment.value = readMoment(saved.moment);
  theme.value = saved.theme === 'light' || saved.theme === 'dark' ? saved.theme : null;
  lessonId.value = readText(saved.lesson);
  lessonPart.value = readPart(saved.part);
  solved.value = readList(saved.solved, readText);
}

function save(): void {
  store('work', {
    setup: setup.value,
    own: ownSetup.value,
    earlier: earlierSetup.value,
    view: view.value,
    moment: moment.value,
    theme: theme.value,
    lesson: lessonId.value,
    part: lessonPart.value,
    solved: solved.value,
  });
}

// Takes in the lessons that another tab has solved, or the next save here would drop them.
function loadSolved(): void {
  try {
    markSolved(readList(readVersioned(load('work') ?? '').solved, readText));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
}

export function keepWork(): void {
  loadFiles();
  addEventListener('storage', loadFiles);
  const json = load('work');
  firstVisit.value = json === undefined && location.hash === '';
  try {
    if (json !== undefined) restore(json);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    storeText('unread-work', json ?? '');
    notify(`The saved settings cannot be read: ${error.message}. Your files are kept.`, 'error');
  }
  effect(save);
  addEventListener('storage', loadSolved);
  // Tabs share one saved setup. It is that of the tab in use, so a reload there keeps its own.
  addEventListener('focus', save);
}
