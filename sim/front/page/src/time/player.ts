// This folder moves through a run. A Player asks the core for the frame at a cycle, for one or more
// open runs on one clock. Its moves take turns, and each ends the one before. The other files are
// the controls, and the panels that show one moment: the pipeline and a node's registers.
import {
  batch,
  computed,
  effect,
  signal,
  untracked,
  type ReadonlySignal,
} from '@preact/signals-core';
import type { Frame, Recording } from '../core/frame';
import type { Job } from '../core/job';
import type { Goal } from '../core/protocol';
import { modulo } from '../ring/geometry';
import { busyWith } from '../ui/busy';
import { reducedMotion } from '../ui/theme';
import { cyclesPerSecond } from './pace';

export type Unit = 'cycle' | 'instruction' | 'shift';
type Lanes = (Recording | null)[];
type Move = (wanted: () => boolean) => Promise<unknown>;

const glideSeconds = 0.9;
const nextPaint = () => new Promise(requestAnimationFrame);

export class Player {
  readonly cycle = signal(0); // with a fraction, for smooth motion
  readonly frames = signal<(Frame | undefined)[]>([]); // by lane
  readonly node = signal(0);
  readonly speed = signal(1);
  readonly playing = signal(false);
  readonly atBreakpoint = signal(false);
  readonly seeking = signal<number | null>(null); // how far a long seek has come
  readonly length = computed(() =>
    Math.max(0, ...this.lanes.value.map((lane) => lane?.cycles ?? 0)),
  );
  readonly wholeCycle = computed(() => Math.floor(this.cycle.value));
  private moves: Promise<unknown> = Promise.resolve();
  private turn = 0;
  private seeks = 0;

  constructor(
    private readonly job: Pick<Job<unknown, unknown>, 'core' | 'fail'>,
    readonly lanes: ReadonlySignal<Lanes>,
    private readonly breakpoints: () => number[] = () => [],
  ) {
    effect(() => {
      const nodes = lanes.value[0]?.nodes ?? Infinity;
      untracked(() => {
        this.frames.value = [];
        this.seeking.value = null;
        this.atBreakpoint.value = false;
        this.cycle.value = 0;
        if (this.node.value >= nodes) this.node.value = 0;
        this.seek(0);
      });
    });
  }

  pause(): void {
    ++this.turn;
    this.playing.value = false;
  }

  // Only a later seek makes this one needless. Any other move goes on from where it ends.
  seek(cycle: number): void {
    const own = ++this.seeks;
    this.start(async (wanted) => own === this.seeks && this.go({ cycle }, wanted));
  }

  // Waits for the moves that have been asked for.
  async settled(): Promise<void> {
    await this.moves;
  }

  showInstruction(instruction: number, node: number): void {
    this.node.value = node;
    this.start((wanted) => this.go({ instruction }, wanted));
  }

  chooseNode(node: number): void {
    this.node.value = modulo(node, this.lanes.value[0]?.nodes ?? 1);
    if (!this.playing.value) this.start((wanted) => this.go({ cycle: this.cycle.value }, wanted));
  }

  toggle(): void {
    if (this.playing.value) this.pause();
    else if (this.length.value > 0) {
      this.start((wanted) => this.play(wanted));
      this.playing.value = true;
    }
  }

  runToBreakpoint(): void {
    this.start((wanted) =>
      this.go({ cycle: this.length.value, breakpoints: this.breakpoints() }, wanted),
    );
  }

  step(unit: Unit, direction: 1 | -1): void {
    this.start(async (wanted) => {
      const now = this.wholeCycle.value;
      const go = (cycle: number) => this.go({ cycle }, wanted);
      const shifts = this.lanes.value
        .flatMap((lane) => lane?.shifts ?? [])
        .sort((x, y) => x.to - y.to);
      const frame = this.frames.value[0];
      if (unit === 'cycle') return go(now + direction);
      if (unit === 'instruction') {
        if (direction > 0) return go(frame?.next ? frame.next.cycle + 1 : Infinity);
        return go((frame?.issued.findLast((issue) => issue.cycle + 1 < now)?.cycle ?? -1) + 1);
      }
      if (direction < 0) return go(shifts.findLast((shift) => shift.to < now)?.to ?? 0);
      const next = shifts.find((shift) => shift.to > now);
      return next ? this.glide(Math.max(now, next.from), next.to, wanted) : go(Infinity);
    });
  }

