// Two or three kernels on the current machine and problem.
import { computed } from '@preact/signals-core';
import { catalog } from '../core/catalog';
import { CoreError } from '../core/core';
import type { Recording } from '../core/frame';
import { Job, orError } from '../core/job';
import { readReport, timingOnly, type Report, type RunRequest } from '../core/protocol';
import { Player } from '../time/player';
import { isFile } from '../work/files';
import { problemOf, requestFor, setup, view } from '../work/work';

const usualOrder = ['systolic', 'hyper-systolic', 'cannon'];

// Those chosen; or else the usual ones for the problem, with the current kernel among them.
export const rivals = computed(() => {
  const { kernel, race } = setup.value;
  if (race.length >= 2) return race;
  const problem = problemOf(kernel);
  const usual = usualOrder
    .map((name) => `${problem ?? 'matmul'}/${name}`)
    .filter((name) => catalog.kernels.some((entry) => entry.name === name));
  return usual.includes(kernel) || (isFile(kernel) && !problem)
    ? usual
    : [...usual.slice(0, 2), kernel];
});

export const rivalRequests = (parameters: Record<string, string>): RunRequest[] =>
  rivals.value.map((kernel) => requestFor({ ...setup.value, kernel, parameters }));

export interface Entrant {
  report: Report | CoreError;
  recording: Recording | CoreError;
}

export const race = new Job<RunRequest[], Entrant[]>(
  'Preparing the race',
  () => (view.value === 'race' ? rivalRequests(setup.value.parameters) : null),
  async (core, requests) => {
    const entrants: Entrant[] = [];
    for (const [lane, request] of requests.entries()) {
      const recording = await orError(core.call('open', { ...request, lane }));
      // A run that is too large for labels would also take long to check.
      const small = !(recording instanceof CoreError) && !recording.unlabelled;
      const report = await orError(
        core.call('run', small ? request : timingOnly(request)).then(readReport),
      );
      entrants.push({ report, recording });
    }
    return entrants;
  },
);

export const entrants = computed(() => {
  const { state, value } = race.progress.value;
  return state === 'done' && value ? value : [];
});

export const reports = computed(() =>
  entrants.value.flatMap(({ report }) => (report instanceof CoreError ? [] : [report])),
);

const lanes = computed(() =>
  entrants.value.map(({ recording }) => (recording instanceof CoreError ? null : recording)),
);
export const racePlayer = new Player(race, lanes);
