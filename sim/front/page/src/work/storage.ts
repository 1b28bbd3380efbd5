// The browser's storage, which may be full or forbidden.
import { notify } from '../ui/notices';
import { format, FormatError, readVersioned } from './format';

const prefix = 'ringsim:';
let warned = false;
const unread = new Set<string>();

function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    if (!warned)
      notify('This browser cannot keep your work over a reload. Use Save to keep a file.', 'error');
    warned = true;
    return undefined;
  }
}

export const load = (key: string) => attempt(() => localStorage.getItem(prefix + key)) ?? undefined;

export function storeText(key: string, text: string): void {
  attempt(() => localStorage.setItem(prefix + key, text));
}

export function store(key: string, record: object): void {
  storeText(key, JSON.stringify({ format, ...record }));
}

export function forget(key: string): void {
  attempt(() => localStorage.removeItem(prefix + key));
}

// The items of one kind, by name. One that cannot be read stays where it is, and is mentioned once.
export function loadAll<Item>(
  kind: 'file' | 'assignment',
  read: (record: Record<string, unknown>) => Item,
): Map<string, Item> {
  const start = `${prefix}${kind}:`;
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const items = new Map<string, Item>();
  for (const key of keys.filter((key) => key.startsWith(start)).sort()) {
    const name = key.slice(start.length);
    const json = load(`${kind}:${name}`);
    try {
      if (json !== undefined) items.set(name, read(readVersioned(json)));
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!unread.has(key))
        notify(`The saved ${kind} ${name} cannot be read: ${error.message}.`, 'error');
      unread.add(key);
    }
  }
  return items;
}
