// The calls that sim/front/page/core answers. Both sides are in one page, so this has no version.
import type { Options } from '../work/setup';
import type { Frame, Recording } from './frame';

export interface Calls {
  catalog(input: object): Catalog;
  run(input: RunRequest & { listing?: boolean }): { json: string; text: string; listing: string };
  prove(input: RunRequest): Proof;
  machine(input: MachineRequest): { summary: string; costs: (number | null)[] };
  bases(input: MachineRequest): Bases;
  // A worker keeps one run open in each lane.
  open(input: RunRequest & { lane: number }): Recording;
  // Without a frame the work is not done yet, and `cycle` is how far it has come.
  seek(input: Goal & { lane: number; node: number }): {
    cycle: number;
    halted?: boolean;
    frame?: Frame;
  };
  registers(input: { lane: number }): Record<string, number[]>;
}

// Breakpoints hold only on the way forwards.
export type Goal = { cycle: number; breakpoints?: number[] } | { instruction: number };

// Without a text it is built in.
export interface NamedFile {
  name: string;
  text?: string;
}

export interface MachineRequest {
  machine: NamedFile;
  options: Options;
}

export interface RunRequest extends MachineRequest {
  kernel: NamedFile;
  parameters: Record<string, string>; // it may lack some
}

export interface Catalog {
  version: string;
  kernels: Required<NamedFile>[];
  libraries: Required<NamedFile>[];
  machines: Required<NamedFile>[];
  instructions: string[];
}

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Finding {
  message: string;
  where: Place[]; // its own place, then the macro calls that led there
}

export interface Proof extends Finding {
  verdict: 'proven' | 'wrong' | 'cannot prove' | 'not tried';
  birth?: { instruction: number; node: number };
}

export interface Base {
  a: number[];
  b: number[];
  cost: number;
}

export interface Bases {
  nodes: number;
  best: Base;
  regular: Base;
  k: number;
  optimal: boolean;
}

// The keys of docs/report.md that the page reads.
export interface Report {
  machine: { nodes: number };
  problem: { m: number; k: number; n: number; block: number } | null;
  parameters: Record<string, number | string | number[]>;
  cycles: number;
  cycle_breakdown: Record<string, number>;
  efficiency: { of_peak: number; ceiling: number };
  shifts: { count: number; words: number };
  memory_words: number;
  check: { passed: boolean; exact: boolean; message: string | null } | null;
}

export const readReport = ({ json }: { json: string }) => JSON.parse(json) as Report;

export function timingOnly(request: RunRequest): RunRequest {
  return { ...request, options: { ...request.options, 'timing-only': 'true' } };
}
