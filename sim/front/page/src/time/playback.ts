// The current run, open for stepping.
import { computed } from '@preact/signals-core';
import type { Recording } from '../core/frame';
import { Job } from '../core/job';
import type { RunRequest } from '../core/protocol';
import { request, setup } from '../work/work';
import { Player } from './player';

export const playback = new Job<RunRequest, Recording>(
  'Preparing the ring',
  () => request.value,
  (core, input) => core.call('open', { ...input, lane: 0 }),
);

export const recording = computed(() => {
  const { state, value } = playback.progress.value;
  return state === 'done' ? value : undefined;
});

const lanes = computed(() => (recording.value ? [recording.value] : []));
export const player = new Player(playback, lanes, () => setup.value.breakpoints);
export const frame = computed(() => player.frames.value[0]);
