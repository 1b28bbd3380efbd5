// The hyper-systolic product's bases on the current machine: the regular one, and the searched one.
import { batch, signal } from '@preact/signals-core';
import { Job } from '../core/job';
import type { Bases, MachineRequest } from '../core/protocol';
import { button, heading, panel, segments } from '../ui/controls';
import { h, live, type Child } from '../ui/dom';
import { placeholder } from '../ui/placeholder';
import { signed } from '../ui/words';
import { machineRequestIn } from '../work/request';
import { change, choose, view } from '../work/work';
import { basePicture } from './base-picture';

const bases = new Job<MachineRequest, Bases>(
  'Searching for bases',
  () => machineRequestIn('machine'),
  (core, input) => core.call('bases', input),
);
const shown = signal<'regular' | 'best'>('regular');

// "+4 ×3, +1".
function stridesText(strides: number[]): string {
  const runs: [stride: number, times: number][] = [];
  for (const stride of strides) {
    const last = runs.at(-1);
    if (last?.[0] === stride) ++last[1];
    else runs.push([stride, 1]);
  }
  return (
    runs
      .map(([stride, times]) => signed(stride) + (times > 1 ? `\u00a0×${times}` : ''))
      .join(', ') || 'none'
  );
}

function watch(parameters: Record<string, string>): void {
  batch(() => {
    choose('kernel', 'matmul/hyper-systolic');
    change({ parameters });
    view.value = 'ring';
  });
}

function contents(): Child {
  const { value } = bases.progress.value;
  if (!value) return placeholder(bases.progress.value);
  const base = value[shown.value];
  const regular = shown.value === 'regular';
  const typed = Object.entries({ a: base.a, b: base.b }).filter(
    ([, strides]) => strides.length > 0,
  );
  const parameters = regular
    ? { K: String(value.k) }
    : Object.fromEntries(typed.map(([name, strides]) => [name, strides.join(',')]));
  const remark = regular
    ? `the best K is ${value.k}`
    : value.optimal
      ? 'proven least'
      : 'the least found';
  return [
    basePicture(base, value.nodes),
    h(
      'div',
      {},
      h(
        'dl',
        {},
        h('dt', { class: 'label a' }, 'Strides a, of A'),
        h('dd', {}, stridesText(base.a)),
        h('dt', { class: 'label c' }, 'Strides b, between copies of C'),
        h('dd', {}, stridesText(base.b)),
        h('dt', {}, 'Cost of all shifts'),
        h('dd', {}, `${Number(base.cost.toFixed(2))}; ${remark}`),
      ),
      button('Watch it run', () => watch(parameters)),
    ),
  ];
}

export function basesPanel(): HTMLElement {
  const kind = segments<'regular' | 'best'>(
    'Base',
    [
      ['regular', 'Regular'],
      ['best', 'Searched'],
    ],
    shown,
  );
  return panel(
    'bases',
    'Bases',
    heading('Bases of the product', h('span', { class: 'aside' }), kind),
    live(h('div', { class: 'base' }), contents),
  );
}
