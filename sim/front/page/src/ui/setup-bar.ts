// The bar in which the run is chosen: kernel, machine, sizes and the kernel's own parameters.
import { computed, effect, signal, untracked } from '@preact/signals-core';
import { catalog } from '../core/catalog';
import type { OptionRow, Report } from '../core/protocol';
import { judgement } from '../core/run';
import { reports as raceReports, rivals } from '../race/race';
import { showInputs } from '../ring/inputs';
import { examples } from '../work/examples';
import {
  applies,
  choose,
  earlierSetup,
  replaceSetup,
  returnToEarlier,
  setOption,
  setParameter,
  setup,
  tellOfEarlier,
  view,
} from '../work/work';
import { button, field, select, textInput } from './controls';
import { fill, h } from './dom';
import { kernelChoices, machineChoices } from './file-choices';

// The reports of the runs on show. They outlast a change, so that the fields do not come and go.
const reports = signal<Report[]>([]);

const option = (name: string) => () => setup.value.options[name] ?? '';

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

// What the run took for an option that is left open.
function inForce({ name, preset }: OptionRow): string {
  const [report] = reports.value;
  const sizes = Object.values(report?.problem?.sizes ?? {});
  const size = (new Set(sizes).size === 1 ? sizes.slice(0, 1) : sizes).join('x');
  const known: Record<string, unknown> = { ...report?.machine, ...report?.problem, size };
  const value = known[name];
  return typeof value === 'number' || typeof value === 'string'
    ? String(value)
    : report
      ? preset
      : '';
}

function choiceField({ name, preset, words }: OptionRow): HTMLElement {
  const choices = [
    { value: '', label: preset || 'none' },
    ...words.filter((word) => word !== preset).map((value) => ({ value, label: value })),
  ];
  const chosen = () => (option(name)() === preset ? '' : option(name)());
  return select(
    () => choices,
    chosen,
    (value) => setOption(name, value),
  );
}

function flagField({ name, label }: OptionRow): HTMLElement {
  const box: HTMLInputElement = h('input', {
    type: 'checkbox',
    onchange: () => setOption(name, box.checked ? 'true' : ''),
  });
  effect(() => {
    box.checked = option(name)() !== '';
  });
  return h('label', { class: 'flag' }, box, label);
}

function optionField(row: OptionRow): HTMLElement {
  const { name, label, words, flag, help } = row;
  const typed = () =>
    textInput(
      option(name),
      () => inForce(row),
      (text) => setOption(name, text),
    );
  const element = flag
    ? flagField(row)
    : field(label, words.length > 0 ? choiceField(row) : typed());
  element.title = help;
  effect(() => {
    const kernel = view.value === 'race' ? rivals.value[0] : setup.value.kernel;
    element.hidden = !applies(row, kernel ?? '', setup.value.inputs);
  });
  return element;
}

// The numbers that a sweep can vary stand in the bar, and all else under More.
const inBar = ({ swept, flag, words }: OptionRow) => swept && !flag && words.length === 0;

// A field for each name. It is made once, so that it keeps the focus while others come and go.
function fieldsFor(names: () => string[], make: (name: string) => HTMLElement): HTMLElement {
  const element = h('div', { class: 'parameters' });
  const fields = new Map<string, HTMLElement>();
  const key = computed(() => JSON.stringify(names()));
  effect(() => {
    const wanted = JSON.parse(key.value) as string[];
    for (const name of wanted)
      if (!fields.has(name))
        fields.set(
          name,
          untracked(() => field(name, make(name))),
        );
    fill(
      element,
      wanted.map((name) => fields.get(name)),
    );
  });
  return element;
}

// What the kernels on show have, all together.
const declared = computed(() =>
  Object.fromEntries(reports.value.flatMap((report) => Object.entries(report.parameters))),
);
const offered = computed(() =>
  Object.fromEntries(reports.value.flatMap((report) => Object.entries(report.options))),
);
const parameter = (name: string) => () => setup.value.parameters[name] ?? '';

function parameterFields(): HTMLElement {
  // After an error also those that were set, since one may be its cause.
  const names = () => {
    const set = judgement.progress.value.error ? setup.value.parameters : {};
    return Object.keys({ ...declared.value, ...set }).filter((name) => !(name in offered.value));
  };
  return fieldsFor(names, (name) =>
    textInput(
      parameter(name),
      () => String(declared.value[name] ?? ''),
      (text) => setParameter(name, text),
    ),
  );
}

function kernelOptionFields(): HTMLElement {
  return fieldsFor(
    () => Object.keys(offered.value),
    (name) => {
      const choices = () =>
        ['', ...(offered.value[name] ?? [])].map((value) => ({ value, label: value || 'default' }));
      return select(choices, parameter(name), (value) => setParameter(name, value));
    },
  );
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
      catalog.options.filter((row) => !inBar(row)).map(optionField),
      kernelOptionFields(),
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
    catalog.options.filter(inBar).map(optionField),
    button('Your own numbers', showInputs, {
      class: 'hint',
      hidden: () => Object.keys(setup.value.inputs).length === 0,
    }),
    parameterFields(),
    more,
  );
}
