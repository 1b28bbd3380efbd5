// The dialog in which a lecturer opens assignments, and saves a page that holds them.
import type { Folder } from '../core/protocol';
import { pageWith } from '../embedded';
import { button } from '../ui/controls';
import { showDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { notify } from '../ui/notices';
import { download, pickFiles, textIn } from '../work/disk';
import { addLessons, assignments, folderOf, removeAssignment, type Lesson } from './lessons';

const manifest = 'lesson.json';

// Each folder with a manifest, at any depth. The core keeps only the files that an assignment needs.
async function foldersIn(picked: File[]): Promise<Folder[]> {
  const placeOf = (file: File) => file.webkitRelativePath.replace(/\/[^/]*$/, '');
  const places = picked.filter(({ name }) => name === manifest).map(placeOf);
  const read = async (place: string) => {
    const files: Folder['files'] = {};
    for (const file of picked.filter((file) => placeOf(file) === place)) {
      const text = await textIn(file);
      if (text !== undefined) files[file.name] = text;
    }
    return { name: place.replace(/.*\//, ''), files };
  };
  return Promise.all(places.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).map(read));
}

export function showAssignments(open: (lesson?: Lesson) => void): void {
  const take = async (picked: File[]) => {
    const folders = await foldersIn(picked);
    dialog.close();
    if (folders.length === 0) notify(`That folder has no ${manifest}.`, 'error');
    const [first] = await addLessons(folders, 'opened');
    if (first) open(first);
  };
  const item = (lesson: Lesson) => {
    const remove = () => {
      removeAssignment(lesson);
      dialog.close();
      open();
    };
    return h(
      'div',
      { class: 'row' },
      h('h3', {}, `${lesson.name}: ${lesson.title}`),
      lesson.origin === 'opened' &&
        button('Remove', remove, { 'aria-label': `Remove ${lesson.name}` }),
    );
  };
  const save = () => download('ringsim-course.html', pageWith(assignments.value.map(folderOf)));
  const dialog = showDialog(
    'Assignments',
    h(
      'p',
      {},
      `An assignment is a folder like a lesson's, with a README.md, a ${manifest} and a file to start from. Open one, or a folder that holds several.`,
    ),
    assignments.value.map(item),
    h(
      'p',
      {},
      'To hand them out, save a copy of this page. The copy holds the assignments that you have opened, without their solutions or your own work.',
    ),
    h(
      'div',
      { class: 'row' },
      button('Open a folder', () => pickFiles({ webkitdirectory: true }, take), {
        class: 'primary',
      }),
      button('Save a copy of the page', save, { disabled: assignments.value.length === 0 }),
    ),
  );
}
