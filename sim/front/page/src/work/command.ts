// The command line that repeats what the page shows.
import { shortName } from '../core/catalog';
import { flagOptions, valueOptions, type Setup } from './setup';
import { optionsFor } from './work';

function quoted(word: string): string {
  return /^[\w.,/=:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(command: string, kernels: string[], setup: Setup): string {
  const path = (name: string) => name.replace(/^-/, './-');
  const words = ['ringsim', command, ...kernels.map(shortName).map(path)];
  const options = optionsFor(kernels[0] ?? '', setup.options);
  words.push('--machine', path(setup.machine));
  for (const name of valueOptions) {
    const value = options[name];
    if (value) words.push(`--${name}`, value);
  }
  for (const [name, value] of Object.entries(setup.parameters))
    words.push('--param', `${name}=${value}`);
  for (const name of flagOptions) if (options[name]) words.push(`--${name}`);
  return words.map(quoted).join(' ');
}
