// Times the race's kernels over a range of nodes or of sizes.
import { signal } from '@preact/signals-core';
import { shortName } from '../core/catalog';
import { CoreError, type Core } from '../core/core';
import { Job, orError } from '../core/job';
import { readReport, timingOnly, type RunRequest } from '../core/protocol';
import { rivalRequests } from '../race/race';
import type { Options } from '../work/setup';
import { view } from '../work/work';

export type Axis = 'nodes' | 'size';
export const axis = signal<Axis>('nodes');

const nodeCounts = [2, 4, 8, 16, 32, 64, 128, 256];
const sizeFactors = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8, 16]; // of the problem's default

export interface Sample {
  kernel: string;
  x: number;
  shifts: number;
  cycles: number;
  efficiency?: number; // if the problem counts flops
  padding: number;
}

interface Sweep {
  samples: Sample[];
  refusals: string[];
}

function timed(core: Core, request: RunRequest, options: Options) {
  const varied = timingOnly({ ...request, options: { ...request.options, ...options } });
  return orError(core.call('run', varied).then(readReport));
}

async function sizesFor(core: Core, requests: RunRequest[]): Promise<number[]> {
  for (const request of requests) {
    const report = await timed(core, request, { size: undefined });
    const [size] = report instanceof CoreError ? [] : Object.values(report.problem?.sizes ?? {});
    if (size) return [...new Set(sizeFactors.map((factor) => Math.ceil(size * factor)))];
  }
  return [1];
}

// Parameters are left to their defaults, so that each point has the base that suits it.
export const sweep = new Job<{ axis: Axis; requests: RunRequest[] }, Sweep>(
  'Plotting',
  () =>
    view.value === 'machine'
      ? { axis: axis.value, requests: rivalRequests({ parameters: {}, inputs: {} }) }
      : null,
  async (core, { axis, requests }, publish) => {
    const result: Sweep = { samples: [], refusals: [] };
    for (const x of axis === 'nodes' ? nodeCounts : await sizesFor(core, requests)) {
      for (const request of requests) {
        const report = await timed(core, request, { [axis]: String(x) });
        if (report instanceof CoreError) result.refusals.push(report.message);
        else
          result.samples.push({
            kernel: shortName(request.kernel.name),
            x,
            shifts: report.shifts.count,
            cycles: report.cycles,
            efficiency: report.flops > 0 ? 100 * report.efficiency.of_peak : undefined,
            padding: report.padding,
          });
      }
      publish(result);
    }
    return result;
  },
);
