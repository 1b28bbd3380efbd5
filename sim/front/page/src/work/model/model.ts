// The user's work: their files, where they are, and what they have solved.
//
// Files lie on desks. There is a desk for the user's own files, one for each lesson or assignment,
// and one for each link that was opened. A run sees the files of one desk only, so equal names on
// two desks never meet. The parts of this folder keep three rules:
//
// - Text that the user typed is replaced only by the user. Whatever else needs its name moves it to
//   a name with a number (texts.ts, store.ts).
// - A tick belongs to one answer and one version of the goals (exercise.ts).
// - A link never changes another desk (links.ts).
//
// Nothing here touches the DOM. All that it needs of a browser comes through a `Host`, so that
// tests/browser/work-model.spec.ts can run several tabs without one.
import { createEdits } from './edits';
import { createExercise } from './exercise';
import { createFolders } from './folders';
import type { Host } from './host';
import { createLinks } from './links';
import { migrate } from './migration';
import { createPlace } from './place';
import { createShelf } from './shelf';
import { createStore } from './store';
import { createTexts } from './texts';

export function createWork(host: Host) {
  const store = createStore(host);
  const shelf = createShelf(host, store);
  const texts = createTexts(host, store);
  const place = createPlace(host, store, shelf, texts);
  const exercise = createExercise(host, store, shelf, texts, place);
  return {
    store,
    shelf,
    place,
    exercise,
    edits: createEdits(host, texts, place, exercise),
    folders: createFolders(host, store, shelf, texts, place, exercise),
    links: createLinks(host, store, shelf, texts, place),

    async start(): Promise<void> {
      store.refresh();
      await migrate(host, store, shelf, texts, exercise);
      place.restore();
    },

    // Takes in what another tab has stored.
    async refresh(): Promise<void> {
      store.refresh();
      await shelf.load();
      place.settle();
    },
  };
}

export type Work = ReturnType<typeof createWork>;
