// Highlighting for kernels and machine files. It only colours words; the core finds the errors.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { catalog } from '../core/catalog';

const keywords = new Set(
  `format problem layout include param const let def reg array table assert require macro for unroll in if
   else end exchange phase option tune prefer by within into and or not`.split(/\s+/),
);
const matrices: Record<string, string> = { A: 'typeName', B: 'className', C: 'namespace' };
const number = /^\d+(\.\d+)?(e[-+]?\d+)?/i;

const kernel = StreamLanguage.define({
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
    const first = stream.string.slice(0, stream.start).trim() === '';
    if (first && catalog.instructions.includes(word)) return 'operator';
    return word.length === 1 ? (matrices[stream.current()] ?? null) : null;
  },
});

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

export const languages: Record<'kernel' | 'machine', Extension> = {
  kernel: [kernel, colours],
  machine: [machine, colours],
};
