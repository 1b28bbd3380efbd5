// An editor that holds the current kernel, problem or machine, and shows what is wrong with it in
// place.
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import { batch, computed, effect, untracked } from '@preact/signals-core';
import { builtinProblem } from '../core/catalog';
import type { Finding, Place } from '../core/protocol';
import { finding } from '../core/run';
import { missedGoal } from '../lessons/check';
import { gist } from '../ui/placeholder';
import { isFile } from '../work/files';
import type { Part } from '../work/files';
import { edit, nameOf, textOf, work } from '../work/work';
import { languages } from './languages';

// The places that lie in the text being edited, the innermost first.
export function placesIn(part: Part, places: Place[]): { line: number; column: number }[] {
  const name = untracked(() => nameOf(part));
  const builtin = part === 'kernel' ? `builtin:${name}.ring` : builtinProblem(name)?.file;
  const file = isFile(name) || part === 'machine' ? name : builtin;
  return places
    .filter((place) => place.file === file)
    .map(({ line, column }) => ({ line: line ?? 1, column: column ?? 0 }));
}

// Any of these lines may be the one to change: the faulty one, its likely cause, or a call of either.
function diagnostic(part: Part, text: Text, finding: Finding): Diagnostic[] {
  const { message, where, cause = [] } = finding;
  const places = [...placesIn(part, where), ...placesIn(part, cause)];
  return places
    .filter(({ line }, i) => places.findIndex((other) => other.line === line) === i)
    .map(({ line, column }) => {
      const { from, to, text: words } = text.line(Math.max(1, Math.min(line, text.lines)));
      const start = Math.min(to, from + Math.max(0, column - 1));
      const word = column > 0 && /^"?\w*"?/.exec(words.slice(start - from))?.[0];
      return {
        from: start,
        to: word ? start + word.length : to,
        severity: 'error',
        message: gist(message),
      };
    });
}

export function textEditor(
  part: Part,
  extensions: Extension,
  onUpdate?: (update: ViewUpdate) => void,
) {
  let typing = false;
  const listener = (update: ViewUpdate) => {
    typing = true;
    batch(() => {
      if (update.docChanged) edit(part, update.state.doc.toString());
      onUpdate?.(update);
    });
    typing = false;
  };
  const stateFor = (doc: string) =>
    EditorState.create({
      doc,
      extensions: [
        extensions,
        languages[part],
        EditorView.lineWrapping,
        history(),
        bracketMatching(),
        search({ top: true }),
        keymap.of([indentWithTab, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        EditorView.contentAttributes.of({
          'aria-label': `Text of the ${part}`,
          'aria-description': 'Tab indents. To leave, press Escape and then Tab.',
          tabindex: '0',
        }),
        EditorView.updateListener.of(listener),
      ],
    });
  const view = new EditorView();
  const name = computed(() => nameOf(part));
  const text = computed(() => textOf(name.value) ?? '');
  const file = computed(() => `${work.place.desk.value.id}/${name.value}`);
  let shown = '';
  // Another file gets a new state, so that Undo cannot carry one's text into the other.
  effect(() => {
    const differs = text.value !== view.state.doc.toString() || file.value !== shown;
    if (differs && !typing) view.setState(stateFor(text.value));
    shown = file.value;
  });
  effect(() => {
    const found = finding.value ?? missedGoal.value;
    queueMicrotask(() =>
      view.dispatch(
        setDiagnostics(view.state, found ? diagnostic(part, view.state.doc, found) : []),
      ),
    );
  });
  return view;
}

export function goToLine(view: EditorView, line: number): void {
  const { from } = view.state.doc.line(Math.max(1, Math.min(line, view.state.doc.lines)));
  view.dispatch({
    selection: { anchor: from },
    effects: EditorView.scrollIntoView(from, { y: 'center' }),
  });
  view.focus();
}
