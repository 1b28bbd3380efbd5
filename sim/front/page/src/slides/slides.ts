// This folder saves the view, or one of its panels, as a picture; and a run as a picture for each
// shift. painter.ts and texts.ts redraw the page's elements as plain SVG. This file is the dialog.
import { signal } from '@preact/signals-core';
import { zipSync } from 'fflate';
import { ofRun, tracing } from '../network/trace';
import { player, recording } from '../time/playback';
import { button, field, segments, select } from '../ui/controls';
import { showDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { notify } from '../ui/notices';
import { count } from '../ui/words';
import { download } from '../work/disk';
import { view } from '../work/work';
import { pictureOf } from './painter';

type Kind = 'svg' | 'png';

const mostPictures = 300;
const pixelsEach = 2; // across one of the page's

const kind = signal<Kind>('svg');
// How many pictures of a run are made so far. Stop ends that.
export const painted = signal<number | null>(null);

async function fileOf(element: Element): Promise<Uint8Array> {
  const { text, width, height } = pictureOf(element);
  if (kind.value === 'svg') return new TextEncoder().encode(text);
  const image = h('img', { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(
    Math.round(width * pixelsEach),
    Math.round(height * pixelsEach),
  );
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

async function drawn(): Promise<void> {
  do await new Promise(requestAnimationFrame);
  while (tracing.value);
}

// The start, the moment after each shift, and the end.
async function saveRun(element: Element): Promise<void> {
  const run = recording.value;
  if (!run) return;
  if (run.shifts.length > mostPictures) {
    notify(
      `This run has ${count(run.shifts.length)} shifts, and the page saves up to ${mostPictures}.`,
      'error',
    );
    return;
  }
  const moments = [
    { name: 'start', cycle: 0 },
    ...run.shifts.map(({ to }, i) => ({ name: `shift-${i + 1}`, cycle: to })),
    { name: 'end', cycle: run.cycles },
  ];
  const before = player.wholeCycle.value;
  const files: Record<string, Uint8Array> = {};
  if (view.value === 'network') ofRun.value = true;
  for (const [i, { name, cycle }] of moments.entries()) {
    painted.value = i;
    player.seek(cycle);
    await player.settled();
    await drawn();
    const number = String(i).padStart(String(moments.length - 1).length, '0');
    files[`${number}-${name}.${kind.value}`] = await fileOf(element);
    if (painted.peek() === null || recording.peek() !== run || !element.isConnected) break;
  }
  const whole = painted.value !== null && Object.keys(files).length === moments.length;
  painted.value = null;
  player.seek(before);
  if (whole)
    download('ringsim-shifts.zip', zipSync(files, { level: kind.value === 'svg' ? 3 : 0 }));
  else notify('The pictures were stopped, and nothing is saved.');
}

export function showSlides(): void {
  const main = document.querySelector('main') ?? document.body;
  const parts = [main, ...main.querySelectorAll('section.panel')];
  const chosen = signal(
    Math.max(
      0,
      parts.findIndex((part) => part.matches('.stage, .network')),
    ),
  );
  const choices = parts.map((part, i) => ({
    value: String(i),
    label: part.ariaLabel ?? 'The whole view',
  }));
  const saving = (save: (element: Element) => Promise<void>) => () => {
    dialog.close();
    return save(parts[chosen.value] ?? main);
  };
  const saveOne = async (element: Element) =>
    download(`ringsim-${view.value}.${kind.value}`, await fileOf(element));
  const dialog = showDialog(
    'Save pictures for slides',
    h(
      'p',
      {},
      'A picture shows what you see now, at the size of the window. A run comes as a zip file of numbered pictures: the start, each shift and the end.',
    ),
    h(
      'div',
      { class: 'row' },
      field(
        'Picture of',
        select(
          () => choices,
          () => String(chosen.value),
          (value) => (chosen.value = Number(value)),
        ),
      ),
      segments<Kind>(
        'Format',
        [
          ['svg', 'SVG'],
          ['png', 'PNG'],
        ],
        kind,
      ),
    ),
    h(
      'div',
      { class: 'row' },
      button('Save this picture', saving(saveOne), { class: 'primary' }),
      button('Save one for each shift', saving(saveRun), {
        disabled: !recording.value || !main.querySelector('.stage, .network'),
      }),
    ),
  );
}
