// This folder has the editors and the verdict beside them. text-editor.ts wraps CodeMirror for a
// kernel, a problem or a machine, and marks what the core finds wrong. This file is the panel with
// the kernel and its problem, which also follows the run from line to line.
import { lineNumbers, type EditorView } from '@codemirror/view';
import { computed, effect, signal } from '@preact/signals-core';
import { frame } from '../time/playback';
import { panel, segments } from '../ui/controls';
import { h, live } from '../ui/dom';
import { change, nameOf, setup, view, work } from '../work/work';
import { fileHeading } from './file-heading';
import { breakpointsIn, marks, setBreakpoints, setCurrentLines } from './marks';
import { goToLine, placesIn, textEditor } from './text-editor';

const kernelEditor = textEditor('kernel', marks, ({ state, transactions }) => {
  const touched = transactions.some(
    ({ docChanged, effects }) => docChanged || effects.some((effect) => effect.is(setBreakpoints)),
  );
  const breakpoints = breakpointsIn(state);
  if (touched && String(breakpoints) !== String(setup.peek().breakpoints)) change({ breakpoints });
});

const editors = { kernel: kernelEditor, problem: textEditor('problem', lineNumbers()) };
export type SourcePart = keyof typeof editors;
export const shownSource = signal<SourcePart>('kernel');

export function showLine(part: SourcePart, line: number): void {
  shownSource.value = part;
  goToLine(editors[part], line);
}

function followBreakpoints(): void {
  effect(() => {
    const { breakpoints } = setup.value;
    queueMicrotask(() => {
      if (
        breakpoints !== setup.peek().breakpoints ||
        String(breakpoints) === String(breakpointsIn(kernelEditor.state))
      )
        return;
      kernelEditor.dispatch({ effects: setBreakpoints.of(breakpoints) });
    });
  });
}

// It scrolls the editor alone: on a tablet, the page must stay where it is.
function reveal(editor: EditorView, line: number): void {
  const { top, height } = editor.lineBlockAt(
    editor.state.doc.line(Math.min(line, editor.state.doc.lines)).from,
  );
  const { scrollTop, clientHeight } = editor.scrollDOM;
  if (top < scrollTop + height || top > scrollTop + clientHeight - 2 * height)
    editor.scrollDOM.scrollTop = top - clientHeight / 2;
}

function followRun(): void {
  const key = computed(() =>
    JSON.stringify(placesIn('kernel', frame.value?.source ?? []).map((place) => place.line)),
  );
  effect(() => {
    const lines = JSON.parse(key.value) as number[];
    // A change of view moves the editor, and that loses its place.
    if (view.value === 'race' || view.value === 'machine' || shownSource.value !== 'kernel') return;
    queueMicrotask(() => {
      kernelEditor.dispatch({ effects: setCurrentLines.of(lines) });
      if (lines[0]) reveal(kernelEditor, lines[0]);
    });
  });
}

// An exercise opens at the place to type, if its start marks one.
function findTodo(): void {
  effect(() => {
    if (!work.exercise.current.value || view.value !== 'lessons') return;
    requestAnimationFrame(() => {
      const at = kernelEditor.state.doc.toString().indexOf('TODO');
      if (at >= 0) reveal(kernelEditor, kernelEditor.state.doc.lineAt(at).number);
    });
  });
}

// A macro of the library, or a called kernel, runs under the line that called it.
function inLibrary() {
  const [place] = frame.value?.source ?? [];
  if (!place || shownSource.value !== 'kernel' || placesIn('kernel', [place]).length > 0)
    return null;
  const where = `${place.file.replace('builtin:', '')}, line ${place.line ?? 1}`;
  const callee = frame.value?.callee;
  return callee ? `in the kernel ${callee}: ${where}` : `in ${where}`;
}

export function sourcePanel(): HTMLElement {
  followBreakpoints();
  followRun();
  findTodo();
  const tabs = segments<SourcePart>(
    'File',
    [
      ['kernel', 'Kernel'],
      ['problem', 'Problem'],
    ],
    shownSource,
  );
  const showing = (part: SourcePart) => shownSource.value === part && nameOf(part) !== '';
  // A lesson is about the kernel.
  effect(() => {
    if (view.value === 'lessons') shownSource.value = 'kernel';
  });
  return panel(
    'source',
    'Kernel',
    fileHeading(() => shownSource.value, tabs),
    h('div', { class: 'text', hidden: () => !showing('kernel') }, editors.kernel.dom),
    h('div', { class: 'text', hidden: () => !showing('problem') }, editors.problem.dom),
    h(
      'p',
      { class: 'placeholder', hidden: () => showing(shownSource.value) },
      'This kernel has no “problem” line. New gives you a problem and a kernel to start from.',
    ),
    live(h('p', { class: 'in-library' }), inLibrary),
  );
}
