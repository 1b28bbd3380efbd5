// Which problem and which other files a kernel names. The core reads the same lines for itself; the
// page needs to know before it asks, and also while the kernel has errors.
import type { Catalog } from '../../core/protocol';
import { isFile } from '../files';

const statement = /^([ \t]*problem[ \t]+)("[^"\n]*"|\w+)/im;
const include = /^[ \t]*include[ \t]+"([^"\n]*)"/gim;
const call = /^[ \t]*call[ \t]+"([^"\n]*)"/gim;
const like = /^[ \t]*place\b.*\blike[ \t]+"?([^"\s#]+)/gim;

const pathsIn = (text = '', line: RegExp) => [...text.matchAll(line)].map(([, path = '']) => path);
const problemIn = (text = '') => statement.exec(text)?.[2]?.replaceAll('"', '');
const layoutIn = (text = '') => /^\s*layout\s+(\w+)/im.exec(text)?.[1] ?? 'NAME';

export const problemFile = (problem: string) => problem.replace(/(\.problem)?$/, '.problem');

// A file of this name takes the place of a built-in problem.
export const overridesBuiltin = ({ problems }: Catalog, file: string) =>
  problems.some(({ name }) => problemFile(name) === file);

// The kernel's text, with another problem in the place of the one that it names.
export function withProblem(kernel: string, file: string): string {
  return kernel.replace(statement, (_, start: string) => `${start}"${file}"`);
}

// `fileText` gives the files that are not built in.
export function sourcesIn(catalog: Catalog, fileText: (name: string) => string | undefined) {
  function textOf(name: string): string | undefined {
    if (isFile(name)) return fileText(name);
    const builtin = [...catalog.kernels, ...catalog.problems, ...catalog.machines];
    return builtin.find((entry) => entry.name === name)?.text;
  }

  // The kernel, and all the files and built-in kernels that it reaches through such lines.
  function reached(kernel: string, ...lines: RegExp[]): string[] {
    const found = new Set([kernel]);
    for (const name of found) {
      for (const path of lines.flatMap((line) => pathsIn(textOf(name), line))) {
        const builtin = path.replace(/\.ring$/, '');
        const file = `${builtin}.ring`;
        if (isFile(name) && textOf(file) !== undefined) found.add(file);
        else if (catalog.kernels.some((entry) => entry.name === builtin)) found.add(builtin);
      }
    }
    return [...found];
  }

  // A built-in problem's name, or that of a .problem file, which may not be written yet.
  function problemOf(kernel: string): string | undefined {
    const name = reached(kernel, include).map(textOf).map(problemIn).find(Boolean);
    if (!name) return undefined;
    const own = isFile(kernel) && textOf(problemFile(name)) !== undefined;
    return own || !catalog.problems.some((entry) => entry.name === name) ? problemFile(name) : name;
  }

  function filesNamedBy(kernel: string): string[] {
    const names = reached(kernel, include, call).flatMap((name) => [
      name,
      problemOf(name) ?? '',
      `${layoutIn(textOf(name))}.layout`,
    ]);
    // A problem may take its layouts from another.
    const found = new Set(names);
    for (const name of found)
      for (const lender of pathsIn(fileText(name), like)) found.add(problemFile(lender));
    return [...found].filter(
      (name) => name !== kernel && isFile(name) && textOf(name) !== undefined,
    );
  }

  return {
    textOf,
    problemOf,
    filesNamedBy,
    hasBlocks: (problem = '') => /^\s*block\b/im.test(textOf(problem) ?? ''),
    // A kernel that declares the problem and its first layout, and does nothing yet.
    kernelFor: (file: string) =>
      `# A kernel for ${file}.\nformat 2\nproblem "${file}"\nlayout ${layoutIn(textOf(file))}\n`,
  };
}
