// Reads the docs that the page shows.
import fs from 'node:fs';
import path from 'node:path';

/**
 * The files of each lesson. The solutions stay out of the page.
 * @param {string} root
 */
export function readLessons(root) {
  const names = fs.readdirSync(root).filter((name) => /^\d/.test(name));
  return names
    .sort((a, b) => parseInt(a) - parseInt(b))
    .map((name) => {
      const files = fs
        .readdirSync(path.join(root, name))
        .filter((file) => !file.startsWith('solution'))
        .map(
          (file) =>
            /** @type {const} */ ([file, fs.readFileSync(path.join(root, name, file), 'utf8')]),
        );
      return { name, files: Object.fromEntries(files) };
    });
}

/**
 * A page of the manual from one of its sections on. What comes before is about the command line.
 * @param {string} file
 * @param {string} heading
 */
export function readManual(file, heading) {
  const text = fs.readFileSync(file, 'utf8');
  const start = text.indexOf(heading);
  if (start < 0) throw new Error(`${file} has no heading "${heading}"`);
  return text.slice(start);
}
