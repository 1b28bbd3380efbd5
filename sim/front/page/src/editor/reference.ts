// The languages of kernels and of problems as the manual has them, and the library's files.
import { catalog } from '../core/catalog';
import { embedded } from '../embedded';
import { preformatted, showDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { markdown } from '../ui/markdown';

export function showReference(part: keyof typeof embedded.manual): void {
  showDialog(
    `The ${part} language`,
    h('article', { class: 'prose' }, markdown(embedded.manual[part])),
    (part === 'kernel' ? catalog.libraries : catalog.problems).map(({ name, text }) =>
      h('details', {}, h('summary', {}, name), preformatted(text)),
    ),
  );
}
