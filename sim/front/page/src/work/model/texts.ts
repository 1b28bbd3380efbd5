// The files on a desk: what the user has typed there, over what the desk was given.
import { firstFree } from '../files';
import type { Desk } from './desk';
import type { Host } from './host';
import { sourcesIn } from './sources';
import type { Store } from './store';

export function createTexts(host: Host, store: Store) {
  const typed = (desk: Desk, name: string) => store.texts.get(`${desk.id}/${name}`)?.text;
  const read = (desk: Desk, name: string) => typed(desk, name) ?? desk.given.get(name);

  function allTyped(desk: Desk): Map<string, string> {
    const start = `${desk.id}/`;
    const own = [...store.texts.items.value].filter(([key]) => key.startsWith(start));
    return new Map(own.map(([key, { text }]) => [key.slice(start.length), text]));
  }

  // A file that was given is then as it was at the start.
  function remove(desk: Desk, name: string): void {
    store.texts.set(`${desk.id}/${name}`, undefined);
  }

  function write(desk: Desk, name: string, text: string): void {
    if (text === desk.given.get(name)) remove(desk, name);
    else store.texts.set(`${desk.id}/${name}`, { text });
  }

  // Returns the name that the file got: the wanted one, or that with a number.
  function add(desk: Desk, wanted: string, text: string, avoided = ''): string {
    const free = (name: string) => name !== avoided && (read(desk, name) ?? text) === text;
    const name = firstFree(wanted, free);
    write(desk, name, text);
    return name;
  }

  // Moves what the user typed in a file to a numbered name, which it returns.
  function setAside(desk: Desk, name: string): string | undefined {
    const text = typed(desk, name);
    if (text === undefined) return undefined;
    const spare = add(desk, name, text, name);
    // The text must be stored under one name or the other, so it stays until its copy is.
    store.texts.whenStored(`${desk.id}/${name}`, `${desk.id}/${spare}`);
    remove(desk, name);
    return spare;
  }

  // Puts a text in a file, and returns where the one that the user had typed there has gone.
  function replace(desk: Desk, name: string, text: string): string | undefined {
    if (read(desk, name) === text) return undefined;
    const spare = setAside(desk, name);
    write(desk, name, text);
    return spare;
  }

  const sourcesOn = (desk: Desk) => sourcesIn(host.catalog, (name) => read(desk, name));

  // The matrices that the user has typed are kept by desk and problem.
  const numbersKey = (desk: Desk, kernel: string) =>
    `${desk.id}/${sourcesOn(desk).problemOf(kernel) ?? ''}`;
  const numbers = (desk: Desk, kernel: string) =>
    store.numbers.get(numbersKey(desk, kernel))?.inputs;

  function keepNumbers(desk: Desk, kernel: string, inputs: Record<string, string>): void {
    if (Object.keys(inputs).length > 0) store.numbers.set(numbersKey(desk, kernel), { inputs });
  }

  return {
    ...{ typed, read, allTyped, remove, write, add, setAside, replace },
    ...{ sourcesOn, numbers, keepNumbers },
  };
}

export type Texts = ReturnType<typeof createTexts>;
