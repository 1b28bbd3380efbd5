// The fields for the options of a run, and for its kernel's own parameters and options.
import { computed, effect, signal, untracked } from '@preact/signals-core';
import type { OptionRow, Report } from '../core/protocol';
import { judgement } from '../core/run';
import { rivals } from '../race/race';
import { applies } from '../work/request';
import { setOption, setParameter, setup, view } from '../work/work';
import { field, select, textInput } from './controls';
import { fill, h } from './dom';
import { shownReports } from './navigation';

// These outlast a change, so that the fields do not come and go.
const reports = signal<Report[]>([]);
effect(() => {
  if (shownReports.value.length > 0) reports.value = shownReports.value;
});

const option = (name: string) => () => setup.value.options[name] ?? '';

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

export function optionField(row: OptionRow): HTMLElement {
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

export function parameterFields(): HTMLElement {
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

export function kernelOptionFields(): HTMLElement {
  return fieldsFor(
    () => Object.keys(offered.value),
    (name) => {
      const choices = () =>
        ['', ...(offered.value[name] ?? [])].map((value) => ({ value, label: value || 'default' }));
      return select(choices, parameter(name), (value) => setParameter(name, value));
    },
  );
}
