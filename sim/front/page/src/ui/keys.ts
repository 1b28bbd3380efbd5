// The keys that work anywhere, unless the control in focus has its own use for them.
import { speeds } from '../time/transport';
import { views } from '../work/setup';
import { showAbout } from './about';
import { show, shownPlayer, stop } from './navigation';

function actionFor({ key, shiftKey }: KeyboardEvent): (() => void) | undefined {
  const player = shownPlayer.value;
  const unit = shiftKey ? 'shift' : 'instruction';
  const faster = (by: number) => () => {
    player.speed.value = speeds[speeds.indexOf(player.speed.value) + by] ?? player.speed.value;
  };
  const actions: Record<string, () => void> = {
    ' ': () => player.toggle(),
    ArrowRight: () => player.step(unit, 1),
    ArrowLeft: () => player.step(unit, -1),
    '.': () => player.step('cycle', 1),
    ',': () => player.step('cycle', -1),
    Home: () => player.seek(0),
    End: () => player.seek(Infinity),
    '+': faster(1),
    '-': faster(-1),
    ']': () => player.chooseNode(player.node.value + 1),
    '[': () => player.chooseNode(player.node.value - 1),
    c: () => player.runToBreakpoint(),
    '?': showAbout,
    ...Object.fromEntries(views.map((name, i) => [String(i + 1), () => show(name)])),
  };
  return actions[key];
}

function isTaken({ key, target }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches('[type=range]')) return /^(Arrow|Home|End)/.test(key);
  // A click leaves the focus on the chosen view or lesson, where Space has nothing more to do.
  if (target.matches('[aria-current], [aria-pressed=true]')) return false;
  return (
    target.closest(
      key === ' ' ? 'input, select, .cm-editor, button, summary' : 'input, select, .cm-editor',
    ) !== null
  );
}

export function listenForKeys(): void {
  addEventListener('keydown', (event) => {
    if (document.querySelector('dialog[open]')) return;
    if (event.key === 'Escape' && !event.defaultPrevented) stop();
    // Some keyboards need Alt or AltGr for the brackets.
    const modified = (event.ctrlKey || event.metaKey || event.altKey) && !'[]'.includes(event.key);
    const action = modified || event.metaKey || isTaken(event) ? undefined : actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
