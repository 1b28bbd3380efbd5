// The last instructions and the next on a scale of cycles: how long each waits, why, and its work.
import type { Issue, Stall } from '../core/frame';
import { heading, legend, panel } from '../ui/controls';
import { h, live } from '../ui/dom';
import { count } from '../ui/words';
import { frame, player } from './playback';

const reasons: Record<Stall, string> = {
  network: 'a shift or a wait holds the port',
  port: 'a burst holds the port',
  pipeline: 'the pipeline is busy',
  operand: 'an operand is not ready',
  overwrite: 'its register is still in use',
};

interface Segment {
  style: string;
  label: string;
  from: number;
  to: number;
  reason?: string;
}

function segmentsOf(issue: Issue): Segment[] {
  let at = issue.ready;
  const waits = issue.stalls.map(({ cause, cycles }) => ({
    style: `stall ${cause}`,
    label: cause,
    reason: reasons[cause],
    from: at,
    to: (at += cycles),
  }));
  const free = issue.cycle + Math.max(1, issue.busy);
  return [
    ...waits,
    { style: `work ${issue.work}`, label: issue.work, from: issue.cycle, to: free },
    { style: 'work latency', label: 'latency', from: free, to: issue.done },
    {
      style: 'work shift apart',
      label: 'link',
      from: Math.max(issue.done, issue.departure),
      to: issue.arrival,
    },
  ].filter(({ from, to }) => from < to);
}

function diagram() {
  const now = frame.value;
  const rows = now ? [...now.issued, ...(now.next ? [now.next] : [])] : [];
  const first = rows[0]?.ready;
  if (first === undefined) return null;
  const last = Math.max(
    first + 8,
    player.wholeCycle.value,
    ...rows.flatMap((issue) => [issue.done, issue.arrival]),
  );
  const share = (cycles: number) => `${(100 * cycles) / (last - first)}%`;
  const bar = ({ style, label, from, to }: Segment) =>
    h(
      'span',
      {
        class: style,
        style: `left:${share(from - first)};width:${share(to - from)}`,
        title: `${label}: cycles ${from} to ${to - 1}`,
      },
      (to - from) / (last - first) > 0.028 * (label.length + 1) && label,
    );
  const role = (issue: Issue) =>
    issue === now?.next ? 'next' : issue === now?.issued.at(-1) ? 'current' : '';
  return [
    h(
      'div',
      { class: 'instructions' },
      rows.map((issue) => h('code', { class: role(issue), title: issue.text }, issue.text)),
    ),
    h(
      'div',
      { class: 'bars' },
      rows.map((issue) => h('div', {}, segmentsOf(issue).map(bar))),
      h('i', { class: 'future', style: `left:${share(player.wholeCycle.value - first)}` }),
      h(
        'p',
        { class: 'scale' },
        h('span', {}, `cycle ${count(first)}`),
        h('span', {}, count(last)),
      ),
    ),
  ];
}

function waiting(): string {
  const next = frame.value?.next;
  if (!next) return '';
  const cycle = player.wholeCycle.value;
  const reason = segmentsOf(next).find(({ from, to }) => from <= cycle && cycle < to)?.reason;
  return reason ? `The next waits: ${reason}` : 'The next issues now';
}

export function pipelinePanel(): HTMLElement {
  const stalls = Object.entries(reasons).map(([cause, reason]): [string, string, string] => [
    `stall ${cause}`,
    cause,
    reason,
  ]);
  return panel(
    'pipeline',
    'Pipeline',
    heading('Pipeline', live(h('span', { class: 'aside' }), waiting)),
    live(h('div', { class: 'diagram' }), diagram),
    h('div', { class: 'key' }, 'Waits for', legend(stalls)),
  );
}
