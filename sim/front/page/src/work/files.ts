// The user's kernels, problems and machines. Each has a storage key of its own, so that two tabs do not
// overwrite each other's, and a new file never takes the name of an old one.
import { signal } from '@preact/signals-core';
import { catalog } from '../core/catalog';
import { lessonFiles } from '../lessons/lessons';
import { readText } from './format';
import { forget, load, loadAll, store } from './storage';

export const files = signal<ReadonlyMap<string, string>>(new Map());

export const isKernelFile = (name: string) => name.endsWith('.ring');
export const isMachineFile = (name: string) => name.endsWith('.json');
export const isProblemFile = (name: string) => name.endsWith('.problem');
export const isLayoutFile = (name: string) => name.endsWith('.layout'); // only of an assignment
export const isFile = (name: string) =>
  [isKernelFile, isMachineFile, isProblemFile, isLayoutFile].some((is) => is(name));

// Takes in what is stored, also by another tab.
export function loadFiles(): void {
  files.value = new Map([...files.value, ...loadAll('file', ({ text }) => readText(text))]);
}

export function textOf(name: string): string | undefined {
  if (isFile(name)) return files.value.get(name) ?? lessonFiles.value.get(name);
  return [...catalog.kernels, ...catalog.problems, ...catalog.machines].find(
    (entry) => entry.name === name,
  )?.text;
}

export function writeFile(name: string, text: string): void {
  files.value = new Map(files.value).set(name, text);
  // Pages share the browser's storage, and an earlier one can read this as well.
  store(`file:${name}`, { format: 1, text });
}

export function removeFile(name: string): void {
  files.value = new Map([...files.value].filter(([other]) => other !== name));
  forget(`file:${name}`);
}

// Returns the name that the file got: the wanted one, or that with a number.
export function addFile(wanted: string, text: string): string {
  for (let number = 1; ; ++number) {
    const name = number === 1 ? wanted : wanted.replace(/\.\w+$/, `-${number}$&`);
    if (textOf(name) === text) return name;
    if (textOf(name) !== undefined || load(`file:${name}`) !== undefined) continue;
    writeFile(name, text);
    return name;
  }
}
