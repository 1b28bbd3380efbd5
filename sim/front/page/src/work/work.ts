// This folder holds what the user has chosen and typed. model/ has the rules for that, and knows no
// browser. This file joins it to the browser's storage and to the core, and names the signals that
// the views read. The other files open and save files and links, and make the core's request.
import { catalog } from '../core/catalog';
import { Core } from '../core/core';
import { orError } from '../core/job';
import type { Folder } from '../core/protocol';
import { embedded } from '../embedded';
import { busyWith } from '../ui/busy';
import { notify } from '../ui/notices';
import { createWork } from './model/model';

const reader = new Core();

async function read(folder: Folder) {
  const assignment = await orError(reader.call('assignment', folder));
  if (!reader.busy) reader.stop();
  return assignment;
}

export const work = createWork({
  backing: {
    keys: () => Object.keys(localStorage),
    get: (key) => localStorage.getItem(key),
    set: (key, value) => localStorage.setItem(key, value),
    remove: (key) => localStorage.removeItem(key),
  },
  catalog,
  lessons: embedded.lessons,
  assignments: embedded.assignments,
  read,
  tell: notify,
});

export const {
  view,
  setup,
  moment,
  wantedMoment,
  stride,
  showValues,
  typedFiles: files,
} = work.place;
export const { textOf, problemOf, filesNamedBy } = work.place.sources;
export const { nameOf, change, setOption, setParameter, choose, edit, discard } = work.edits;

export async function startWork(): Promise<void> {
  await work.start();
  addEventListener('storage', () => busyWith(work.refresh()));
  addEventListener('focus', work.place.remember);
  // A page that comes back from the browser's history has missed what happened meanwhile.
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted) busyWith(work.refresh());
  });
  addEventListener('beforeunload', (event) => {
    if (work.store.atRisk.value) event.preventDefault();
  });
}
