// The machine's links, and the steps that a shift takes over them.
import { computed, effect, signal } from '@preact/signals-core';
import { Job } from '../core/job';
import type { Calls, Links } from '../core/protocol';
import { arrow } from '../ring/flight';
import { along, line, type Route } from '../ring/geometry';
import { motionText } from '../ring/narration';
import { frame, player } from '../time/playback';
import { field, panel, segments, sizeOf, textInput } from '../ui/controls';
import { h, live, svg, type Child } from '../ui/dom';
import { notify } from '../ui/notices';
import { placeholder } from '../ui/placeholder';
import { capitalised, plural, signed } from '../ui/words';
import { machineRequestIn, view } from '../work/work';
import { latticeOf, type Lattice } from './lattice';

export const ofRun = signal(false); // it shows the run's latest shift, and not a typed stride
const stride = signal(1);
const picked = signal<number | null>(null); // one step, or else all
const message = computed(() => (ofRun.value ? frame.value?.message : null));
const senders = computed(() => message.value?.senders.join());

export const links = new Job<Parameters<Calls['links']>[0], Links>(
  'Tracing the links',
  () => {
    const machine = machineRequestIn('network');
    return (
      machine && {
        ...machine,
        stride: ofRun.value ? 0 : stride.value,
        senders: senders.value?.split(',').map(Number),
      }
    );
  },
  (core, input) => core.call('links', input),
);

const totalOf = (steps: Links['steps']) =>
  Number(steps.reduce((sum, { cost }) => sum + cost, 0).toFixed(6));

// While a shift of the run is under way, the step that its words are taking.
const shownStep = computed(() => {
  const steps = links.progress.value.value?.steps ?? [];
  const { from = 0, to = 0 } = message.value ?? {};
  if (!message.value || player.wholeCycle.value >= to) return picked.value;
  const spent = (totalOf(steps) * (player.wholeCycle.value - from)) / (to - from);
  return steps.findIndex((_, i) => totalOf(steps.slice(0, i + 1)) > spent);
});

const colourOf = (step: Links['steps'][number], i: number) => `way-${(step.dimension ?? i) % 4}`;

function movesIn({ start, steps }: Links, i: number) {
  const before = steps[i - 1]?.places ?? start;
  return (steps[i]?.places ?? [])
    .map((to, word) => ({ word, from: before[word] ?? to, to }))
    .filter(({ from, to }) => from !== to);
}

// Without the ends that lie under the nodes.
function trimmed(route: Route, radius: number): Route {
  const ends = [route[0], route.at(-1)];
  const fine = Array.from({ length: 49 }, (_, i) => along(route, i / 48));
  const free = fine.filter(({ x, y }) =>
    ends.every((end) => end && Math.hypot(x - end.x, y - end.y) > radius + 1),
  );
  return free.length > 1 ? free : route;
}

function picture(network: Links, lattice: Lattice): Child {
  const { points, radius, hub, route } = lattice;
  const chosen = player.node.value;
  const drawn = new Set<string>();
  const arrows = network.steps.flatMap((step, i) => {
    if (shownStep.value !== null && shownStep.value !== i) return [];
    return movesIn(network, i).flatMap(({ word, from, to }) => {
      // On a ring, step after step takes the same links.
      if (word !== chosen && drawn.has(`${from} ${to}`)) return [];
      drawn.add(`${from} ${to}`);
      const style = `arrow ${colourOf(step, i)}${word === chosen ? ' chosen' : ''}`;
      return arrow(
        trimmed(route(from, to), radius),
        style,
        Math.max(6, Math.min(11, radius * 1.2)),
      );
    });
  });
  const nodes = network.places.map((place, node) =>
    svg(
      'g',
      {
        class: node === chosen ? 'place chosen' : 'place',
        'data-place': node,
        transform: `translate(${points[place]?.x ?? 0} ${points[place]?.y ?? 0})`,
      },
      svg('title', {}, `node ${node}`),
      svg('circle', { r: radius }),
      radius >= 6 && svg('text', { 'font-size': radius * (node > 99 ? 0.9 : 1.05) }, String(node)),
    ),
  );
  return svg(
    'svg',
    { role: 'img', 'aria-label': `The links of the ${network.title}` },
    lattice.links.map(({ route, dimension }) =>
      svg('path', { class: `link way-${dimension % 4}`, d: line(route) }),
    ),
    arrows,
    hub &&
      svg('rect', { class: 'hub', x: hub.x - 14, y: hub.y - 14, width: 28, height: 28, rx: 6 }),
    nodes,
  );
}

