// The kernels and machines that can be chosen: the user's, then the built-in ones.
import { catalog } from '../core/catalog';
import { files, isKernelFile, isMachineFile } from '../work/files';
import { problemOf } from '../work/problem';
import { setup } from '../work/work';
import type { Choice } from './controls';

function own(belongs: (name: string) => boolean): Choice[] {
  const { kernel, machine } = setup.value;
  const names = new Set([...files.value.keys(), kernel, machine].filter(belongs));
  return [...names].sort().map((name) => ({ value: name, label: name, group: 'Your files' }));
}

export function kernelChoices(): Choice[] {
  const builtin = catalog.kernels.map(({ name, short, example }) => ({
    value: name,
    label: short,
    group: example ? 'Short examples' : problemOf(name),
  }));
  return [...own(isKernelFile), ...builtin];
}

export function machineChoices(): Choice[] {
  return [
    ...own(isMachineFile),
    ...catalog.machines.map(({ name }) => ({ value: name, label: name, group: 'Built in' })),
  ];
}
