// Short messages over the page. An error stays until it is closed, and so does an Undo.
import { button, iconButton } from './controls';
import { fill, h } from './dom';

interface Action {
  label: string;
  run: () => void;
  only?: true; // there is no other way to it
}

export const noticeArea = h('div', { class: 'notices' });

export function notify(text: string, kind: 'note' | 'error' = 'note', action?: Action): void {
  const notice = h('div', { class: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status' });
  const close = () => notice.remove();
  const act = () => {
    close();
    action?.run();
  };
  fill(
    notice,
    h('span', {}, text),
    action && button(action.label, act),
    iconButton('wrong', 'Close the message', close),
  );
  for (const earlier of noticeArea.querySelectorAll(`.${kind}`)) earlier.remove();
  noticeArea.append(notice);
  if (kind === 'note' && !action?.only) setTimeout(close, action ? 12_000 : 5000);
}

export function copy(text: string, what: string): void {
  Promise.resolve()
    .then(() => navigator.clipboard.writeText(text))
    .then(
      () => notify(`${what} is copied.`),
      () =>
        notify('This browser does not let the page copy. Select the text and copy it.', 'error'),
    );
}
