// The lessons of docs/lessons. docs/classroom.md describes a lesson.json.
import { embedded } from '../embedded';
import { completeSetup, type Options, type Setup, type SetupCore } from '../work/setup';

export interface Bound {
  equals?: unknown;
  atMost?: number;
  atLeast?: number;
  entriesAtMost?: number;
  eachAtLeast?: number;
}

export interface Goal {
  text: string;
  options?: Options; // over those of the exercise
  expect: Record<string, Bound>; // by a path such as "report.shifts.count"
}

export interface LessonData {
  id: string;
  title: string;
  files: Record<string, string>;
  example: SetupCore;
  exercise: SetupCore;
  goals: Goal[];
}

export interface Lesson extends LessonData {
  example: Setup;
  exercise: Setup;
}

// Lesson 3's start.ring is lesson-3.ring in the page.
function pageName(lesson: LessonData, name: string): string {
  if (!(name in lesson.files)) return name;
  return `lesson-${parseInt(lesson.id)}${name.replace('start', '').replace('example', '-example')}`;
}

export const lessons: Lesson[] = embedded.lessons.map((lesson) => {
  const named = (given: SetupCore) =>
    completeSetup({
      ...given,
      kernel: pageName(lesson, given.kernel),
      machine: pageName(lesson, given.machine),
    });
  return { ...lesson, example: named(lesson.example), exercise: named(lesson.exercise) };
});

// The text of each until the user changes it.
export const lessonFiles = new Map(
  embedded.lessons.flatMap((lesson) =>
    Object.entries(lesson.files).map(([name, text]) => [pageName(lesson, name), text] as const),
  ),
);
