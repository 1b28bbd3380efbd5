// Highlighting for kernels, problems and machines. It only colours words; the core finds the errors.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { catalog } from '../core/catalog';
import type { Part } from '../work/work';

const words = (text: string) => new Set(text.split(/\s+/));
const shared = 'format layout param const def assert for in if else end and or not';
const matrices: Record<string, string> = { A: 'typeName', B: 'className', C: 'namespace' };
const number = /^\d+(\.\d+)?(e[-+]?\d+)?/i;

// Some words have a meaning of their own only at the start of a line.
function language(keywords: Set<string>, styleOfFirst: (word: string) => string | false) {
  return StreamLanguage.define({
    languageData: { commentTokens: { line: '#' } },
    token(stream) {
      if (stream.match(/^#.*/)) return 'comment';
      if (stream.match(/^"[^"]*"?/)) return 'string';
      if (stream.match(number)) return 'number';
      if (!stream.match(/^\w+/)) {
        stream.next();
        return null;
      }
      const word = stream.current().toLowerCase();
      if (keywords.has(word)) return 'keyword';
      const first = stream.string.slice(0, stream.start).trim() === '' && styleOfFirst(word);
      return first || (word.length === 1 ? (matrices[stream.current()] ?? null) : null);
    },
  });
}

const kernel = language(
  words(
    `${shared} problem include let reg array table macro unroll exchange phase require option tune prefer start by within into`,
  ),
  (word) => catalog.instructions.includes(word) && 'operator',
);

const statements = words(`require type transposes size block input helper output generate pad flops
  lower_bound tolerance allow title grid padded`);
const problem = language(
  words(`${shared} holds blocks of with`),
  (word) => statements.has(word) && 'keyword',
);

const machine = StreamLanguage.define({
  languageData: { commentTokens: { line: '//' } },
  token(stream) {
    if (stream.match(/^(\/\/.*|\/\*.*?\*\/)/)) return 'comment';
    if (stream.match(/^"(\\.|[^"\\])*"(?=\s*:)/)) return 'keyword';
    if (stream.match(/^"(\\.|[^"\\])*"?/)) return 'string';
    if (stream.match(number) ?? stream.match(/^(true|false)/)) return 'number';
    stream.next();
    return null;
  },
});

const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: 'token-comment' },
    { tag: tags.keyword, class: 'token-keyword' },
    { tag: tags.operator, class: 'token-instruction' },
    { tag: [tags.string, tags.number], class: 'token-value' },
    { tag: tags.typeName, class: 'label a' },
    { tag: tags.className, class: 'label b' },
    { tag: tags.namespace, class: 'label c' },
  ]),
);

export const languages: Record<Part, Extension> = {
  kernel: [kernel, colours],
  problem: [problem, colours],
  machine: [machine, colours],
};
