// What is stored and what is sent in links, and the readers for it. All of it may be damaged.
//
// Each item is a JSON object with a `format`, 1 or 2. Format 2 added keys, and changed none. A reader
// ignores a key that it does not know, so a key that older pages can do without needs no new format.
import type { Folder } from '../../core/protocol';
import { views, type LessonPart, type Moment, type Setup, type View } from '../setup';

export const format = 2;

export class FormatError extends Error {}

export type Fields = Record<string, unknown>;

function damaged(): never {
  throw new FormatError('it is damaged or incomplete');
}

function readFields(value: unknown): Fields {
  const is = typeof value === 'object' && value !== null && !Array.isArray(value);
  return is ? (value as Fields) : damaged();
}

export const readText = (value: unknown) => (typeof value === 'string' ? value : damaged());

export const readInteger = (value: unknown) =>
  Number.isInteger(value) ? Number(value) : damaged();

export function readList<Item>(value: unknown, item: (value: unknown) => Item): Item[] {
  return Array.isArray(value) ? value.map(item) : damaged();
}

export function readTexts(value: unknown): Record<string, string> {
  const entries = Object.entries(readFields(value));
  return Object.fromEntries(entries.map(([key, text]) => [key, readText(text)]));
}

const readPart = (value: unknown): LessonPart => (value === 'exercise' ? value : 'example');

function readSetup(value: unknown): Setup {
  const setup = readFields(value);
  return {
    kernel: readText(setup.kernel),
    machine: readText(setup.machine),
    options: readTexts(setup.options),
    parameters: readTexts(setup.parameters),
    inputs: readTexts(setup.inputs ?? {}),
    breakpoints: readList(setup.breakpoints, readInteger),
    race: readList(setup.race, readText).slice(0, 3),
  };
}

// One version of an assignment.
export interface Edition extends Folder {
  id: string; // all its versions have the same
  course: string; // the folders that lay above it when it was opened
  date: number; // of two versions, the later counts
  withheld: number; // how many hidden goals were taken out
}

export function readEdition(value: unknown): Edition {
  const { name, files, id = '', course = '', date = 0, withheld = 0 } = readFields(value);
  return {
    name: readText(name),
    files: readTexts(files),
    id: readText(id),
    course: readText(course),
    date: readInteger(date),
    withheld: readInteger(withheld),
  };
}

// How a run is being looked at.
export interface Sight {
  view: View;
  moment: Moment;
  stride: number; // of the Network view
  values: boolean; // in place of labels
}

export function readSight({ view, moment, stride = 1, values }: Fields): Sight {
  const { cycle = 0, node = 0 } = readFields(moment ?? {});
  return {
    view: views.find((each) => each === view) ?? 'ring',
    moment: { cycle: readInteger(cycle), node: readInteger(node) },
    stride: readInteger(stride),
    values: values === true,
  };
}

// Where the user is.
export interface Whereabouts extends Sight {
  recent: string[]; // desks, the latest first
  theme: 'light' | 'dark' | null;
  welcome: boolean; // it is still on show
}

export function readWhereabouts(fields: Fields): Whereabouts {
  const { recent = [], theme, welcome } = fields;
  return {
    ...readSight(fields),
    recent: readList(recent, readText),
    theme: theme === 'light' || theme === 'dark' ? theme : null,
    welcome: welcome === true,
  };
}

// The run on one desk.
export interface Run {
  setup: Setup;
  part: LessonPart;
  version: string; // of the desk that it was made for
  changed: boolean; // by the user, since an example gave it
  earlier: Setup | null; // the last changed setup that an example replaced
}

export const readRun = ({ setup, part, version = '', changed, earlier }: Fields): Run => ({
  setup: readSetup(setup),
  part: readPart(part),
  version: readText(version),
  changed: changed === true,
  earlier: earlier ? readSetup(earlier) : null,
});

export interface Link {
  setup: Setup;
  files: Record<string, string>;
  lesson?: string; // the name of a built-in lesson, unless there is an assignment
  assignment?: Edition;
  part: LessonPart;
  answer?: string; // the file that the goals judge; without this, the one on show
}

export function readLink({ setup, files, lesson, assignment, part, answer }: Fields): Link {
  return {
    setup: readSetup(setup),
    files: readTexts(files),
    lesson: lesson ? readText(lesson) : undefined,
    assignment: assignment ? readEdition(assignment) : undefined,
    part: readPart(part),
    answer: answer ? readText(answer) : undefined,
  };
}

// Parses JSON, and checks the version that it carries.
export function readVersioned(json: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    damaged();
  }
  const fields = readFields(value);
  if (fields.format === 1 || fields.format === format) return fields;
  if (typeof fields.format !== 'number' || fields.format < format) damaged();
  throw new FormatError(`it has format ${fields.format}, which needs a later version of this page`);
}

// A short name for a value: 64 bits from two multiplicative hashes. It tells texts apart that differ
// by accident, and is stored, so it must never change. The browser's own digests are not synchronous.
export function digest(...values: unknown[]): string {
  const text = JSON.stringify(values);
  let [a, b] = [1, 2];
  for (let i = 0; i < text.length; ++i) {
    a = Math.imul(a ^ (a >>> 15) ^ text.charCodeAt(i), 0x9e3779b1);
    b = Math.imul(b ^ (b >>> 13) ^ text.charCodeAt(i), 0x85ebca6b);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
