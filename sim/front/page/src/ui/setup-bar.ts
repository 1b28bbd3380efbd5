// The bar in which the run is chosen: kernel, machine, sizes and the kernel's own parameters.
import { computed, effect, signal, untracked } from '@preact/signals-core';
import type { Report } from '../core/protocol';
import { judgement } from '../core/run';
import { reports as raceReports, rivals } from '../race/race';
import { examples } from '../work/examples';
import type { OptionName } from '../work/setup';
import {
  choose,
  earlierSetup,
  problemOf,
  replaceSetup,
  returnToEarlier,
  setOption,
  setParameter,
  setup,
  tellOfEarlier,
  view,
} from '../work/work';
import { field, select, textInput } from './controls';
import { fill, h } from './dom';
import { kernelChoices, machineChoices } from './file-choices';

// The reports of the runs on show. They outlast a change, so that the fields do not come and go.
const reports = signal<Report[]>([]);

const option = (name: OptionName) => () => setup.value.options[name] ?? '';

function examplePicker(): HTMLElement {
  const choices = () => [
    { value: '', label: 'Examples…' },
    ...examples.map(([label], i) => ({ value: String(i), label })),
    ...(earlierSetup.value ? [{ value: 'earlier', label: 'Back to my work' }] : []),
  ];
  const open = (value: string) => {
    const example = value === '' ? undefined : examples[Number(value)];
    if (value === 'earlier') returnToEarlier();
    else if (example && replaceSetup(example[1])) tellOfEarlier('The example is open.');
    if (view.value === 'lessons') view.value = 'ring';
  };
  return select(
    choices,
    () =>
      examples.some(([, other]) => other === setup.value)
        ? String(examples.findIndex(([, other]) => other === setup.value))
        : '',
    open,
  );
}

function optionField(
  label: string,
  name: OptionName,
  inForce: (report: Report) => string | number | undefined,
) {
  const placeholder = () => String((reports.value[0] && inForce(reports.value[0])) ?? '');
  return field(
    label,
    textInput(option(name), placeholder, (text) => setOption(name, text)),
  );
}

// The first choice is the default.
function choiceField(label: string, name: OptionName, usual: string, others: string[]) {
  const choices = [
    { value: '', label: usual },
    ...others.map((value) => ({ value, label: value })),
  ];
  return field(
    label,
    select(
      () => choices,
      option(name),
      (value) => setOption(name, value),
    ),
  );
}

function flagField(label: string, name: OptionName): HTMLElement {
  const box: HTMLInputElement = h('input', {
    type: 'checkbox',
    onchange: () => setOption(name, box.checked ? 'true' : ''),
  });
  effect(() => {
    box.checked = option(name)() !== '';
  });
  return h('label', { class: 'flag' }, box, label);
}

// These fields show only while the run has operands.
function forOperands(...fields: HTMLElement[]): HTMLElement[] {
  effect(() => {
    const kernel = view.value === 'race' ? rivals.value[0] : setup.value.kernel;
    for (const element of fields) element.hidden = !problemOf(kernel ?? '');
  });
  return fields;
}

function parameterFields(): HTMLElement {
  const element = h('div', { class: 'parameters' });
  const fields = new Map<string, HTMLElement>();
  const declared = computed(() =>
    Object.fromEntries(reports.value.flatMap((report) => Object.entries(report.parameters))),
  );
  // After an error also those that were set, since one may be its cause.
  const names = computed(() => {
    const set = judgement.progress.value.error ? setup.value.parameters : {};
    return JSON.stringify(Object.keys({ ...declared.value, ...set }));
  });
  const make = (name: string) =>
    field(
      name,
      textInput(
        () => setup.value.parameters[name] ?? '',
        () => String(declared.value[name] ?? ''),
        (text) => setParameter(name, text),
      ),
    );
  effect(() => {
    const wanted = JSON.parse(names.value) as string[];
    for (const name of wanted)
      if (!fields.has(name))
        fields.set(
          name,
          untracked(() => make(name)),
        );
    fill(
      element,
      wanted.map((name) => fields.get(name)),
    );
  });
  return element;
}

export function setupBar(): HTMLElement {
  effect(() => {
    const own = judgement.progress.value.value?.report;
    const latest = view.value === 'race' ? raceReports.value : own ? [own] : [];
    if (latest.length > 0) reports.value = latest;
  });
  const more = h(
    'details',
    { class: 'more' },
    h('summary', {}, 'More'),
    h(
      'div',
      {},
      forOperands(
        choiceField('Type', 'type', 'real', ['complex']),
        choiceField('Mapping', 'mapping', 'block-cyclic', ['block', 'cyclic']),
        choiceField('Transpose', 'transpose', 'neither', ['a', 'b']),
        optionField('Seed', 'seed', () => 1),
        flagField('Restore the operands', 'restore'),
      ),
      flagField('Timing only', 'timing-only'),
    ),
  );
  addEventListener(
    'pointerdown',
    ({ target }) => (more.open &&= target instanceof Node && more.contains(target)),
  );
  more.onkeydown = ({ key }) => void (more.open &&= key !== 'Escape');
  return h(
    'section',
    { class: 'setup', 'aria-label': 'The run' },
    field('Example', examplePicker()),
    field(
      'Kernel',
      select(
        kernelChoices,
        () => setup.value.kernel,
        (name) => choose('kernel', name),
      ),
    ),
    field(
      'Machine',
      select(
        machineChoices,
        () => setup.value.machine,
        (name) => choose('machine', name),
      ),
    ),
    optionField('Nodes', 'nodes', ({ machine }) => machine.nodes),
    forOperands(
      optionField('Size', 'size', ({ problem }) => problem?.m),
      optionField('Block', 'block', ({ problem }) => problem?.block),
    ),
    parameterFields(),
    more,
  );
}
