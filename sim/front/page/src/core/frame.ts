// What the core says about a run that is open, and about one moment of it.
import type { Word } from '../ui/numbers';
import type { Finding, Place } from './protocol';

// The cycles from `from` up to, not including, `to`.
export interface Span {
  from: number;
  to: number;
  phase: string;
}

// Row by row, with a complex entry's two parts in a row.
export interface Values {
  rows: number;
  columns: number;
  parts: number;
  values: Word[];
}

export interface ProblemArray extends Omit<Values, 'values'> {
  name: string;
  variable: number;
  kind: 'a' | 'b' | 'c';
  label: string; // of its last piece, which is the longest
  whole: boolean; // it is small enough for all its values to be given
  values?: number[]; // of an input
}

export interface Terms {
  name: string;
  node: number; // where the entry belongs
  terms: {
    text: string;
    factors: Word[]; // its numbers
    product: Word;
    state: 'home' | 'formed' | 'waiting' | 'wrong';
    places?: { name: string; nodes: number[] }[]; // of its sum once it is formed, or else of its factors
  }[];
}

export interface Recording {
  nodes: number;
  cycles: number;
  phases: Span[];
  shifts: Span[];
  grid: { rows: number; columns: number } | null;
  topology: 'constant' | 'ring' | 'torus' | 'hypercube' | 'table';
  arrays: ProblemArray[]; // the inputs and then the outputs; none without a problem
  block: number;
  unlabelled: string; // why the run has no labels, if so
}

// One piece in a node's memory, or several in short.
export interface Chip {
  kind: 'unwritten' | 'numbers' | 'a' | 'b' | 'c' | 'mixed' | 'computed';
  text: string;
  filled: number;
  place: number;
  wrong: boolean;
  values?: Word[]; // if they are few
}

interface Slot {
  name: string;
  used: boolean; // by the last instruction
  factor: boolean; // on the chosen node, the last multiply-add took or made a part of it
  arriving: boolean; // in the latest message
  chosen: Chip;
  nodes?: Chip[]; // only in a small run
}

export interface ArrayPicture {
  name: string;
  length: number; // `slots` may have fewer
  words: number; // of a slot
  register?: true;
  summaries: Chip[]; // by node
  slots: Slot[];
}

// By block, row by row: how many of its terms are formed, and how many are where they belong.
export interface ResultPicture {
  rows: number;
  columns: number;
  terms: number;
  formed: number[];
  home: number[];
  wrong: number[]; // indices
}

export type Stall = 'network' | 'port' | 'pipeline' | 'operand' | 'overwrite';

export interface Issue {
  text: string;
  ready: number;
  cycle: number;
  busy: number;
  done: number;
  departure: number; // of a message on the link; both are 0 for any other instruction
  arrival: number;
  work: 'shift' | 'arithmetic' | 'memory' | 'control';
  stalls: { cause: Stall; cycles: number }[];
}

// One shift instruction.
export interface Message {
  from: number;
  to: number;
  startup: number; // cycles
  array: string;
  words: number;
  stride: number;
  period: number;
  vector: string; // of a shift along the dimensions, or empty
  senders: number[]; // by receiver
  active: boolean[]; // the mask with which it was sent
}

export interface Frame {
  node: number; // the chosen one
  instructions: number;
  shifts: number;
  words: number;
  issued: Issue[]; // the last few
  next: Issue | null;
  source: Place[]; // of the last, and then the macro calls that led there
  callee: string; // the innermost kernel that a `call` has run to get here, if any
  fault: Finding | null;
  active: boolean[];
  arrays: ArrayPicture[];
  message: Message | null; // the latest
  packets: Chip[]; // what it brings to each node
  result: ResultPicture | null;
  outputs: Values[]; // what lies in their places; a sample of a large one
  registers: {
    number: number;
    name: string;
    value: Word;
    label: string;
    kind: Chip['kind'];
    written: boolean;
  }[];
}
