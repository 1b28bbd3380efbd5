// Which problem and which other files a kernel names. The core reads the same lines for itself; the
// page needs to know before it asks, and also while the kernel has errors.
import { builtinKernel, builtinProblem } from '../core/catalog';
import { isFile, isKernelFile, textOf } from './files';

const statement = /^([ \t]*problem[ \t]+)("[^"\n]*"|\w+)/im;
const include = /^([ \t]*include[ \t]+)"([^"\n]*)"/gim;

const includesIn = (text = '') => [...text.matchAll(include)].map(([, , path = '']) => path);
const problemIn = (text = '') => statement.exec(text)?.[2]?.replaceAll('"', '');
const layoutIn = (file: string) => /^\s*layout\s+(\w+)/im.exec(textOf(file) ?? '')?.[1] ?? 'NAME';
const fileOf = (problem: string) => problem.replace(/(\.problem)?$/, '.problem');

export const namesFile = (text: string, file: string) =>
  fileOf(problemIn(text) ?? '') === file || includesIn(text).includes(file);

// The kernel, and all that it includes of the user's files and of the built-in kernels.
function sourcesOf(kernel: string): string[] {
  const found = new Set([kernel]);
  for (const name of found) {
    for (const path of includesIn(textOf(name))) {
      const builtin = path.replace(/\.ring$/, '');
      if (isFile(name) && isKernelFile(path) && textOf(path) !== undefined) found.add(path);
      else if (builtinKernel(builtin)) found.add(builtin);
    }
  }
  return [...found];
}

// A built-in problem's name, or that of a .problem file, which may not be written yet.
export function problemOf(kernel: string): string | undefined {
  const name = sourcesOf(kernel).map(textOf).map(problemIn).find(Boolean);
  if (!name) return undefined;
  const file = fileOf(name);
  const own = isFile(kernel) && textOf(file) !== undefined;
  return own || !builtinProblem(name) ? file : name;
}

export function filesNamedBy(kernel: string): string[] {
  const names = [
    ...sourcesOf(kernel).slice(1),
    problemOf(kernel) ?? '',
    `${layoutIn(kernel)}.layout`,
  ];
  return names.filter((name) => isFile(name) && textOf(name) !== undefined);
}

export const hasBlocks = (problem = '') => /^\s*block\b/im.test(textOf(problem) ?? '');

// The kernel's text, with other files in the place of those that it names.
export function withProblem(kernel: string, file: string): string {
  return kernel.replace(statement, (_, start: string) => `${start}"${file}"`);
}

export function withInclude(kernel: string, from: string, to: string): string {
  return kernel.replace(include, (line, start: string, path) =>
    path === from ? `${start}"${to}"` : line,
  );
}

// A kernel that declares the problem and its first layout, and does nothing yet.
export function kernelFor(file: string): string {
  return `# A kernel for ${file}.\nformat 2\nproblem "${file}"\nlayout ${layoutIn(file)}\n`;
}

export const newProblem = `# Each entry of x plus the next, round the ring.
format 1
size n = p
input x[n]
output y[n]
y[i] = x[i] + x[(i + 1) % n]
flops n

layout single
  X[1] holds x[node]
  Y[1] holds y[node]
end
`;

export const newProblemsKernel = `reg mine, next

load mine, X
shift X by 1
load next, X
add mine, mine, next
store Y, mine
`;
