// The shift that the Network view shows, with its steps over the machine's links.
import { computed, effect, signal } from '@preact/signals-core';
import type { Message } from '../core/frame';
import { Job } from '../core/job';
import type { Calls, Links } from '../core/protocol';
import { frame, playback } from '../time/playback';
import { busyWith } from '../ui/busy';
import { machineRequestIn } from '../work/request';
import { stride } from '../work/work';

export interface Trace extends Links {
  shift?: Message & { number: number }; // of the run; none for a typed stride
}

export const ofRun = signal(false); // it shows the run's latest shift, and not a typed stride

export const links = new Job<Parameters<Calls['links']>[0], Links>(
  'Tracing the links',
  () => {
    const machine = machineRequestIn('network');
    return machine && { ...machine, stride: stride.value };
  },
  (core, input) => core.call('links', input),
);

// A job would leave the view blank between two shifts. So the run's own worker traces them, and
// each stays on show until the next is there.
const latest = signal<Trace | null>(null);
const unanswered = signal(0);
const wanted = computed(() => {
  const [machine, now] = [machineRequestIn('network'), frame.value];
  return machine && ofRun.value && now?.message
    ? JSON.stringify({ machine, shift: { ...now.message, number: now.shifts } })
    : null;
});
effect(() => {
  const key = wanted.value;
  if (!key) {
    latest.value = null;
    return;
  }
  const { machine, shift } = JSON.parse(key) as {
    machine: Parameters<Calls['machine']>[0];
    shift: NonNullable<Trace['shift']>;
  };
  unanswered.value = unanswered.peek() + 1;
  const asked = playback.core
    .call('links', { ...machine, stride: 0, senders: shift.senders })
    .then((found) => wanted.peek() && (latest.value = { ...found, shift }))
    // The run makes way for another, or the machine is too large, which the job says too.
    .catch(() => null);
  busyWith(asked.finally(() => --unanswered.value));
});

export const tracing = computed(
  () => unanswered.value > 0 || links.progress.value.state === 'running',
);

export const trace = computed((): Trace | undefined => {
  const typed = links.result.value;
  if (!ofRun.value || !typed) return typed;
  return latest.value ?? { ...typed, steps: [] };
});
