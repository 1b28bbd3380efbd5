// The foot of the page: how the run came out, and the command line that repeats it.
import { computed } from '@preact/signals-core';
import { CoreError } from '../core/core';
import { finding, judgement } from '../core/run';
import { entrants, rivals } from '../race/race';
import { commandLine } from '../work/request';
import { download } from '../work/disk';
import { isFile } from '../work/files';
import { setup, view } from '../work/work';
import { button, iconButton } from './controls';
import { preformatted, showDialog } from './dialog';
import { h, live, type Child } from './dom';
import { icon } from './icons';
import { shownReports } from './navigation';
import { copy } from './notices';
import { percent, plural } from './words';

const racing = () => view.value === 'race';

// The program refuses a whole comparison for one kernel that cannot run, so that one is left out.
const kernels = computed(() => {
  if (!racing()) return [setup.value.kernel];
  const running = rivals.value.filter(
    (_, lane) => !(entrants.value[lane]?.report instanceof CoreError),
  );
  return running.length > 0 ? running : rivals.value;
});

// The program refuses a parameter that none of its kernels has.
const command = computed(() => {
  const known = shownReports.value;
  const declared = ([name]: [string, string]) =>
    known.length === 0 || known.some((report) => name in report.parameters);
  const parameters = Object.fromEntries(Object.entries(setup.value.parameters).filter(declared));
  return commandLine(racing() ? 'compare' : 'run', kernels.value, { ...setup.value, parameters });
});

function status(): Child {
  const { state, value, error } = judgement.progress.value;
  if (error) return h('span', { class: 'wrong' }, icon('wrong'), 'Does not run');
  if (finding.value) return h('span', { class: 'wrong' }, icon('wrong'), 'Wrong result');
  if (!value) return state === 'stopped' ? 'Stopped' : 'Running…';
  const { check, cycles, efficiency, flops } = value.report;
  if (check?.verdict === 'doubtful')
    return h('span', { class: 'doubtful' }, icon('doubtful'), 'Doubtful result');
  const word =
    value.proof?.verdict === 'proven' ? 'Proven' : check?.blind ? 'Checked, but blind' : 'Checked';
  const unchecked =
    state === 'running' ? 'Checking…' : state === 'stopped' ? 'Stopped' : 'Not checked';
  return [
    check ? h('span', { class: 'right' }, icon('right'), word) : h('span', {}, unchecked),
    plural(cycles, 'cycle') + (flops > 0 ? ` · ${percent(efficiency.of_peak)} of peak` : ''),
  ];
}

function showReport(): void {
  const { json = '', text = '' } = judgement.progress.value.value ?? {};
  showDialog(
    'Report',
    preformatted(text),
    h('details', {}, h('summary', {}, 'As JSON'), preformatted(json)),
    button('Save as JSON', () => download('report.json', json), { class: 'primary' }),
  );
}

// Not every view has a place for the error.
function showError(): void {
  showDialog(
    'Why it does not run',
    h('pre', { class: 'wrapped' }, judgement.progress.value.error?.message),
  );
}

export function footer(): HTMLElement {
  const needed = () => [
    ...[...kernels.value, setup.value.machine].filter(isFile),
    ...Object.keys(setup.value.inputs),
  ];
  const failed = () => judgement.progress.value.error !== undefined;
  const reported = () => {
    const { state, value } = judgement.progress.value;
    return state === 'done' || Boolean(value?.report.check);
  };
  return h(
    'footer',
    {},
    live(h('p', { class: 'status', role: 'status', hidden: racing }), status),
    button('Why?', showError, { hidden: () => racing() || !failed() }),
    button('Report', showReport, {
      hidden: () => racing() || (failed() && !reported()),
      disabled: () => !reported(),
    }),
    live(h('span', { class: 'aside' }), () =>
      needed().length > 0 ? 'Save your files, then:' : 'In a terminal:',
    ),
    live(h('code', { class: 'command', tabindex: 0 }), () => command.value),
    iconButton('copy', 'Copy the command', () => copy(command.value, 'The command')),
  );
}
