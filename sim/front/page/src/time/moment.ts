// Notes where the player on show is, and takes it to the moment that a link or a reload asks for.
import { effect } from '@preact/signals-core';
import { shownPlayer } from '../ui/navigation';
import { moment, wantedMoment } from '../work/work';

export function keepMoment(): void {
  const arrive = () => {
    const [player, wanted] = [shownPlayer.value, wantedMoment.value];
    if (!wanted || player.lanes.value.length === 0) return;
    wantedMoment.value = null;
    player.chooseNode(wanted.node);
    player.seek(wanted.cycle);
  };
  effect(() => {
    const { lanes, playing, wholeCycle, node } = shownPlayer.value;
    if (lanes.value.length === 0 || playing.value) return;
    // The run that is open may be about to make way for the link's.
    if (wantedMoment.value) queueMicrotask(arrive);
    else moment.value = { cycle: wholeCycle.value, node: node.value };
  });
}
