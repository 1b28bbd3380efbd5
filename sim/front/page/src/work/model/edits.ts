// The changes that the user can make at a desk: to its run, and to its files.
import { batch, computed } from '@preact/signals-core';
import type { OptionRow } from '../../core/protocol';
import { extensions, isFile, isKernelFile, partOf, type Part } from '../files';
import { newProblem, newProblemsKernel } from '../new-problem';
import type { Options, Setup } from '../setup';
import { answerFile, hasLesson } from './desk';
import type { Exercise } from './exercise';
import type { Host } from './host';
import type { Place } from './place';
import { problemFile, withProblem } from './sources';
import type { Texts } from './texts';

function withEntry<Entries extends Options>(entries: Entries, name: string, value: string) {
  return Object.fromEntries(
    Object.entries({ ...entries, [name]: value }).filter(([, text]) => text !== ''),
  ) as Entries;
}

const nodesIn = (machine = '') => /"nodes"\s*:\s*(\d*)/.exec(machine)?.[1];

export function createEdits(host: Host, texts: Texts, place: Place, exercise: Exercise) {
  const { desk, setup } = place;
  const { textOf, problemOf, hasBlocks, kernelFor } = place.sources;
  const builtinKernel = (name: string) => host.catalog.kernels.find((entry) => entry.name === name);
  const add = (name: string, text: string) => texts.add(desk.value, name, text);

  // The file that an editor shows. The problem is the one that the kernel names.
  const nameOf = (part: Part) =>
    part === 'problem' ? (problemOf(setup.value.kernel) ?? '') : setup.value[part];

  // The matrices that the user last typed for the problem on show, if the run does not have them.
  const unusedNumbers = computed(() =>
    Object.keys(setup.value.inputs).length > 0
      ? undefined
      : texts.numbers(desk.value, setup.value.kernel),
  );

  function changeRun(changes: Partial<Setup>): void {
    place.setRun({ setup: { ...setup.value, ...changes }, changed: true });
  }

  function change(changes: Partial<Setup>): void {
    const { inputs = {}, kernel = setup.value.kernel } = changes;
    batch(() => {
      texts.keepNumbers(desk.value, kernel, inputs);
      changeRun(changes);
    });
  }

  // An empty value means the default.
  function setOption(name: string, value: string): void {
    change({ options: withEntry(setup.value.options, name, value) });
  }

  function setParameter(name: string, value: string): void {
    change({ parameters: withEntry(setup.value.parameters, name, value) });
  }

  // The nodes, and a number such as K, may not suit the new machine. A choice of words still does.
  function chooseMachine(machine: string): void {
    const { options, parameters } = setup.value;
    const entries = Object.entries(parameters);
    const words = entries.filter(([, value]) => /^[a-z]/i.test(value));
    const dropped = [
      ...(options.nodes && options.nodes !== nodesIn(textOf(machine))
        ? [['Nodes', options.nodes]]
        : []),
      ...entries.filter((entry) => !words.includes(entry)),
    ];
    change({
      machine,
      options: withEntry(options, 'nodes', ''),
      parameters: Object.fromEntries(words),
    });
    if (dropped.length === 0) return;
    const after = setup.value;
    const keep = () => {
      if (setup.value === after) change({ options, parameters });
    };
    const list = dropped.map((pair) => pair.join(' = ')).join(', ');
    host.tell(`Cleared for this machine: ${list}.`, 'note', { label: 'Keep', run: keep });
  }

  // Drops what was meant for the kernel before.
  function chooseKernel(name: string): void {
    const { kernel, options, inputs, race } = setup.value;
    const same = problemOf(name) === problemOf(kernel);
    const blocks = hasBlocks(problemOf(name));
    const stays = (row: OptionRow) => same || row.ofMachine || (blocks && row.name === 'block');
    const rows = host.catalog.options.filter((row) => stays(row) && row.name in options);
    const kept = Object.fromEntries(rows.map((row) => [row.name, options[row.name]]));
    // The matrices on show may not be stored yet: they came with a link, or under another problem.
    if (!texts.numbers(desk.value, kernel)) texts.keepNumbers(desk.value, kernel, inputs);
    changeRun({
      kernel: name,
      // The examples work on single numbers.
      options: blocks && builtinKernel(name)?.example ? { ...kept, block: '1' } : kept,
      parameters: {},
      inputs: same ? inputs : (texts.numbers(desk.value, name) ?? {}),
      breakpoints: [],
      race: same ? race : [],
    });
  }

  function choose(part: 'kernel' | 'machine', name: string): void {
    batch(() => (part === 'kernel' ? chooseKernel(name) : chooseMachine(name)));
  }

  const pointKernelAt = (problem: string) =>
    edit('kernel', withProblem(textOf(setup.value.kernel) ?? '', problem));

  // The first change to a built-in text makes a file of the user's.
  function edit(part: Part, text: string): void {
    const name = nameOf(part);
    const builtin = builtinKernel(name);
    const stem = builtin?.example ? name.replace(/.*\//, '') : (builtin?.short ?? name);
    const copy = `my-${stem.replace('/', '-')}${extensions[part]}`;
    const lesson = exercise.current.value;
    batch(() => {
      // The Nodes field would override what has just been typed.
      if (part === 'machine' && nodesIn(text) !== nodesIn(textOf(name))) setOption('nodes', '');
      if (lesson && name === answerFile(lesson)) exercise.acknowledge(lesson);
      if (isFile(name)) texts.write(desk.value, name, text);
      else if (part !== 'problem') change({ [part]: add(copy, text) });
      // An answer must go on naming its problem, so on its desk the copy takes the problem's name.
      else if (lesson && setup.value.kernel === answerFile(lesson)) add(problemFile(name), text);
      else pointKernelAt(add(copy, text));
    });
  }

  // Deletes a file of the user's. One that the desk was given is then as it was at the start.
  function discard(part: Part): void {
    const [at, before, name] = [desk.value, setup.value, nameOf(part)];
    const text = texts.typed(at, name);
    if (text === undefined) return;
    batch(() => {
      texts.remove(at, name);
      place.resume(at);
    });
    const undo = () =>
      batch(() => {
        // The name may have new work by now.
        texts.replace(at, name, text);
        if (desk.value === at) changeRun(before);
      });
    host.tell(`Your version of ${name} is deleted.`, 'note', {
      label: 'Undo',
      run: undo,
      only: true,
    });
  }

  // A problem is on show while a kernel names it. `wanted` is the name that it had on disk.
  function showProblem(name: string, wanted: string, code = ''): void {
    const names = (problem: string) => (kernel: string) => problemOf(kernel) === problem;
    if (names(name)(setup.value.kernel)) return;
    if (names(wanted)(setup.value.kernel)) {
      pointKernelAt(name);
      return;
    }
    const kernel = [...place.typedFiles.value.keys()].filter(isKernelFile).find(names(name));
    const own = `my-${name.replace(/^my-|\.problem$/g, '')}.ring`;
    choose('kernel', kernel ?? add(own, kernelFor(name) + code));
  }

  function createProblem(): void {
    batch(() => {
      const name = add('my-problem.problem', newProblem);
      showProblem(name, name, newProblemsKernel);
    });
  }

  // Takes in a file from the disk. In a lesson, a file of the answer's kind becomes the answer.
  function openFile(name: string, text: string): void {
    const at = desk.value;
    const kind = partOf(name);
    const answering = place.view.value === 'lessons' && !at.given.has(name);
    if (hasLesson(at) && at.lesson.answer === kind && (answering || name === answerFile(at))) {
      exercise.adopt(at, text);
      return;
    }
    batch(() => {
      const kept = add(name, text);
      if (kind === 'problem') showProblem(kept, name);
      else choose(kind, kept);
      if (kept !== name) host.tell(`There is another ${name} here, so this one is named ${kept}.`);
    });
  }

  return {
    ...{ nameOf, unusedNumbers, change, setOption, setParameter, choose },
    ...{ edit, discard, createProblem, openFile },
  };
}
