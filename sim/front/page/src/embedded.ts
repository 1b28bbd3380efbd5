// What bundle/bundle.js has put into the page.
import type { LessonData } from './lessons/lessons';

interface Embedded {
  wasm: string; // deflated, in base64
  worker: string;
  lessons: LessonData[];
  notices: { name: string; text: string }[];
}

export const embedded = JSON.parse(
  document.getElementById('embedded')?.textContent ?? '',
) as Embedded;
