// This folder is the Race view: two or three kernels on the current machine and problem. This file
// has the core open and run each in a lane, and one Player moves them all. view.ts draws the lanes.
import { computed } from '@preact/signals-core';
import { builtinKernel, catalog } from '../core/catalog';
import { CoreError } from '../core/core';
import type { Recording } from '../core/frame';
import { Job, orError } from '../core/job';
import {
  readReport,
  type Conclusion,
  timingOnly,
  type Report,
  type RunReply,
  type RunRequest,
} from '../core/protocol';
import { Player } from '../time/player';
import { percent } from '../ui/words';
import { isKernelFile } from '../work/files';
import type { Setup } from '../work/setup';
import { requestFor } from '../work/request';
import { files, problemOf, setup, view } from '../work/work';

// Those chosen; or else the usual ones for the problem, with the current kernel among them.
export const rivals = computed(() => {
  const { kernel, race } = setup.value;
  if (race.length >= 2) return race;
  const problem = problemOf(kernel);
  if (!problem) return catalog.rivals;
  const builtin = catalog.kernels.filter(({ example }) => !example).map(({ name }) => name);
  const own = [...files.value.keys()].filter(isKernelFile);
  const fitting = [catalog.rivals, builtin, own].map((names) =>
    names.filter((name) => problemOf(name) === problem),
  );
  const usual = fitting.find((names) => names.length > 0)?.slice(0, 3) ?? [];
  return usual.includes(kernel) || builtinKernel(kernel)?.example
    ? usual
    : [...usual.slice(0, 2), kernel];
});

export const rivalRequests = (changes: Partial<Setup> = {}): RunRequest[] =>
  rivals.value.map((kernel) => requestFor({ ...setup.value, ...changes, kernel }));

interface Entrant {
  report: Report | CoreError;
  recording: Recording | CoreError;
  method: string; // what it does about padding, and its own notes
}

function methodOf(reply: RunReply): string {
  const { padding, tuned, notes = [] } = readReport(reply);
  const padded = `padded to ${reply.padded}, ${percent(padding)} of its arithmetic`;
  return [tuned?.join(' ') ?? reply.tuned, reply.padded && padded, ...notes]
    .filter(Boolean)
    .join('; ');
}

export const race = new Job<RunRequest[], Conclusion & { entrants: Entrant[] }>(
  'Preparing the race',
  () => (view.value === 'race' ? rivalRequests() : null),
  async (core, requests) => {
    const entrants: Entrant[] = [];
    for (const [lane, request] of requests.entries()) {
      const recording = await orError(core.call('open', { ...request, lane }));
      // A run that is too large for labels would also take long to check.
      const small = !(recording instanceof CoreError) && !recording.unlabelled;
      const reply = await orError(
        core.call('run', { ...(small ? request : timingOnly(request)), lane }),
      );
      if (reply instanceof CoreError) entrants.push({ report: reply, recording, method: '' });
      else entrants.push({ report: readReport(reply), recording, method: methodOf(reply) });
    }
    const lanes = entrants.flatMap(({ report }, lane) => (report instanceof CoreError ? [] : lane));
    return { entrants, ...(await core.call('conclude', { lanes })) };
  },
);

export const entrants = computed(() => race.result.value?.entrants ?? []);

export const reports = computed(() =>
  entrants.value.flatMap(({ report }) => (report instanceof CoreError ? [] : [report])),
);

const lanes = computed(() =>
  entrants.value.map(({ recording }) => (recording instanceof CoreError ? null : recording)),
);
export const racePlayer = new Player(race, lanes);

// Within a thousandth, as in the closing sentence, two kernels are both the fastest.
export const isLevel = (cycles: number, best: number) => cycles - best <= best / 1000;
