// The current run on its ring, with the picture of C and a key to the colours.
import { computed, signal } from '@preact/signals-core';
import { spanAt } from '../time/pace';
import { frame, playback, player, recording } from '../time/playback';
import { phaseStyle } from '../time/scrubber';
import { counter, legend, panel, segments } from '../ui/controls';
import { h, live } from '../ui/dom';
import { placeholder } from '../ui/placeholder';
import { capitalised, count } from '../ui/words';
import { view } from '../work/work';
import { drawing } from './drawing';
import { narration } from './narration';
import { resultPicture } from './result';

const roles: Record<string, [string, string, string]> = {
  matmul: ['piece of A', 'piece of B', 'sum for C'],
  matvec: ['matrix A', 'vector B', 'sum for C'],
  pairs: ['items x, in A', 'items z, in B', 'sums, in C'],
  nbody: ['bodies, in A', '', 'forces, in C'],
};

function caption() {
  if (!recording.value || !frame.value) return null;
  const phase = spanAt(recording.value.phases, player.wholeCycle.value)?.phase;
  return [
    phase &&
      player.wholeCycle.value > 0 &&
      h('span', { class: `badge ${phaseStyle(recording.value, phase)}` }, phase),
    player.atBreakpoint.value && h('span', { class: 'badge breakpoint' }, 'breakpoint'),
    h(
      'span',
      {},
      narration(recording.value, frame.value, player.wholeCycle.value, player.playing.value),
    ),
  ];
}

function result() {
  const picture = frame.value?.result;
  if (!picture) return null;
  const key = legend([
    ['home', 'terms at home'],
    ['formed', 'still on their way'],
  ]);
  return [h('h3', {}, 'Result C'), resultPicture(picture), key];
}

function counters() {
  const { instructions, words } = frame.value ?? {};
  return (
    words !== undefined &&
    instructions !== undefined && [
      counter('Instructions', count(instructions)),
      counter('Words sent', count(words)),
    ]
  );
}

function key(detail: string | undefined) {
  const run = recording.value;
  const names = roles[run?.problem ?? ''];
  if (!run || !names) return null;
  if (run.unlabelled) return h('p', {}, `Shown without labels. ${capitalised(run.unlabelled)}.`);
  const entries = names.map((name, i): [string, string] => ['abc'.charAt(i), name]);
  const blocks = run.block > 1 && `Indices count blocks of ${run.block}.`;
  // Only the Ring view has the panel of the chosen node.
  const click = view.value === 'ring' && detail !== 'tiles' && 'Click a node to see inside it. ';
  const notes: Record<string, string> = {
    pieces: 'An outlined piece is in use; * is every index.',
    summaries: '* is every index, and … is some.',
    tiles: 'A stripe is an array. Its shade shows which column a node has, or how full C is.',
  };
  return [
    h('h3', {}, 'On the nodes'),
    legend(entries.filter(([, name]) => name)),
    h('p', {}, notes[detail ?? ''], ' ', click, blocks),
  ];
}

export function stagePanel(): HTMLElement {
  const asGrid = signal(true);
  const shape = segments<boolean>(
    'Arrangement',
    [
      [false, 'Ring'],
      [true, 'Grid'],
    ],
    () => asGrid.value,
    (value) => (asGrid.value = value),
  );
  const ring = drawing(player, 0, { asGrid: () => asGrid.value, choosing: true });
  const plain = computed(() => !recording.value?.problem);
  return panel(
    'stage',
    'The ring',
    h(
      'div',
      { class: 'heading' },
      live(
        h('p', { class: 'caption', 'aria-live': () => (player.playing.value ? 'off' : 'polite') }),
        caption,
      ),
      h('div', { hidden: () => !recording.value?.grid }, shape),
    ),
    h(
      'div',
      { class: 'scene' },
      h(
        'div',
        { class: 'side', hidden: () => plain.value },
        live(h('div'), result),
        live(h('div', { class: 'counters' }), counters),
        live(h('div', { class: 'key' }), () => key(ring.detail.value)),
      ),
      ring.element,
    ),
    live(h('div', { class: 'cover' }), () => placeholder(playback.progress.value)),
  );
}