  private start(move: Move): void {
    this.pause();
    const turn = this.turn;
    const lanes = this.lanes.value;
    const open = () => lanes === this.lanes.value;
    this.moves = this.moves
      .then(() => open() && move(() => turn === this.turn))
      .catch((error: unknown) => {
        if (open()) this.job.fail(error);
      });
    busyWith(this.moves);
  }

  private async play(wanted: () => boolean): Promise<void> {
    if (this.cycle.value >= this.length.value) await this.go({ cycle: 0 }, wanted);
    for (let before = await nextPaint(); wanted();) {
      const now = await nextPaint();
      if (!wanted()) return;
      // After a long gap, as in a hidden tab, it goes on where it was.
      const seconds = Math.min(0.25, (now - before) / 1000) * this.speed.value;
      before = now;
      const cycle =
        this.cycle.value + seconds * cyclesPerSecond(this.lanes.value, this.cycle.value);
      const halted = await this.go({ cycle, breakpoints: this.breakpoints() }, wanted);
      if (wanted() && (halted || cycle >= this.length.value)) this.pause();
    }
  }

  private async glide(from: number, to: number, wanted: () => boolean): Promise<void> {
    const lanes = this.lanes.value;
    await this.go({ cycle: from }, wanted);
    if (this.cycle.value !== from) return;
    const start = await nextPaint();
    for (let share = 0; share < 1 && wanted() && !reducedMotion.value;) {
      await this.go({ cycle: from + share * (to - from) }, wanted);
      share = ((await nextPaint()) - start) / (1000 * glideSeconds);
    }
    if (lanes === this.lanes.value) await this.go({ cycle: to }, wanted);
  }

  // The frame on show, if no instruction issues between it and that cycle.
  private unchanged(lane: number, cycle: number): Frame | undefined {
    const frame = this.frames.value[lane];
    if (!frame || frame.fault || frame.node !== this.node.value) return undefined;
    const [from = -1, to = Infinity] = [frame.issued.at(-1)?.cycle, frame.next?.cycle];
    return from < cycle && cycle <= to ? frame : undefined;
  }

  // Says whether a breakpoint or a fault came first. A long seek that is no longer wanted ends
  // where it is.
  private async go(goal: Goal, wanted: () => boolean): Promise<boolean> {
    const lanes = this.lanes.value;
    let cycle = 'cycle' in goal ? Math.max(0, Math.min(goal.cycle, this.length.value)) : 0;
    const whole = 'cycle' in goal ? { ...goal, cycle: Math.floor(cycle) } : goal;
    const frames: (Frame | undefined)[] = [];
    let halted = false;
    for (const [lane, recording] of lanes.entries()) {
      if ('cycle' in whole) frames[lane] = this.unchanged(lane, whole.cycle);
      while (recording && !frames[lane]) {
        const reply = await this.job.core.call('seek', { ...whole, lane, node: this.node.value });
        if (lanes !== this.lanes.value) return true;
        frames[lane] = reply.frame;
        if (!reply.frame && !wanted()) return this.go({ cycle: reply.cycle }, () => true);
        if (!reply.frame) this.seeking.value = reply.cycle;
        halted = reply.halted === true && lanes.length === 1;
        if (halted || 'instruction' in goal) cycle = reply.cycle;
      }
    }
    batch(() => {
      this.frames.value = frames;
      this.cycle.value = cycle;
      this.seeking.value = null;
      this.atBreakpoint.value = halted && !frames[0]?.fault;
    });
    return halted;
  }
}
