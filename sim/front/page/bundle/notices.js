// The licence notices of everything that goes into the page.
import fs from 'node:fs';
import path from 'node:path';

// What is compiled into the core, by the Debian package that holds its notice. Emscripten's covers
// the C and C++ libraries that it links.
const compiled = {
  Emscripten: 'emscripten',
  fmt: 'libfmt-dev',
  'JSON for Modern C++': 'nlohmann-json3-dev',
  Highway: 'libhwy-dev',
  fast_float: 'libfast-float-dev',
  'UTF8-CPP': 'libutfcpp-dev',
};

/** @param {string} file */
function read(file) {
  if (fs.existsSync(file)) return fs.readFileSync(file, 'utf8');
  throw new Error(`the page must carry the licence notice ${file}, which is missing`);
}

/** @param {string} folder */
function licenceIn(folder) {
  const name = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return read(path.join(folder, name ?? 'LICENSE'));
}

/**
 * @param {string} web the folder of node_modules
 * @param {string[]} inputs the files that were bundled, relative to it
 */
export function notices(web, inputs) {
  const folders = inputs.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [
    ...Object.entries(compiled).map(([name, debian]) => ({
      name,
      text: read(`/usr/share/doc/${debian}/copyright`),
    })),
    // Debian's notices refer to this text and do not repeat it.
    { name: 'Apache License 2.0', text: read('/usr/share/common-licenses/Apache-2.0') },
    ...[...new Set(folders)].sort().map((folder) => ({
      name: folder.replace(/^.*node_modules\//, ''),
      text: licenceIn(path.join(web, folder)),
    })),
  ];
}
