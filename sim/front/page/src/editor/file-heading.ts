// The heading of an editor: the file's name, and what can be done with the file.
import { shortName } from '../core/catalog';
import { lessonFiles } from '../lessons/lessons';
import { button, heading } from '../ui/controls';
import { h, live } from '../ui/dom';
import { open, save } from '../work/disk';
import { files, isFile } from '../work/files';
import { discard, setup, type Part } from '../work/work';

export function fileHeading(part: Part): HTMLElement {
  const name = () => setup.value[part];
  const remove = button(null, () => discard(part), { hidden: () => !files.value.has(name()) });
  return heading(
    live(h('span', { class: 'file-name' }), () => shortName(name())),
    live(h('span', { class: 'aside' }), () => !isFile(name()) && 'edits make a copy'),
    h(
      'div',
      { class: 'file-tools' },
      live(remove, () => (lessonFiles.has(name()) ? 'Start again' : 'Delete')),
      button('Open', () => open(part), { 'aria-label': `Open a ${part}` }),
      button('Save', () => save(part), { 'aria-label': `Save the ${part}` }),
    ),
  );
}
