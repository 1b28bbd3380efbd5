// The calls that sim/front/page/core answers. Both sides are in one page, so this has no version.
import type { Options, SetupCore } from '../work/setup';
import type { Frame, Recording, Terms } from './frame';

export interface Calls {
  catalog(input: object): Catalog;
  run(input: RunRequest & { listing?: boolean; lane?: number }): RunReply;
  // About the last run in each of these lanes.
  conclude(input: { lanes: number[] }): Conclusion;
  whatIf(input: RunRequest): Trial[];
  prove(input: RunRequest): Proof;
  machine(input: MachineRequest): MachineFacts;
  bases(input: MachineRequest): Bases;
  // The shift is by a stride, unless each node's sender is given.
  links(input: MachineRequest & { stride: number; senders?: number[] }): Links;
  matrix(input: { name: string; bytes: number[] }): {
    header: string;
    columns: number;
    parts: number;
    values: (number | 'NaN')[];
    notes: string[];
  };
  assignment(input: Folder): Assignment;
  mark(input: { folder: Folder; answer: Required<NamedFile>; seed: number }): Marks;
  // A worker keeps one run open in each lane.
  open(input: RunRequest & { lane: number }): Recording;
  // Without a frame the work is not done yet, and `cycle` is how far it has come.
  seek(input: Goal & { lane: number; node: number }): {
    cycle: number;
    halted?: boolean;
    frame?: Frame;
  };
  terms(input: { lane: number; variable: number; entry: number }): Terms | null;
}

// Breakpoints hold only on the way forwards.
export type Goal = { cycle: number; breakpoints?: number[] } | { instruction: number };

// Without a text it is built in.
interface NamedFile {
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
  files: NamedFile[]; // that the kernel may name
  inputs: { array: string; name: string; text: string }[];
}

export interface RunReply {
  json: string;
  text: string;
  listing: string;
  options: Report['options'];
  // They add up to the run. One that is `apart` is shown apart from the rest of its cause.
  parts: { name: string; cause: string; apart: boolean; cycles: number }[];
  unit: Report['unit'];
  tuned: string; // the blocks, if they were chosen by timing each
  padded: string; // the size, if it is not the problem's
  warnings: string[];
}

export interface Conclusion {
  sentences: string[];
  caveat: string; // about tuning
}

// The run on a better machine.
export interface Trial {
  change: string;
  options: string[];
  cycles: number | null; // none if the kernel cannot run so
}

// Those that begin a line, and those within one.
export interface Keywords {
  first: string[];
  inner: string[];
}

// A row of the command line's table of options.
export interface OptionRow {
  name: string;
  label: string;
  help: string;
  preset: string;
  flag: boolean;
  words: string[]; // of a choice
  swept: boolean;
  ofMachine: boolean;
  ofProblem: boolean;
}

export interface Catalog {
  version: string;
  kernels: { name: string; short: string; example: boolean; text: string }[];
  rivals: string[]; // the kernels that `compare` takes by default
  problems: { name: string; file: string; text: string }[];
  libraries: Required<NamedFile>[];
  machines: Required<NamedFile>[];
  instructions: string[];
  keywords: Record<'kernel' | 'problem', Keywords>;
  options: OptionRow[];
}

export interface Folder {
  name: string;
  files: Record<string, string>;
}

// It has only the files that it needs.
export interface Assignment extends Folder {
  title: string;
  example: SetupCore | null;
  exercise: SetupCore;
  answer: 'kernel' | 'machine';
  goals: string[];
  hidden: boolean[]; // for each goal
  handout: Folder['files']; // what students get
}

// A submission of `ringsim grade`.
export interface Marks {
  passed: boolean;
  error: string | null;
  goals: { passed: boolean; reason: string | null; where: Place[] }[];
}

export interface Place {
  file: string;
  line: number | null; // none for the file as a whole
  column: number | null;
}

export interface Finding {
  message: string;
  where: Place[]; // its own place, then the macro calls that led there
  cause?: Place[]; // the same for an earlier line that is likely to blame
}

export interface Proof extends Finding {
  verdict: 'proven' | 'wrong' | 'cannot prove' | 'not tried';
  birth?: { instruction: number; node: number };
}

// The lists are by stride, with null where there is no way.
export interface MachineFacts {
  summary: string;
  formula: string; // for the cycles of a shift of n words
  costs: (number | null)[];
  startups: (number | null)[]; // only if the machine lists them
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

// A place is a node's number, or on a hypercube its corner. A word is named by the node that it is for.
export interface Links {
  topology: Recording['topology'];
  title: string;
  dims: number[];
  strides: number[]; // of a table
  places: number[]; // by node
  start: number[]; // by word
  steps: { dimension?: number; by?: number; stride?: number; cost: number; places: number[] }[];
  cost: number; // less than that of all steps, if some of them go at once
  arrives: boolean;
}

// The keys of docs/running.md that the page reads.
export interface Report {
  machine: { nodes: number };
  problem: { sizes: Record<string, number>; block: number } | null;
  parameters: Record<string, number | string | number[]>;
  options: Record<string, string[]>; // from the reply: the words of the kernel's own, the default first
  unit: { plural: string; input: string } | null; // from the reply: what `shifts.matrices` counts
  notes?: string[];
  tuned?: string[];
  cycles: number;
  flops: number;
  padding: number;
  efficiency: { of_peak: number; ceiling: number };
  shifts: {
    count: number;
    messages: number;
    words: number;
    matrices: number | null;
    matrix_steps: number | null;
    cycles: number;
    startup_cycles: number;
    hidden: number;
  };
  check: {
    verdict: 'passed' | 'doubtful' | 'failed';
    passed: boolean;
    exact: boolean;
    message: string | null;
    blind: string | null;
    entries: number;
    compared: number;
  } | null;
}

export const readReport = ({ json, options, unit }: RunReply) => ({
  ...(JSON.parse(json) as Report),
  options,
  unit,
});

export function timingOnly(request: RunRequest): RunRequest {
  return { ...request, options: { ...request.options, 'timing-only': 'true' } };
}
