// This folder is the Network view: the machine's links, and the steps that one shift takes over
// them. The core works out the steps (trace.ts), lattice.ts places the nodes, and this file draws
// both.
import { computed, effect, signal } from '@preact/signals-core';
import type { Message } from '../core/frame';
import type { Links } from '../core/protocol';
import { arrow } from '../ring/flight';
import { along, line, type Route } from '../ring/geometry';
import { motionText } from '../ring/narration';
import { frame, player } from '../time/playback';
import { field, panel, segments, sizeOf, textInput } from '../ui/controls';
import { h, live, svg, type Child } from '../ui/dom';
import { notify } from '../ui/notices';
import { placeholder } from '../ui/placeholder';
import { capitalised, count, plural, signed } from '../ui/words';
import { stride, view } from '../work/work';
import { latticeOf, type Lattice } from './lattice';
import { links, ofRun, trace, type Trace } from './trace';

const picked = signal<number | null>(null); // one step, or else all

const totalOf = (steps: Links['steps']) =>
  Number(steps.reduce((sum, { cost }) => sum + cost, 0).toFixed(6));

// While a shift of the run is under way, the step that its words are taking.
const shownStep = computed(() => {
  const { steps = [], shift } = trace.value ?? {};
  if (!shift || player.wholeCycle.value >= shift.to) return picked.value;
  const { from, to } = shift;
  const spent = (totalOf(steps) * (player.wholeCycle.value - from)) / (to - from);
  return steps.findIndex((_, i) => totalOf(steps.slice(0, i + 1)) > spent);
});

const colourOf = (step: Links['steps'][number], i: number) => `way-${(step.dimension ?? i) % 4}`;

// A masked node receives nothing.
const receives = ({ shift }: Trace, node: number) => shift?.active[node] ?? true;

function movesIn(network: Trace, i: number) {
  const { start, steps } = network;
  const before = steps[i - 1]?.places ?? start;
  return (steps[i]?.places ?? [])
    .map((to, word) => ({ word, from: before[word] ?? to, to }))
    .filter(({ word, from, to }) => from !== to && receives(network, word));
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

function picture(network: Trace, lattice: Lattice): Child {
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
        class: `place${node === chosen ? ' chosen' : ''}${receives(network, node) ? '' : ' masked'}`,
        'data-place': node,
        transform: `translate(${points[place]?.x ?? 0} ${points[place]?.y ?? 0})`,
      },
      svg('title', {}, `node ${node}${receives(network, node) ? '' : ', masked'}`),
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

function timeText({ from, to, startup }: Message): string {
  const startups = startup > 0 ? `, and ${count(startup)} of them are for starting up` : '';
  return `This message is on the links for ${plural(to - from, 'cycle')}${startups}.`;
}

function stepList(): Child {
  const network = trace.value;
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
        `Step ${i + 1}: ${plural(movesIn(network, i).length, 'message')}, ${wayText(network, step)}${step.cost === 1 ? '' : `; it costs ${step.cost}`}`,
      ],
      i,
    ),
  );
  const node = player.node.value;
  const stops = [network.start, ...network.steps.map(({ places }) => places)].map((places) =>
    network.places.indexOf(places[node] ?? 0),
  );
  const way = stops.filter((stop, i) => stop !== stops[i - 1]);
  const masked = network.places.filter((_, other) => !receives(network, other)).length;
  return [
    h(
      'p',
      {},
      'In a step, each node can pass one message over one link, and all wait until the last has arrived.',
    ),
    h('ul', {}, steps.length > 1 && item('All steps', null), steps),
    network.steps.length > 0 &&
      network.cost < totalOf(network.steps) &&
      h(
        'p',
        {},
        'The table is switched: messages of different strides travel at once, so only the dearest way counts.',
      ),
    network.shift && h('p', {}, timeText(network.shift)),
    masked > 0 &&
      h(
        'p',
        {},
        `The mask leaves out ${plural(masked, 'node')}, drawn dashed. The shift takes as long as if all received.`,
      ),
    way.length > 1 &&
      receives(network, node) &&
      h(
        'p',
        {},
        `The message for node ${node} goes ${way.join(' → ')}. Click a node to follow its own.`,
      ),
  ];
}

function caption(): Child {
  if (!trace.value) return null;
  const { title, steps, cost, arrives, shift } = trace.value;
  if (ofRun.value && !shift) {
    const none = frame.value?.message ? '' : ' The run has made no shift yet: step to the next.';
    return `${capitalised(title)}.${none}`;
  }
  const what = shift
    ? `Shift ${shift.number}, ${motionText(shift)},`
    : `A shift by ${signed(stride.value)}`;
  if (!arrives) return `${what} has no way over these links.`;
  const lead = shift ? 'it costs ' : `C(${stride.value}) = `;
  return `${what} takes ${plural(steps.length, 'step')} on the ${title}: ${lead}${cost}.`;
}

export function networkPanel(): HTMLElement {
  effect(() => {
    if (!trace.value?.steps[picked.peek() ?? 0]) picked.value = null;
  });
  // Whoever moves through the run wants to see its shifts.
  effect(() => {
    if (player.wholeCycle.value > 0 && view.peek() === 'network') ofRun.value = true;
  });
  const scene = h('div', { class: 'drawing' });
  const size = sizeOf(scene);
  const lattice = computed(() => {
    const network = links.result.value;
    return network && size.value.width > 0 && latticeOf(network, size.value);
  });
  live(scene, () => {
    const network = trace.value;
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
      h('p', { class: 'caption' }, live(h('span'), caption)),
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
