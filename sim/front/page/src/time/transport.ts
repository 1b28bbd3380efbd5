// The controls of time, and the counters.
import { button, counter, iconButton, select } from '../ui/controls';
import { h, live, type Child } from '../ui/dom';
import { icon } from '../ui/icons';
import { count } from '../ui/words';
import { setup } from '../work/work';
import { frame, player, recording } from './playback';
import type { Player, Unit } from './player';
import { scrubber } from './scrubber';

export const speeds = [0.25, 0.5, 1, 2, 4, 16];
const keys = { cycle: ', and .', instruction: '← and →', shift: 'Shift+← and Shift+→' };

function stepper(player: Player, unit: Unit): HTMLElement {
  return h(
    'div',
    { class: 'stepper', title: `Keys: ${keys[unit]}` },
    iconButton('back', `Previous ${unit}`, () => player.step(unit, -1)),
    h('span', {}, unit),
    iconButton('forward', `Next ${unit}`, () => player.step(unit, 1)),
  );
}

export function transport(
  player: Player,
  units: Unit[],
  nameOf: (lane: number) => string,
  counters: () => Child,
  ...more: Child[]
) {
  const play = button(null, () => player.toggle(), { class: 'primary play', title: 'Space' });
  live(play, () => (player.playing.value ? [icon('pause'), 'Pause'] : [icon('play'), 'Play']));
  const speed = select(
    () => speeds.map((factor) => ({ value: String(factor), label: `${factor}×` })),
    () => String(player.speed.value),
    (value) => (player.speed.value = Number(value)),
  );
  speed.ariaLabel = speed.title = 'Speed';
  const allCounters = live(h('div', { class: 'counters' }), () => [
    counter('Cycle', count(player.wholeCycle.value), count(player.length.value)),
    counters(),
  ]);
  return h(
    'fieldset',
    { class: 'panel transport', 'aria-label': 'Time', disabled: () => player.length.value === 0 },
    h(
      'div',
      { class: 'controls' },
      iconButton('start', 'To the start', () => player.seek(0), 'Home'),
      play,
      iconButton('end', 'To the end', () => player.seek(Infinity), 'End'),
      speed,
      units.map((unit) => stepper(player, unit)),
      more,
      allCounters,
    ),
    scrubber(player, nameOf),
  );
}

export function runTransport(): HTMLElement {
  const counters = () =>
    counter('Shifts', count(frame.value?.shifts ?? 0), count(recording.value?.shifts.length ?? 0));
  const toBreakpoint = h(
    'div',
    { hidden: () => setup.value.breakpoints.length === 0 },
    iconButton('breakpoint', 'Run to the next breakpoint', () => player.runToBreakpoint(), 'C'),
  );
  return transport(
    player,
    ['cycle', 'instruction', 'shift'],
    () => 'phases',
    counters,
    toBreakpoint,
  );
}
