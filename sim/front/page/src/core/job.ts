// A computation that follows its input: it starts again when that changes, and Stop ends it.
import { computed, effect, signal, untracked } from '@preact/signals-core';
import { Core, CoreError, Stopped } from './core';

// A job that is running, has failed or was stopped may have a part of its value.
export interface Progress<Value> {
  state: 'idle' | 'running' | 'done' | 'failed' | 'stopped';
  value?: Value;
  error?: CoreError;
}

type Work<Input, Value> = (
  core: Core,
  input: Input,
  publish: (part: Value) => void,
) => Promise<Value>;

const typingPause = 200; // milliseconds
const jobs = signal<Pick<Job<unknown, unknown>, 'activity' | 'progress' | 'stop' | 'restart'>[]>(
  [],
);

export class Job<Input, Value> {
  readonly core = new Core();
  readonly progress = signal<Progress<Value>>({ state: 'idle' });
  // The whole value, once there is one.
  readonly result = computed(() => {
    const { state, value } = this.progress.value;
    return state === 'done' ? value : undefined;
  });
  private round = 0;
  private timer = 0;
  private changed = 0;

  // `input` reads signals, and gives null while nobody needs the value.
  constructor(
    readonly activity: string,
    private readonly input: () => Input | null,
    private readonly work: Work<Input, Value>,
  ) {
    jobs.value = [...jobs.value, this];
    const key = computed(() => JSON.stringify(input()));
    effect(() => {
      if (key.value) untracked(() => this.restart());
    });
  }

  restart(): void {
    const round = this.cancel();
    const input = this.input();
    this.progress.value = { state: input === null ? 'idle' : 'running' };
    if (input === null) return;
    const typing = performance.now() - this.changed < 3 * typingPause;
    this.changed = performance.now();
    this.timer = window.setTimeout(() => void this.run(input, round), typing ? typingPause : 0);
  }

  stop(): void {
    if (this.progress.value.state === 'running') this.fail(new Stopped());
  }

  // Also for a later call on `core` that went wrong.
  fail(error: unknown): void {
    this.cancel();
    const { value } = this.progress.peek();
    if (error instanceof Stopped) this.progress.value = { state: 'stopped', value };
    else if (error instanceof CoreError) this.progress.value = { state: 'failed', value, error };
    else throw error;
  }

  private cancel(): number {
    clearTimeout(this.timer);
    if (this.core.busy) this.core.stop();
    return ++this.round;
  }

  private async run(input: Input, round: number): Promise<void> {
    const publish = (value: Value, state: 'running' | 'done' = 'running') => {
      if (round === this.round) this.progress.value = { state, value };
    };
    try {
      publish(await this.work(this.core, input, publish), 'done');
    } catch (error) {
      if (round === this.round) this.fail(error);
    }
  }
}

const jobsThatAre = (state: Progress<unknown>['state']) =>
  jobs.value.filter((job) => job.progress.value.state === state);

export const activity = computed(() => jobsThatAre('running')[0]?.activity);
export const anyStopped = computed(() => jobsThatAre('stopped').length > 0);

export function stopJobs(): void {
  for (const job of jobs.value) job.stop();
}

export function resumeJobs(): void {
  for (const job of jobsThatAre('stopped')) job.restart();
}

// The value of a call, or the core's refusal of it.
export async function orError<Value>(call: Promise<Value>): Promise<Value | CoreError> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof CoreError) return error;
    throw error;
  }
}
