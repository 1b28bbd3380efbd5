// This folder is how the page asks the simulator. A Core is the WebAssembly in a worker of its own,
// and protocol.ts lists the calls that it answers. A Job (job.ts) repeats such calls whenever its
// input changes. Ending the worker is how any computation is stopped.
import { embedded } from '../embedded';
import { inflate } from '../inflate';
import type { Calls, Place } from './protocol';

export class CoreError extends Error {
  declare readonly cause: undefined; // so that it is a Finding

  constructor(
    message: string,
    readonly where: Place[] = [],
  ) {
    super(message);
  }
}

export class Stopped extends Error {}

interface Reply {
  value?: unknown;
  error?: { message: string; where: Place[] };
}

let compiled: WebAssembly.Module | undefined;
const script = URL.createObjectURL(new Blob([embedded.worker], { type: 'text/javascript' }));

export async function compileCore(): Promise<void> {
  compiled = await WebAssembly.compile(await new Response(inflate(embedded.wasm)).arrayBuffer());
}

export class Core {
  private worker: Worker | undefined;
  private waiting: { resolve: (value: unknown) => void; reject: (error: Error) => void }[] = [];

  get busy(): boolean {
    return this.waiting.length > 0;
  }

  call<Name extends keyof Calls>(
    name: Name,
    input: Parameters<Calls[Name]>[0],
  ): Promise<ReturnType<Calls[Name]>> {
    const reply = new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
    (this.worker ??= this.start()).postMessage(JSON.stringify({ name, input }));
    return reply as Promise<ReturnType<Calls[Name]>>;
  }

  // Fails the calls under way. The next call starts a new worker, which remembers nothing.
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }

  private start(): Worker {
    const worker = new Worker(script);
    worker.postMessage(compiled);
    worker.onmessage = ({ data }: MessageEvent<string>) => {
      if (worker !== this.worker) return;
      const { value, error } = JSON.parse(data) as Reply;
      const caller = this.waiting.shift();
      if (error) caller?.reject(new CoreError(error.message, error.where));
      else caller?.resolve(value);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker !== this.worker) return;
      const advice = 'try a smaller size, or the command line below';
      this.stop(
        new CoreError(`the browser could not finish this run (${event.message}); ${advice}`),
      );
    };
    return worker;
  }
}
