// A labelled piece of a matrix. A piece of C fills up as its terms arrive.
import { signal } from '@preact/signals-core';
import type { Chip } from '../core/frame';
import { h } from '../ui/dom';

// Whether pieces show their values, where those are few enough, in place of their labels.
export const showValues = signal(false);

interface Look {
  blamed?: boolean;
  used?: boolean;
  arriving?: boolean;
  title?: string;
  whole?: boolean; // with the count of its terms
}

export function chip({ kind, text, filled, wrong, values }: Chip, look: Look = {}): HTMLElement {
  const styles = [
    'chip',
    kind,
    wrong && 'wrong',
    look.used && 'used',
    look.arriving && 'arriving',
    look.blamed && 'blamed',
  ];
  const label = look.whole ? text : text.replace(/(?<=]) .*/, '') + (wrong ? '!' : '');
  const shown =
    showValues.value && values
      ? values.join(' ')
      : kind === 'computed' && label === '?'
        ? 'sum'
        : label;
  return h(
    'span',
    {
      class: styles.filter(Boolean).join(' '),
      style: kind === 'c' ? `--filled:${100 * filled}%` : null,
      title: look.title
        ? `${look.title}: ${kind === 'unwritten' ? 'not yet written' : text}`
        : null,
    },
    kind === 'unwritten' ? '' : shown,
  );
}
