// The current run, open for stepping.
import { computed, effect, signal } from '@preact/signals-core';
import type { Recording } from '../core/frame';
import { Job } from '../core/job';
import type { Proof, RunRequest } from '../core/protocol';
import { request } from '../work/request';
import { setup } from '../work/work';
import { Player } from './player';

export const playback = new Job<RunRequest, Recording>(
  'Preparing the ring',
  () => request.value,
  (core, input) => core.call('open', { ...input, lane: 0 }),
);

export const recording = playback.result;

const lanes = computed(() => (recording.value ? [recording.value] : []));
export const player = new Player(playback, lanes, () => setup.value.breakpoints);
export const frame = computed(() => player.frames.value[0]);

// The instruction that the proof blames, once the user has asked to see it.
const birth = signal<Proof['birth']>(undefined);
effect(() => {
  if (!recording.value) birth.value = undefined;
});

export const atBirth = computed(
  () =>
    birth.value !== undefined &&
    frame.value?.instructions === birth.value.instruction + 1 &&
    frame.value.node === birth.value.node,
);

export function showBirth(given: NonNullable<Proof['birth']>): void {
  birth.value = given;
  player.showInstruction(given.instruction + 1, given.node);
}