function wayText(
  { topology, dims }: Links,
  { dimension, by = 1, stride }: Links['steps'][number],
): string {
  if (stride !== undefined) return `over the link of stride ${signed(stride)}`;
  if (dimension === undefined)
    return topology === 'constant' ? 'through the switch' : 'along an edge';
  const way = by > 0 ? 'forwards' : 'back';
  return dims.length === 1 ? `one node ${way}` : `${way} along dimension ${dimension + 1}`;
}

function stepList(): Child {
  const network = links.progress.value.value;
  if (!network) return null;
  const item = (label: Child, step: number | null) =>
    h(
      'li',
      {},
      h(
        'button',
        { type: 'button', 'data-step': step ?? '', 'aria-pressed': shownStep.value === step },
        label,
      ),
    );
  const steps = network.steps.map((step, i) =>
    item(
      [
        h('i', { class: `swatch ${colourOf(step, i)}` }),
        `${i + 1}. ${plural(movesIn(network, i).length, 'message')}, ${wayText(network, step)}`,
      ],
      i,
    ),
  );
  const node = player.node.value;
  const stops = [network.start, ...network.steps.map(({ places }) => places)].map((places) =>
    network.places.indexOf(places[node] ?? 0),
  );
  const way = stops.filter((stop, i) => stop !== stops[i - 1]);
  return [
    h(
      'p',
      {},
      'In a step, each node can pass one message over one link, and all wait until the last has arrived.',
    ),
    h('ul', {}, steps.length > 1 && item('All steps', null), steps),
    way.length > 1 &&
      h(
        'p',
        {},
        `The message for node ${node} goes ${way.join(' → ')}. Click a node to follow its own.`,
      ),
  ];
}

function caption(): Child {
  const network = links.progress.value.value;
  if (!network) return null;
  const { title, steps, arrives } = network;
  if (ofRun.value && !message.value)
    return `${capitalised(title)}. The run has made no shift yet: step to the next.`;
  const what = message.value
    ? `Shift ${frame.value?.shifts ?? 0}, ${motionText(message.value)},`
    : `A shift by ${signed(stride.value)}`;
  if (!arrives) return `${what} has no way over these links.`;
  const cost = message.value ? 'it costs ' : `C(${stride.value}) = `;
  return `${what} takes ${plural(steps.length, 'step')} on the ${title}: ${cost}${totalOf(steps)}.`;
}

export function networkPanel(): HTMLElement {
  effect(() => {
    if (!links.progress.value.value) picked.value = null;
  });
  // Whoever moves through the run wants to see its shifts.
  effect(() => {
    if (player.wholeCycle.value > 0 && view.peek() === 'network') ofRun.value = true;
  });
  const scene = h('div', { class: 'drawing' });
  const size = sizeOf(scene);
  const lattice = computed(() => {
    const network = links.progress.value.value;
    return network && size.value.width > 0 && latticeOf(network, size.value);
  });
  live(scene, () => {
    const network = links.progress.value.value;
    return network && lattice.value
      ? picture(network, lattice.value)
      : placeholder(links.progress.value);
  });
  scene.onpointerdown = ({ target }) => {
    const node = target instanceof Element && target.closest<SVGElement>('.place')?.dataset.place;
    if (node) player.chooseNode(Number(node));
  };
  const list = live(h('div', { class: 'steps scroll', tabindex: 0 }), stepList);
  list.onclick = ({ target }) => {
    const step = target instanceof Element ? target.closest('button')?.dataset.step : undefined;
    if (step === undefined) return;
    picked.value = step === '' ? null : Number(step);
    list.querySelector<HTMLElement>(`[data-step="${step}"]`)?.focus();
  };
  const typed = textInput(
    () => String(stride.value),
    () => '1',
    (text) => {
      if (/^[-+]?\d{1,9}$/.test(text)) stride.value = Number(text);
      else notify(`A stride is a whole number, such as 4 or -1, and not “${text}”.`, 'error');
    },
  );
  return panel(
    'network',
    'The links',
    h(
      'div',
      { class: 'heading' },
      live(h('p', { class: 'caption' }), caption),
      h('div', { hidden: () => ofRun.value }, field('Stride', typed)),
      segments<boolean>(
        'Shift',
        [
          [false, 'Any stride'],
          [true, "The run's shifts"],
        ],
        ofRun,
      ),
    ),
    h('div', { class: 'links' }, list, scene),
  );
}
