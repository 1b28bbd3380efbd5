// A run in the address's fragment: "#work=", then JSON, deflated and in URL-safe base64.
import { batch } from '@preact/signals-core';
import { inflate } from '../inflate';
import { addLessons, folderOf, lesson, lessonId, lessons } from '../lessons/lessons';
import { lessonPart, readPart } from '../lessons/progress';
import { notify } from '../ui/notices';
import { addFile, isFile, isKernelFile, isProblemFile, textOf } from './files';
import {
  format,
  FormatError,
  readFolder,
  readMoment,
  readSetup,
  readTexts,
  readVersioned,
  readView,
} from './format';
import { filesNamedBy, namesFile, withInclude, withProblem } from './problem';
import type { Setup } from './setup';
import { moment, replaceSetup, setup, tellOfEarlier, view, wantedMoment } from './work';

const marker = '#work=';
const mostCharacters = 2_000_000;

const filesOf = ({ kernel, machine, race }: Setup) => [kernel, machine, ...race].filter(isFile);

async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function unpack(packed: string): Promise<string> {
  let text = '';
  try {
    const reader = inflate(packed).pipeThrough(new TextDecoderStream()).getReader();
    while (text.length <= mostCharacters) {
      const { done, value } = await reader.read();
      if (done) return text;
      text += value;
    }
  } catch {
    throw new FormatError('it is damaged or incomplete');
  }
  throw new FormatError('it holds more than 2 MB of text');
}

export async function makeLink(): Promise<string> {
  const needed = filesOf(setup.value).flatMap((name) => [name, ...filesNamedBy(name)]);
  const files = Object.fromEntries(needed.map((name) => [name, textOf(name)]));
  const current = view.value === 'lessons' ? lesson.value : undefined;
  const json = JSON.stringify({
    format,
    view: view.value,
    setup: setup.value,
    files,
    moment: moment.value,
    lesson: current?.id,
    part: current && lessonPart.value,
    assignment: current && current.origin !== 'built in' ? folderOf(current) : undefined,
  });
  return location.href.replace(/#.*/, '') + marker + (await pack(json));
}

// Gives the name that each file has here. Where one gets another, so do the lines that name it.
function addFiles(texts: Record<string, string>): (name: string) => string {
  const names = new Map<string, string>();
  const here = (name: string): string => {
    let text = texts[name];
    if (!isFile(name) || text === undefined || names.has(name)) return names.get(name) ?? name;
    names.set(name, name);
    for (const other of isKernelFile(name) ? Object.keys(texts) : []) {
      if (!namesFile(text, other) || here(other) === other) continue;
      text = isProblemFile(other)
        ? withProblem(text, here(other))
        : withInclude(text, other, here(other));
    }
    names.set(name, addFile(name, text));
    return here(name);
  };
  return here;
}

async function follow(address: string): Promise<void> {
  const start = address.indexOf(marker);
  if (start < 0) throw new FormatError(`it has no "${marker}" part`);
  const link = readVersioned(await unpack(address.slice(start + marker.length)));
  const given = readSetup(link.setup);
  const texts = readTexts(link.files);
  if (filesOf(given).some((name) => !(name in texts)))
    throw new FormatError('it lacks a file that it names');

  const wanted = readMoment(link.moment);
  // A link never replaces an assignment that is here already.
  const known = () => lessons.value.find(({ id }) => id === link.lesson);
  if (link.assignment && !known()) await addLessons([readFolder(link.assignment)], 'opened');

  batch(() => {
    const named = known();
    if (named) {
      lessonId.value = named.id;
      lessonPart.value = readPart(link.part);
    }
    const here = addFiles(texts);
    const names = {
      kernel: here(given.kernel),
      machine: here(given.machine),
      race: given.race.map(here),
    };
    if (replaceSetup({ ...given, ...names })) tellOfEarlier('The link is open.');
    view.value = link.view === 'lessons' && !named ? 'editor' : readView(link.view);
    wantedMoment.value = wanted;
  });
}

export async function openLink(address: string): Promise<void> {
  try {
    await follow(address);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    notify(`This link cannot be opened: ${error.message}. Nothing has changed.`, 'error');
  }
}

// The fragment is then removed, or a reload would put the link over what the user did since.
export async function openFragment(): Promise<void> {
  const fragment = location.hash;
  if (fragment === '') return;
  history.replaceState(null, '', location.href.replace(/#.*/, ''));
  await openLink(fragment);
}
