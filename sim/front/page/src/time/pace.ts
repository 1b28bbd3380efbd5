// How fast a run plays at speed 1: long enough to follow, whatever its length.
import type { Recording, Span } from '../core/frame';

export const spanAt = (spans: Span[], cycle: number) =>
  spans.find((span) => span.from <= cycle && cycle < span.to);

export function cyclesPerSecond(lanes: (Recording | null)[], cycle: number): number {
  const cycles = Math.max(...lanes.map((lane) => lane?.cycles ?? 0));
  const [only] = lanes;
  // A race needs an even clock.
  if (lanes.length > 1 || !only) return cycles / 20;

  const even = Math.max(3, cycles / Math.min(40, 12 + 2 * only.shifts.length));
  const shift = spanAt(only.shifts, cycle);
  const secondsEach = Math.min(1.5, 25 / only.shifts.length);
  return shift ? Math.min(even, (shift.to - shift.from) / secondsEach) : even;
}
