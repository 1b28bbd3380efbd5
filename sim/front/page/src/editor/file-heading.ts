// The heading of an editor: the file's name, and what can be done with the file.
import { shortName } from '../core/catalog';
import { button, heading } from '../ui/controls';
import { h, live, type Child } from '../ui/dom';
import { open, save } from '../work/file-actions';
import { isFile } from '../work/files';
import type { Part } from '../work/files';
import { discard, files, nameOf, work } from '../work/work';

export function fileHeading(part: () => Part, tabs?: Child): HTMLElement {
  const name = () => nameOf(part());
  const remove = button(null, () => discard(part()), { hidden: () => !files.value.has(name()) });
  return heading(
    live(h('span', { class: 'file-name' }), () => shortName(name()) || 'no problem'),
    live(h('span', { class: 'aside' }), () => name() && !isFile(name()) && 'edits make a copy'),
    h(
      'div',
      { class: 'file-tools' },
      tabs,
      live(remove, () => (work.place.desk.value.given.has(name()) ? 'Start again' : 'Delete')),
      button('New', work.edits.createProblem, {
        'aria-label': 'New problem',
        hidden: () => part() !== 'problem',
      }),
      button('Open', () => open(part()), { 'aria-label': () => `Open a ${part()}` }),
      button('Save', () => save(part()), {
        'aria-label': () => `Save the ${part()}`,
        disabled: () => !name(),
      }),
    ),
  );
}
