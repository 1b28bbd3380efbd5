// One line that says what is happening.
import type { Frame, Recording } from '../core/frame';
import { gist } from '../ui/placeholder';
import { plural, signed } from '../ui/words';
import { activeAt, messageAt } from './flight';

export function narration(
  recording: Recording,
  frame: Frame,
  cycle: number,
  playing: boolean,
): string {
  if (frame.fault) return `The run ends here: ${gist(frame.fault.message)}`;
  if (recording.cycles === 0) return 'This kernel has no instructions.';
  if (cycle >= recording.cycles)
    return `Done: ${plural(recording.shifts.length, 'shift')} in ${plural(recording.cycles, 'cycle')}.`;
  const last = frame.issued.at(-1);
  if (!last) return `${plural(recording.nodes, 'node')}, ready. Press Play, or step forwards.`;

  const masked = activeAt(frame, cycle).filter((active) => !active).length;
  const mask = masked > 0 ? `, with ${plural(masked, 'node')} masked.` : '.';
  const message = messageAt(frame, cycle);
  // Instructions pass too quickly to be read while the run plays.
  if (!message && playing) return `The nodes work in lockstep on what they hold${mask}`;
  if (!message) return `All nodes get the instruction “${last.text}”${mask}`;
  const within = message.period < recording.nodes ? ` in rows of ${message.period}` : '';
  const array = message.array.length === 1 ? message.array : `“${message.array}”`;
  const by = message.vector || signed(message.stride);
  const what = `${plural(message.words, 'word')} of ${array} by ${by}${within}`;
  return `Shift ${frame.shifts} of ${recording.shifts.length}: ${what}${mask}`;
}
