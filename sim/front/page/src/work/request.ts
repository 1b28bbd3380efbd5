// A setup as the core is asked for it, and as the command line that repeats it.
import { computed } from '@preact/signals-core';
import { catalog, shortName } from '../core/catalog';
import type { MachineRequest, OptionRow, RunRequest } from '../core/protocol';
import { isFile } from './files';
import type { Setup, View } from './setup';
import { filesNamedBy, problemOf, setup, textOf, view } from './work';

// The user's own matrices settle these.
const generating = ['size', 'seed'];
export const applies = (row: OptionRow, kernel: string, inputs: Setup['inputs']) =>
  !row.ofProblem ||
  (problemOf(kernel) !== undefined &&
    !(Object.keys(inputs).length > 0 && generating.includes(row.name)));

// A kernel without a problem refuses the options for operands. They stay in the setup, since its
// `problem` line may be gone only for a moment.
export function requestFor({ kernel, machine, options, parameters, inputs }: Setup): RunRequest {
  const file = (name: string) => ({ name, text: isFile(name) ? (textOf(name) ?? '') : undefined });
  const matrices = problemOf(kernel) ? Object.entries(inputs) : [];
  const rows = catalog.options.filter((row) => row.name in options && applies(row, kernel, inputs));
  return {
    kernel: file(kernel),
    machine: file(machine),
    options: Object.fromEntries(rows.map(({ name }) => [name, options[name]])),
    parameters,
    files: filesNamedBy(kernel).map(file),
    inputs: matrices.map(([array, text]) => ({ array, name: `${array}.txt`, text })),
  };
}

export const request = computed(() => requestFor(setup.value));

// The machine alone, for a job that only one view needs.
export function machineRequestIn(needing: View): MachineRequest | null {
  const { machine, options } = request.value;
  return view.value === needing ? { machine, options: { nodes: options.nodes } } : null;
}

function quoted(word: string): string {
  return /^[\w.,/=:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(command: string, kernels: string[], setup: Setup): string {
  const path = (name: string) => name.replace(/^-/, './-');
  const words = ['ringsim', command, ...kernels.map(shortName).map(path)];
  const { options, inputs } = requestFor({ ...setup, kernel: kernels[0] ?? '' });
  words.push('--machine', path(setup.machine));
  for (const { name, flag } of catalog.options) {
    const value = options[name];
    if (value && !flag) words.push(`--${name}`, value);
  }
  for (const { array, name } of inputs) words.push('--in', `${array}=${name}`);
  for (const [name, value] of Object.entries(setup.parameters))
    words.push('--param', `${name}=${value}`);
  for (const { name, flag } of catalog.options) if (flag && options[name]) words.push(`--${name}`);
  return words.map(quoted).join(' ');
}
