// Has the user's answer marked on every change, as `ringsim grade` would mark it.
import { computed } from '@preact/signals-core';
import { Job } from '../core/job';
import { isFile, textOf } from '../work/files';
import { filesNamedBy } from '../work/problem';
import { setup, view } from '../work/work';
import { folderOf, lesson } from './lessons';
import { lessonPart } from './progress';

// The goals speak only of the run that is on show. This names what makes that run another.
export const stranger = computed(() => {
  const current = lesson.value;
  if (!current) return undefined;
  const answer = setup.value[current.answer];
  if (!isFile(answer)) return answer;
  const given = current.answer === 'kernel' ? 'machine' : 'kernel';
  const [shown, wanted] = [setup.value[given], current.exercise[given]];
  if (shown !== wanted) return shown;
  const files = [shown, ...filesNamedBy(setup.value.kernel)].filter(isFile);
  return files.find((name) => textOf(name) !== current.texts.get(name));
});

function answer() {
  const current = lesson.value;
  if (!current || view.value !== 'lessons' || lessonPart.value !== 'exercise' || stranger.value)
    return null;
  const name = setup.value[current.answer];
  return { id: current.id, folder: folderOf(current), answer: { name, text: textOf(name) ?? '' } };
}

export const check = new Job('Checking the exercise', answer, async (core, { id, ...input }) => {
  const [seed = 0] = crypto.getRandomValues(new Uint32Array(1));
  return { id, ...(await core.call('mark', { ...input, seed })) };
});
