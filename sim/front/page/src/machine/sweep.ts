// Times the race's kernels over a range of nodes or of sizes.
import { signal } from '@preact/signals-core';
import { shortName } from '../core/catalog';
import { CoreError } from '../core/core';
import { Job, orError } from '../core/job';
import { readReport, timingOnly, type RunRequest } from '../core/protocol';
import { rivalRequests } from '../race/race';
import { view } from '../work/work';

export type Axis = 'nodes' | 'size';
export const axis = signal<Axis>('nodes');

const values = {
  nodes: [2, 4, 8, 16, 32, 64, 128, 256],
  size: [12, 24, 48, 96, 192, 384, 768, 1536],
};

export interface Sample {
  kernel: string;
  x: number;
  shifts: number;
  efficiency: number;
}

export interface Sweep {
  samples: Sample[];
  refusals: string[];
}

// Parameters are left to their defaults, so that each point has the base that suits it.
export const sweep = new Job<{ axis: Axis; requests: RunRequest[] }, Sweep>(
  'Plotting',
  () => (view.value === 'machine' ? { axis: axis.value, requests: rivalRequests({}) } : null),
  async (core, { axis, requests }, publish) => {
    const result: Sweep = { samples: [], refusals: [] };
    for (const x of values[axis]) {
      for (const request of requests) {
        const varied = timingOnly({
          ...request,
          options: { ...request.options, [axis]: String(x) },
        });
        const report = await orError(core.call('run', varied).then(readReport));
        const kernel = shortName(request.kernel.name);
        if (report instanceof CoreError) result.refusals.push(report.message);
        else
          result.samples.push({
            kernel,
            x,
            shifts: report.shifts.count,
            efficiency: 100 * report.efficiency.of_peak,
          });
      }
      publish(result);
    }
    return result;
  },
);
