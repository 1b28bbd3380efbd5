// Holds the user's answer to an exercise against its goals, on every change.
import { CoreError, type Core } from '../core/core';
import { Job, orError } from '../core/job';
import { readReport, type RunRequest } from '../core/protocol';
import { percent } from '../ui/words';
import { isFile } from '../work/files';
import { requestFor, setup, view } from '../work/work';
import type { Bound, Goal, Lesson } from './lessons';
import { lesson, lessonPart } from './progress';

export interface Mark {
  met: boolean;
  found: string; // what the run gave in place of the goal
}

function holds(
  value: unknown,
  { equals, atMost, atLeast, entriesAtMost, eachAtLeast }: Bound,
): boolean {
  if (value === undefined) return false;
  const entries: unknown[] =
    typeof value === 'object' && value !== null ? Object.values(value) : [];
  return (
    (equals === undefined || JSON.stringify(value) === JSON.stringify(equals)) &&
    (atMost === undefined || Number(value) <= atMost) &&
    (atLeast === undefined || Number(value) >= atLeast) &&
    (entriesAtMost === undefined || entries.length <= entriesAtMost) &&
    (eachAtLeast === undefined || entries.every((entry) => Number(entry) >= eachAtLeast))
  );
}

async function source(core: Core, name: string | undefined, request: RunRequest): Promise<unknown> {
  if (name === 'report') return readReport(await core.call('run', request));
  if (name === 'proof') return core.call('prove', request);
  await core.call('open', { ...request, lane: 0 });
  return core.call('registers', { lane: 0 });
}

function describe(path: string, value: unknown): string {
  if (path === 'proof.verdict') return 'the proof fails';
  if (path === 'report.shifts.count') return `it takes ${String(value)}`;
  if (path.startsWith('report.efficiency')) return `it is ${percent(Number(value))}`;
  if (value === undefined) return `there is no ${path.split('.').at(-1) ?? ''}`;
  return `${path.split('.').at(-1) ?? ''} is ${Array.isArray(value) ? value.join(' ') : JSON.stringify(value)}`;
}

async function mark(core: Core, goal: Goal, base: RunRequest): Promise<Mark> {
  const request = { ...base, options: { ...base.options, ...goal.options } };
  const sources = new Map<string | undefined, unknown>();
  for (const [path, bound] of Object.entries(goal.expect)) {
    const [name, ...keys] = path.split('.');
    if (!sources.has(name)) sources.set(name, await orError(source(core, name, request)));
    const whole = sources.get(name);
    if (whole instanceof CoreError) return { met: false, found: 'it does not run' };
    const value = keys.reduce(
      (part, key) => (part as Record<string, unknown> | undefined)?.[key],
      whole,
    );
    if (!holds(value, bound)) return { met: false, found: describe(path, value) };
  }
  return { met: true, found: '' };
}

export const answerPart = ({ exercise }: Lesson) =>
  isFile(exercise.machine) ? 'machine' : 'kernel';

// The answer is the file in the editor. All else is the lesson's, whatever the user has set.
function answer() {
  const current = lesson.value;
  if (!current || view.value !== 'lessons' || lessonPart.value !== 'exercise') return null;
  const part = answerPart(current);
  const name = isFile(setup.value[part]) ? setup.value[part] : current.exercise[part];
  return {
    id: current.id,
    goals: current.goals,
    request: requestFor({ ...current.exercise, [part]: name }),
  };
}

export const check = new Job(
  'Checking the exercise',
  answer,
  async (core, { id, goals, request }) => {
    const marks: Mark[] = [];
    for (const goal of goals) marks.push(await mark(core, goal, request));
    return { id, marks };
  },
);
