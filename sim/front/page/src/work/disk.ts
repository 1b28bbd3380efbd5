// Saves text as a file, and opens kernels and machines from files.
import { batch } from '@preact/signals-core';
import { h } from '../ui/dom';
import { notify } from '../ui/notices';
import { addFile, isFile, isMachineFile, textOf } from './files';
import { choose, setup, type Part } from './work';

const mostBytes = 1_000_000;
const extensions = { kernel: '.ring', machine: '.json' };

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function save(part: Part): void {
  const name = setup.value[part];
  download(isFile(name) ? name : name.replace('/', '-') + extensions[part], textOf(name) ?? '');
}

// The encodings that the program reads too.
function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

async function openFile(file: File, wanted: Part): Promise<void> {
  const text = file.size > mostBytes ? null : decode(new Uint8Array(await file.arrayBuffer()));
  if (text === null || text.includes('\0')) {
    notify(
      `${file.name} cannot be opened: a kernel or machine is a text file of up to 1 MB.`,
      'error',
    );
    return;
  }
  const name = isFile(file.name) ? file.name : file.name + extensions[wanted];
  batch(() => {
    const kept = addFile(name, text.replace(/\r\n?/g, '\n'));
    choose(isMachineFile(name) ? 'machine' : 'kernel', kept);
    if (kept !== name) notify(`There is another ${name} here, so this one is named ${kept}.`);
  });
}

export function open(part: Part): void {
  const input = h('input', { type: 'file', accept: extensions[part] });
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) openFile(file, part).catch(() => notify(`${file.name} cannot be read.`, 'error'));
  };
  input.click();
}
