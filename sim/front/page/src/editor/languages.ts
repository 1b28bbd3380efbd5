// Highlighting for kernels, problems and machines. It only colours words; the core finds the errors.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { catalog } from '../core/catalog';
import type { Part } from '../work/files';

const matrices: Record<string, string> = { A: 'typeName', B: 'className', C: 'namespace' };
const number = /^\d+(\.\d+)?(e[-+]?\d+)?/i;

// Some words have a meaning of their own only at the start of a line, or after `else` or `start`.
function language(part: 'kernel' | 'problem') {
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
      const { first, inner } = catalog.keywords[part];
      const before = stream.string.slice(0, stream.start).trim().toLowerCase();
      const leads = ['', 'else', 'start'].includes(before);
      if (inner.includes(word) || (leads && first.includes(word))) return 'keyword';
      if (leads && part === 'kernel' && catalog.instructions.includes(word)) return 'operator';
      return word.length === 1 ? (matrices[stream.current()] ?? null) : null;
    },
  });
}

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
  kernel: [language('kernel'), colours],
  problem: [language('problem'), colours],
  machine: [machine, colours],
};
