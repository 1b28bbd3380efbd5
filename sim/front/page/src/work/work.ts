// The state of the user's work, and the changes that can be made to it.
import { batch, computed, signal } from '@preact/signals-core';
import { shortName } from '../core/catalog';
import type { RunRequest } from '../core/protocol';
import { notify } from '../ui/notices';
import { paperExample } from './examples';
import { addFile, files, isFile, removeFile, textOf, writeFile } from './files';
import type { OptionName, Options, Setup, View } from './setup';

export type Part = 'kernel' | 'machine';

export const view = signal<View>('ring');
export const setup = signal<Setup>(paperExample);
// Whether the user has changed the setup since an example, a lesson or a link gave it.
export const ownSetup = signal(false);
// The last setup of the user's own that one of those replaced.
export const earlierSetup = signal<Setup | null>(null);

export const problemOf = (kernel: string) =>
  /^\s*problem\s+(\w+)/im.exec(textOf(kernel) ?? '')?.[1];

// A kernel without a problem refuses the options for operands. They stay in the setup, since its
// `problem` line may be gone only for a moment.
export function optionsFor(kernel: string, options: Options): Options {
  if (problemOf(kernel)) return options;
  return { nodes: options.nodes, 'timing-only': options['timing-only'] };
}

export function requestFor({ kernel, machine, options, parameters }: Setup): RunRequest {
  const file = (name: string) => ({ name, text: isFile(name) ? (textOf(name) ?? '') : undefined });
  return {
    kernel: file(kernel),
    machine: file(machine),
    options: optionsFor(kernel, options),
    parameters,
  };
}

export const request = computed(() => requestFor(setup.value));

export function change(changes: Partial<Setup>): void {
  batch(() => {
    setup.value = { ...setup.value, ...changes };
    ownSetup.value = true;
  });
}

function withEntry(entries: Record<string, string>, name: string, value: string) {
  return Object.fromEntries(
    Object.entries({ ...entries, [name]: value }).filter(([, text]) => text !== ''),
  );
}

// An empty value means the default.
export function setOption(name: OptionName, value: string): void {
  change({ options: withEntry(setup.value.options, name, value) });
}

export function setParameter(name: string, value: string): void {
  change({ parameters: withEntry(setup.value.parameters, name, value) });
}

// Drops what was meant for the kernel or machine before.
export function choose(part: Part, name: string): void {
  const { kernel, options, race } = setup.value;
  if (part === 'machine') {
    change({ machine: name, options: withEntry(options, 'nodes', ''), parameters: {} });
    return;
  }
  const same = problemOf(name) === problemOf(kernel);
  const kept = ['nodes', ...(problemOf(name)?.startsWith('mat') ? ['block'] : [])];
  change({
    kernel: name,
    options: Object.fromEntries(
      Object.entries(options).filter(([key]) => same || kept.includes(key)),
    ),
    parameters: {},
    breakpoints: [],
    race: same ? race : [],
  });
}

const nodesIn = (machine = '') => /"nodes"\s*:\s*(\d*)/.exec(machine)?.[1];

// The first change to a built-in kernel or machine makes a file of the user's.
export function edit(part: Part, text: string): void {
  const name = setup.value[part];
  const copy = `my-${shortName(name).replace('/', '-')}${part === 'kernel' ? '.ring' : '.json'}`;
  batch(() => {
    // The Nodes field would override what has just been typed.
    if (part === 'machine' && nodesIn(text) !== nodesIn(textOf(name))) setOption('nodes', '');
    if (isFile(name)) writeFile(name, text);
    else change({ [part]: addFile(copy, text) });
  });
}

// Deletes a file of the user's. A lesson's file is then as it was at the start.
export function discard(part: Part): void {
  const before = setup.value;
  const name = before[part];
  const text = files.value.get(name);
  if (text === undefined) return;
  batch(() => {
    removeFile(name);
    if (textOf(name) === undefined) choose(part, paperExample[part]);
    change({ race: before.race.includes(name) ? [] : before.race });
  });
  const undo = () => {
    // The name may have new work by now.
    if (files.value.has(name)) change({ ...before, [part]: addFile(name, text) });
    else {
      writeFile(name, text);
      change(before);
    }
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
