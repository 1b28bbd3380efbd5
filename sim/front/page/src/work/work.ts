// The state of the user's work, and the changes that can be made to it.
import { batch, computed, signal } from '@preact/signals-core';
import { builtinKernel, catalog, shortName } from '../core/catalog';
import type { MachineRequest, OptionRow, RunRequest } from '../core/protocol';
import { notify } from '../ui/notices';
import { paperExample } from './examples';
import { addFile, files, isFile, removeFile, textOf, writeFile } from './files';
import { filesNamedBy, hasBlocks, problemOf, withProblem } from './problem';
import type { Moment, Options, Setup, View } from './setup';

export const extensions = { kernel: '.ring', problem: '.problem', machine: '.json' };
export type Part = keyof typeof extensions;

export const view = signal<View>('ring');
export const setup = signal<Setup>(paperExample);
// Whether the user has changed the setup since an example, a lesson or a link gave it.
export const ownSetup = signal(false);
// The last setup of the user's own that one of those replaced.
export const earlierSetup = signal<Setup | null>(null);

// Where the player on show is, and where it is to go once its run is open.
export const moment = signal<Moment>({ cycle: 0, node: 0 });
export const wantedMoment = signal<Moment | null>(null);

// The file that an editor shows. The problem is the one that the kernel names.
export const nameOf = (part: Part) =>
  part === 'problem' ? (problemOf(setup.value.kernel) ?? '') : setup.value[part];

function optionsWhere(options: Options, kept: (row: OptionRow) => boolean): Options {
  const rows = catalog.options.filter((row) => kept(row) && options[row.name] !== undefined);
  return Object.fromEntries(rows.map(({ name }) => [name, options[name]]));
}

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
  return {
    kernel: file(kernel),
    machine: file(machine),
    options: optionsWhere(options, (row) => applies(row, kernel, inputs)),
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

export function change(changes: Partial<Setup>): void {
  batch(() => {
    setup.value = { ...setup.value, ...changes };
    ownSetup.value = true;
    wantedMoment.value = null;
  });
}

function withEntry<Entries extends Options>(entries: Entries, name: string, value: string) {
  return Object.fromEntries(
    Object.entries({ ...entries, [name]: value }).filter(([, text]) => text !== ''),
  ) as Entries;
}

// An empty value means the default.
export function setOption(name: string, value: string): void {
  change({ options: withEntry(setup.value.options, name, value) });
}

export function setParameter(name: string, value: string): void {
  change({ parameters: withEntry(setup.value.parameters, name, value) });
}

// Drops what was meant for the kernel or machine before.
export function choose(part: 'kernel' | 'machine', name: string): void {
  const { kernel, options, inputs, race } = setup.value;
  if (part === 'machine') {
    change({ machine: name, options: withEntry(options, 'nodes', ''), parameters: {} });
    return;
  }
  const same = problemOf(name) === problemOf(kernel);
  const blocks = hasBlocks(problemOf(name));
  const kept = optionsWhere(
    options,
    (row) => same || row.ofMachine || (blocks && row.name === 'block'),
  );
  change({
    kernel: name,
    // The examples work on single numbers.
    options: blocks && builtinKernel(name)?.example ? { ...kept, block: '1' } : kept,
    parameters: {},
    inputs: same ? inputs : {},
    breakpoints: [],
    race: same ? race : [],
  });
}

export const pointKernelAt = (problem: string) =>
  edit('kernel', withProblem(textOf(setup.value.kernel) ?? '', problem));

const nodesIn = (machine = '') => /"nodes"\s*:\s*(\d*)/.exec(machine)?.[1];

// The first change to a built-in text makes a file of the user's.
export function edit(part: Part, text: string): void {
  const name = nameOf(part);
  const stem = builtinKernel(name)?.example ? name.replace(/.*\//, '') : shortName(name);
  const copy = `my-${stem.replace('/', '-')}${extensions[part]}`;
  batch(() => {
    // The Nodes field would override what has just been typed.
    if (part === 'machine' && nodesIn(text) !== nodesIn(textOf(name))) setOption('nodes', '');
    if (isFile(name)) writeFile(name, text);
    else if (part === 'problem') pointKernelAt(addFile(copy, text));
    else change({ [part]: addFile(copy, text) });
  });
}

// Deletes a file of the user's. A lesson's file is then as it was at the start.
export function discard(part: Part): void {
  const before = setup.value;
  const name = nameOf(part);
  const text = files.value.get(name);
  if (text === undefined) return;
  batch(() => {
    removeFile(name);
    if (textOf(name) === undefined && part !== 'problem') choose(part, paperExample[part]);
    change({ race: before.race.includes(name) ? [] : before.race });
  });
  const undo = () => {
    change(before);
    // The name may have new work by now.
    if (!files.value.has(name)) writeFile(name, text);
    else if (part === 'problem') pointKernelAt(addFile(name, text));
    else change({ [part]: addFile(name, text) });
  };
  notify(`Your version of ${name} is deleted.`, 'note', { label: 'Undo', run: undo, only: true });
}

export function returnToEarlier(): void {
  const earlier = earlierSetup.value;
  if (!earlier) return;
  batch(() => {
    earlierSetup.value = ownSetup.value ? setup.value : null;
    change(earlier);
    if (view.value === 'lessons') view.value = 'ring';
  });
}

// For an example, a lesson or a link. Returns whether it put the user's own setup aside.
export function replaceSetup(next: Setup): boolean {
  const own = ownSetup.value;
  batch(() => {
    if (own) earlierSetup.value = setup.value;
    setup.value = next;
    wantedMoment.value = null;
    ownSetup.value = false;
  });
  return own;
}

export function tellOfEarlier(what: string): void {
  notify(`${what} Your own work is kept.`, 'note', {
    label: 'Back to my work',
    run: returnToEarlier,
  });
}
