// The kernel language as docs/language.md has it, and the library's files.
import { catalog } from '../core/catalog';
import { preformatted, showDialog } from '../ui/dialog';
import { h, template } from '../ui/dom';

export function showReference(): void {
  showDialog(
    'The kernel language',
    h('article', { class: 'prose' }, template('language')),
    catalog.libraries.map(({ name, text }) =>
      h('details', {}, h('summary', {}, name), preformatted(text)),
    ),
  );
}
