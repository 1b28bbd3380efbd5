// What would help most: the current run, timed again with each of the machine's figures improved.
import { shortName } from '../core/catalog';
import { Job } from '../core/job';
import { readReport, timingOnly, type RunRequest, type Trial } from '../core/protocol';
import { heading, panel, sizeOf } from '../ui/controls';
import { h, live, type Child } from '../ui/dom';
import { placeholder } from '../ui/placeholder';
import { capitalised, count, percent, plural } from '../ui/words';
import { request } from '../work/request';
import { setup } from '../work/work';

interface Trials {
  cycles: number; // of the run itself
  trials: Trial[];
}

function row({ change, options, cycles }: Trial, before: number): Child {
  const saved = cycles === null ? 0 : (before - cycles) / (before || 1);
  // A line breaks only between two options.
  const flags = options
    .join(' ')
    .split(/ (?=--)/)
    .map((flag) => [h('span', {}, flag), ' ']);
  return h(
    'tr',
    {},
    h('th', { scope: 'row' }, capitalised(change), h('code', {}, flags)),
    h('td', {}, cycles === null ? 'cannot run' : count(cycles)),
    h(
      'td',
      { style: `--filled:${100 * Math.max(0, saved)}%` },
      cycles === null ? '–' : percent(saved),
    ),
  );
}

function table({ cycles, trials }: Trials): Child {
  const titles = ['What if', 'Cycles', 'Saved'];
  return h(
    'table',
    {},
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        titles.map((title) => h('th', { scope: 'col' }, title)),
      ),
    ),
    h(
      'tbody',
      {},
      trials.map((trial) => row(trial, cycles)),
    ),
  );
}

export function whatIfPanel(): HTMLElement {
  const list = h('div', { class: 'scroll', tabindex: 0 });
  const size = sizeOf(list);
  const job = new Job<RunRequest, Trials>(
    'Timing better machines',
    () => (size.value.width > 0 ? timingOnly(request.value) : null),
    async (core, input) => ({
      cycles: readReport(await core.call('run', input)).cycles,
      trials: await core.call('whatIf', input),
    }),
  );
  const subject = () =>
    job.result.value &&
    `${shortName(setup.value.kernel)} takes ${plural(job.result.value.cycles, 'cycle')}`;
  return panel(
    'what-if',
    'What if',
    heading('What would help most', live(h('span', { class: 'aside' }), subject)),
    live(list, () =>
      job.result.value ? table(job.result.value) : placeholder(job.progress.value),
    ),
  );
}
