// Starts the page.
import { loadCatalog } from './core/catalog';
import { compileCore } from './core/core';
import { loadLessons } from './lessons/lessons';
import { busyWith } from './ui/busy';
import { openFragment } from './work/link';
import { keepWork } from './work/saved';

async function start(): Promise<void> {
  await compileCore();
  await loadCatalog();
  await loadLessons();
  keepWork();
  await openFragment();
  addEventListener('hashchange', () => busyWith(openFragment()));
  // Loaded only now, since its jobs start at once and need the core and the saved work.
  const { showPage } = await import('./ui/page');
  showPage();
}

start().catch((error: unknown) => {
  const needs = 'Chrome 111, Firefox 114, Safari 16.4 or later';
  document.body.textContent = `The simulator cannot start (${String(error)}). It needs ${needs}.`;
});
