// This folder is the Machine view: the machine's file, its C(a), its bases, how the kernels scale
// on it, and what would help most. Each panel has a Job of its own, which runs only while it is on
// show.
import { lineNumbers } from '@codemirror/view';
import { shortName } from '../core/catalog';
import { Job } from '../core/job';
import type { MachineFacts, MachineRequest, Report } from '../core/protocol';
import { fileHeading } from '../editor/file-heading';
import { textEditor } from '../editor/text-editor';
import { rivals } from '../race/race';
import { heading, legend, panel, segments, sizeOf, type Size } from '../ui/controls';
import { h, live, type Child } from '../ui/dom';
import { gist, placeholder } from '../ui/placeholder';
import { measureFor } from '../ui/traffic';
import { plural } from '../ui/words';
import { machineRequestIn } from '../work/request';
import { setup } from '../work/work';
import { costChart, sweepChart, type Figure } from './charts';
import { axis, leadsText, sweep, type Axis } from './sweep';

const facts = new Job<MachineRequest, MachineFacts>(
  'Working out C(a)',
  () => machineRequestIn('machine'),
  (core, input) => core.call('machine', input),
);

function chart(draw: (size: Size) => Child): HTMLElement {
  const element = h('div', { class: 'chart' });
  const size = sizeOf(element);
  return live(element, () => size.value.width > 0 && draw(size.value));
}

export function machineFilePanel(): HTMLElement {
  const editor = textEditor('machine', lineNumbers());
  const topologies = h(
    'p',
    { class: 'footnote' },
    'Topologies: constant, ring, torus (with "dims" and "weights"), hypercube, and table (with "costs" by stride, and "switched"). "startups" is "each step" or "once".',
  );
  return panel(
    'machine-file',
    'Machine file',
    fileHeading(() => 'machine'),
    editor.dom,
    topologies,
  );
}

export function costsPanel(): HTMLElement {
  const summary = live(h('span', { class: 'aside' }), () =>
    facts.progress.value.value?.summary.replace(/^.*: /, ''),
  );
  const draw = (size: Size) => {
    const { value } = facts.progress.value;
    return value ? costChart(value, size) : placeholder(facts.progress.value);
  };
  const formula = () => {
    const { value } = facts.progress.value;
    const marks = value?.startups.length ? ' The diamonds show S(a).' : '';
    return (
      value && `A shift of n words takes ${value.formula.replaceAll(' x ', ' × ')} cycles.${marks}`
    );
  };
  return panel(
    'costs',
    'Cost of a shift',
    heading('C(a), the cost of a shift', summary),
    chart(draw),
    live(h('p', { class: 'footnote' }), formula),
  );
}

function conditions(): string {
  const refusals = sweep.progress.value.value?.refusals ?? [];
  const { size } = setup.value.options;
  const held =
    axis.value === 'size'
      ? 'p stays as it is'
      : size
        ? `n stays at ${size}`
        : "n is the problem's default for each p";
  const padded = sweep.progress.value.value?.samples.some(({ report }) => report.padding > 0);
  const padding = padded ? ' A hollow mark is a run that also works on padding.' : '';
  const left = refusals[0]
    ? ` ${plural(refusals.length, 'run')} left out, such as: ${gist(refusals[0])}`
    : '';
  return `Timed on this machine's network, each run with its default parameters; ${held}.${padding}${left}`;
}

const shifts = (): Figure => ({ label: 'shifts', of: (report) => report.shifts.count });

// Efficiency means nothing for a problem that counts no flops.
const speed = (reports: Report[]): Figure =>
  reports.every(({ flops }) => flops > 0)
    ? { label: 'efficiency, % of peak', of: (report) => 100 * report.efficiency.of_peak }
    : { label: 'cycles', of: (report) => report.cycles };

export function scalingPanel(): HTMLElement {
  const kernels = () => rivals.value.map(shortName);
  const samples = () => sweep.progress.value.value?.samples ?? [];
  const draw = (figureFor: (reports: Report[]) => Figure) => (size: Size) => {
    const figure = figureFor(samples().map(({ report }) => report));
    if (samples().length > 0) return sweepChart(samples(), kernels(), axis.value, figure, size);
    return (
      placeholder(sweep.progress.value) ??
      h('p', { class: 'placeholder' }, `No ${figure.label} to plot: every run is refused.`)
    );
  };
  const against = segments<Axis>(
    'Plot against',
    [
      ['nodes', 'Against nodes p'],
      ['size', 'Against size n'],
    ],
    axis,
  );
  const key = live(h('div', { class: 'aside' }), () =>
    legend(kernels().map((name, i) => [`series-${i}`, name])),
  );
  return panel(
    'scaling',
    'Scaling',
    heading('Scaling', key, against),
    h('div', { class: 'charts' }, [measureFor, shifts, speed].map(draw).map(chart)),
    live(h('p', { class: 'footnote' }), () => [
      h('b', {}, leadsText(samples())),
      ' ',
      conditions(),
    ]),
  );
}
