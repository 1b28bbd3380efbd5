// The kinds of file, which are told apart by their names. Any other name is that of something built
// in.
export const extensions = { kernel: '.ring', problem: '.problem', machine: '.json' };
export type Part = keyof typeof extensions;

export const isKernelFile = (name: string) => name.endsWith('.ring');
export const isMachineFile = (name: string) => name.endsWith('.json');
export const isProblemFile = (name: string) => name.endsWith('.problem');
export const isLayoutFile = (name: string) => name.endsWith('.layout'); // only of an assignment
export const isFile = (name: string) =>
  [isKernelFile, isMachineFile, isProblemFile, isLayoutFile].some((is) => is(name));

export const partOf = (name: string): Part =>
  isMachineFile(name) ? 'machine' : isProblemFile(name) ? 'problem' : 'kernel';

// The first of mine.ring, mine-2.ring, mine-3.ring and so on that is free.
export function firstFree(name: string, free: (name: string) => boolean): string {
  let found = name;
  for (let number = 2; !free(found); ++number) found = name.replace(/(\.\w+)?$/, `-${number}$1`);
  return found;
}

export const withoutNumber = (name: string) => name.replace(/-\d+(\.\w+)$/, '$1');
