// The command line that repeats what the page shows.
import { catalog, shortName } from '../core/catalog';
import type { Setup } from './setup';
import { requestFor } from './work';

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
