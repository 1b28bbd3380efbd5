// A labelled piece of a matrix. A piece of C fills up as its terms arrive.
import type { Chip } from '../core/frame';
import { h } from '../ui/dom';

interface Look {
  used?: boolean;
  arriving?: boolean;
  title?: string;
  whole?: boolean; // with the count of its terms
}

export function chip({ kind, text, filled, wrong }: Chip, look: Look = {}): HTMLElement {
  const styles = ['chip', kind, wrong && 'wrong', look.used && 'used', look.arriving && 'arriving'];
  const shown = look.whole ? text : text.replace(/(?<=]) .*/, '') + (wrong ? '!' : '');
  return h(
    'span',
    {
      class: styles.filter(Boolean).join(' '),
      style: kind === 'c' ? `--filled:${100 * filled}%` : null,
      title: look.title
        ? `${look.title}: ${kind === 'unwritten' ? 'not yet written' : text}`
        : null,
    },
    kind === 'unwritten' ? '' : kind === 'computed' ? 'sum' : shown,
  );
}
