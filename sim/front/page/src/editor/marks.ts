// Marks in the kernel's text: the breakpoints, and the line that the run is on.
import {
  RangeSet,
  StateEffect,
  StateField,
  type EditorState,
  type Extension,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  keymap,
  lineNumbers,
  type BlockInfo,
} from '@codemirror/view';

export const setBreakpoints = StateEffect.define<number[]>();
export const setCurrentLines = StateEffect.define<number[]>();

const dot = new (class extends GutterMarker {
  override elementClass = 'breakpoint';
})();

function starts(state: EditorState, lines: number[]): number[] {
  return lines
    .filter((line) => line >= 1 && line <= state.doc.lines)
    .map((line) => state.doc.line(line).from);
}

// They are kept as positions, so that they move with their lines.
const breakpoints = StateField.define<number[]>({
  create: () => [],
  update(positions, { changes, effects, state }) {
    const set = effects.find((effect) => effect.is(setBreakpoints));
    return set
      ? starts(state, set.value)
      : positions.map((at) => state.doc.lineAt(changes.mapPos(at, 1)).from);
  },
});

export function breakpointsIn(state: EditorState): number[] {
  const lines = (state.field(breakpoints, false) ?? []).map((at) => state.doc.lineAt(at).number);
  return [...new Set(lines)].sort((a, b) => a - b);
}

function toggleBreakpoint(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position).number;
  const lines = breakpointsIn(view.state);
  view.dispatch({
    effects: setBreakpoints.of(
      lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line],
    ),
  });
  return true;
}

const currentLines = StateField.define({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, state }) {
    const set = effects.find((effect) => effect.is(setCurrentLines));
    if (!set) return docChanged ? Decoration.none : marks;
    const mark = (at: number, depth: number) =>
      Decoration.line({ class: depth === 0 ? 'current-line' : 'calling-line' }).range(at);
    return Decoration.set(starts(state, set.value).map(mark), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const domEventHandlers = {
  mousedown: (view: EditorView, line: BlockInfo) => toggleBreakpoint(view, line.from),
};

export const marks: Extension = [
  breakpoints,
  currentLines,
  gutter({
    class: 'breakpoints',
    renderEmptyElements: true,
    markers: ({ state }) =>
      RangeSet.of(
        state.field(breakpoints).map((at) => dot.range(at)),
        true,
      ),
    domEventHandlers,
  }),
  lineNumbers({ domEventHandlers }),
  keymap.of([{ key: 'F9', run: (view) => toggleBreakpoint(view, view.state.selection.main.head) }]),
];
