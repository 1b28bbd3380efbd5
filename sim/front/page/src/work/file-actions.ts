// Opens and saves kernels, problems and machines, and starts a new problem.
import { batch } from '@preact/signals-core';
import { notify } from '../ui/notices';
import { download, pickFiles, textIn } from './disk';
import {
  addFile,
  isFile,
  isKernelFile,
  isLayoutFile,
  isMachineFile,
  isProblemFile,
  files,
  textOf,
} from './files';
import { kernelFor, newProblem, newProblemsKernel, problemOf } from './problem';
import { choose, extensions, nameOf, pointKernelAt, setup, type Part } from './work';

export function save(part: Part): void {
  const name = nameOf(part);
  download(isFile(name) ? name : name.replace('/', '-') + extensions[part], textOf(name) ?? '');
}

// A problem is on show while a kernel names it. `wanted` is the name that it had on disk.
function showProblem(name: string, wanted: string, code = ''): void {
  const names = (problem: string) => (kernel: string) => problemOf(kernel) === problem;
  if (names(name)(setup.value.kernel)) return;
  if (names(wanted)(setup.value.kernel)) {
    pointKernelAt(name);
    return;
  }
  const kernel = [...files.value.keys()].filter(isKernelFile).find(names(name));
  const own = `my-${name.replace(/^my-|\.problem$/g, '')}.ring`;
  choose('kernel', kernel ?? addFile(own, kernelFor(name) + code));
}

export function createProblem(): void {
  batch(() => {
    const name = addFile('my-problem.problem', newProblem);
    showProblem(name, name, newProblemsKernel);
  });
}

async function openFiles(picked: File[], part: Part): Promise<void> {
  // A problem comes last, so that it finds the kernel that came with it.
  picked.sort((a, b) => Number(isProblemFile(a.name)) - Number(isProblemFile(b.name)));
  for (const file of picked) {
    const text = await textIn(file);
    if (text === undefined) {
      notify(`${file.name} cannot be opened: a ${part} is a text file of up to 1 MB.`, 'error');
      continue;
    }
    if (isLayoutFile(file.name)) {
      notify(`${file.name} cannot be opened: put its layout into the problem's file.`, 'error');
      continue;
    }
    const name = isFile(file.name) ? file.name : file.name + extensions[part];
    batch(() => {
      const kept = addFile(name, text);
      if (isProblemFile(name)) showProblem(kept, name);
      else choose(isMachineFile(name) ? 'machine' : 'kernel', kept);
      if (kept !== name) notify(`There is another ${name} here, so this one is named ${kept}.`);
    });
  }
}

export function open(part: Part): void {
  const accept = part === 'machine' ? extensions.machine : '.ring,.problem';
  pickFiles({ accept, multiple: true }, (picked) => openFiles(picked, part));
}
