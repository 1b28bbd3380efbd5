// Opens a lecturer's folders as assignments, and removes them again.
import { batch } from '@preact/signals-core';
import type { Folder } from '../../core/protocol';
import { answerFile } from './desk';
import type { Exercise } from './exercise';
import { digest } from './format';
import type { Host } from './host';
import type { Arrival } from './identity';
import type { Place } from './place';
import type { Shelf } from './shelf';
import type { Store } from './store';
import type { Texts } from './texts';

export function createFolders(
  host: Host,
  store: Store,
  shelf: Shelf,
  texts: Texts,
  place: Place,
  { revised, acknowledge }: Exercise,
) {
  // Puts assignments on the shelf, and shows the first as a student will see it.
  async function preview(arrivals: Arrival[]): Promise<void> {
    const { ids, undo } = shelf.shelve(arrivals);
    await shelf.load();
    const desks = ids.flatMap((id) => shelf.assignments.value.filter((desk) => desk.id === id));
    batch(() => {
      // In a copy that was handed out, the answer is a student's, and stays.
      for (const desk of desks.filter((each) => revised(each) && !shelf.isHandedOut(each.id))) {
        texts.setAside(desk, answerFile(desk));
        acknowledge(desk);
      }
      if (desks[0]) place.begin(desks[0]);
    });
    const guessed = arrivals.filter(
      ({ namesake, files }) => namesake && digest(namesake.files) !== digest(files),
    );
    const corrects = guessed.every((arrival) => arrival.corrects);
    const doubtful = guessed.filter((arrival) => arrival.corrects === corrects);
    if (doubtful.length === 0) return;
    const overrule = async () => {
      undo();
      await shelf.load();
      await preview(
        arrivals.map((each) => (doubtful.includes(each) ? { ...each, corrects: !corrects } : each)),
      );
    };
    const names = doubtful.map(({ name }) => name).join(', ');
    host.tell(
      corrects
        ? `Opened as a corrected version: ${names}. Students keep their answers.`
        : `Opened beside another assignment of the same name: ${names}.`,
      'note',
      {
        label: corrects ? 'No, it is another' : 'No, it is a correction',
        run: overrule,
        only: true,
      },
    );
  }

  async function openFolders(folders: (Folder & { course: string })[]): Promise<void> {
    await preview(await shelf.receive(folders));
  }

  // Its answers stay in the store, and are there again when it is opened again.
  async function removeAssignment(id: string): Promise<void> {
    store.editions.set(id, undefined);
    await shelf.load();
    batch(() => {
      const teaching = place.view.value === 'lessons';
      place.settle();
      if (teaching) place.showLessons();
    });
  }

  return { openFolders, removeAssignment };
}
