// This folder draws a run on its ring. The core gives a Frame, which says what each node holds.
// arrangement.ts chooses as much detail as fits, placing.ts lays the nodes out, and drawing.ts
// draws them with any shift that is under way. This file is the panel round that, with the result
// and the key.
import { computed, signal } from '@preact/signals-core';
import { spanAt } from '../time/pace';
import { atBirth, frame, playback, player, recording } from '../time/playback';
import { phaseStyle, phaseText } from '../time/scrubber';
import { counter, legend, panel, segments } from '../ui/controls';
import { h, live } from '../ui/dom';
import { generalKernelOffer } from '../ui/general-kernel';
import { placeholder } from '../ui/placeholder';
import { capitalised, count } from '../ui/words';
import { showValues, view } from '../work/work';
import { gridOf } from './arrangement';
import { drawing } from './drawing';
import { matrices } from './matrices';
import { mistakeText, narration } from './narration';
import { resultPictures } from './result';

function caption() {
  if (!recording.value || !frame.value) return null;
  const phase = spanAt(recording.value.phases, player.wholeCycle.value)?.phase;
  return [
    phase &&
      player.wholeCycle.value > 0 &&
      h('span', { class: `badge ${phaseStyle(recording.value, phase)}` }, phaseText(phase)),
    atBirth.value && h('span', { class: 'badge wrong' }, 'the mistake'),
    player.atBreakpoint.value && h('span', { class: 'badge breakpoint' }, 'breakpoint'),
    h(
      'span',
      {},
      atBirth.value
        ? mistakeText(frame.value)
        : narration(recording.value, frame.value, player.wholeCycle.value, player.playing.value),
    ),
  ];
}

function result() {
  if (!recording.value || !frame.value) return null;
  const key = frame.value.result
    ? legend([
        ['home', 'terms at home'],
        ['formed', 'still on their way'],
      ])
    : h('p', {}, 'The values that lie in its place now.');
  const pictures = resultPictures(recording.value, frame.value);
  return [
    pictures.map(({ name, picture }) => [h('h3', {}, `Result ${name}`), picture]),
    pictures.length > 0 && key,
  ];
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
  if (!run || run.arrays.length === 0) return null;
  if (run.unlabelled) return h('p', {}, `Shown without labels. ${capitalised(run.unlabelled)}.`);
  const output = frame.value?.result ? 'sum for' : 'result';
  const entries = run.arrays.map(({ kind, name }): [string, string] => [
    kind,
    kind === 'c' ? `${output} ${name}` : `piece of ${name}`,
  ]);
  const blocks = run.block > 1 && `Indices count blocks of ${run.block}.`;
  // Only the Ring view has the panel of the chosen node.
  const click = view.value === 'ring' && detail !== 'tiles' && 'Click a node to see inside it. ';
  const notes: Record<string, string> = {
    pieces: 'An outlined piece is in use; * is every index.',
    summaries: '* is every index, and … is some.',
    tiles:
      'A stripe is an array. Its shade shows which column a node has, or how far a result has come.',
  };
  return [
    h('h3', {}, 'On the nodes'),
    legend(entries),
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
    asGrid,
  );
  const ring = drawing(player, 0, {
    asGrid: () => asGrid.value,
    choosing: true,
    blaming: () => atBirth.value,
  });
  const plain = computed(() => !recording.value?.arrays.length);
  const content = segments<boolean>(
    'Pieces show',
    [
      [false, 'Labels'],
      [true, 'Values'],
    ],
    showValues,
  );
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
      h('div', { hidden: () => !recording.value || !gridOf(recording.value) }, shape),
      h('div', { hidden: () => plain.value }, content),
    ),
    h(
      'div',
      { class: 'scene' },
      h(
        'div',
        { class: 'side', hidden: () => plain.value || showValues.value },
        live(h('div'), result),
        live(h('div', { class: 'counters' }), counters),
        live(h('div', { class: 'key' }), () => key(ring.detail.value)),
      ),
      matrices(() => plain.value || !showValues.value),
      ring.element,
    ),
    live(h('div', { class: 'cover' }), () =>
      placeholder(playback.progress.value, generalKernelOffer(playback.progress.value.error)),
    ),
  );
}
