// The browser's storage, which may be full or forbidden.
import { notify } from '../ui/notices';
import { format } from './format';

const prefix = 'ringsim:';
let warned = false;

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

// The rest of each key that starts so.
export function keysAfter(start: string): string[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(prefix + start))
    .map((key) => key.slice((prefix + start).length));
}
