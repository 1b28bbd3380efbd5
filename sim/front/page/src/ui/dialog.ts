// A modal dialog, which Escape closes.
import { heading, iconButton } from './controls';
import { h, type Child } from './dom';

export function showDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-label': title, onclose: () => dialog.remove() },
    heading(
      title,
      iconButton('wrong', 'Close', () => dialog.close()),
    ),
    h('div', { class: 'content' }, content),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export const preformatted = (text: string) => h('pre', { tabindex: 0 }, text);
