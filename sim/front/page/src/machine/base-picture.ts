// A base on the ring: the strides of A as arcs outside it, and those of the copies inside.
import type { Base } from '../core/protocol';
import { around, origin } from '../ring/geometry';
import { svg } from '../ui/dom';

const radius = 74;

const at = (offset: number, nodes: number, distance: number) =>
  around(origin, distance, offset / nodes);

// The offsets that the strides lead to, from 0.
function stops(strides: number[]): number[] {
  let offset = 0;
  return [0, ...strides.map((stride) => (offset += stride))];
}

function hops(strides: number[], nodes: number, side: 1 | -1, style: string): SVGElement[] {
  const offsets = stops(strides);
  return strides.map((stride, i) => {
    const from = offsets[i] ?? 0;
    const rise = Math.min(20, 9 + (60 * Math.abs(stride)) / nodes);
    const points = Array.from({ length: 33 }, (_, step) => {
      const { x, y } = at(
        from + (stride * step) / 32,
        nodes,
        radius + side * (3 + rise * Math.sin((Math.PI * step) / 32) ** 0.6),
      );
      return `${x},${y}`;
    });
    return svg('polyline', { class: `hop ${style}`, points: points.join(' ') });
  });
}

export function basePicture({ a, b }: Base, nodes: number): SVGElement {
  const size = nodes <= 32 ? 7.5 : 3;
  const dot = (offset: number, style: string, r = size) => {
    const { x, y } = at(offset, nodes, radius);
    return svg('circle', { class: style, cx: x, cy: y, r });
  };
  const all = Array.from({ length: nodes <= 128 ? nodes : 0 }, (_, node) => node);
  return svg(
    'svg',
    {
      class: 'base-picture',
      viewBox: '-100 -100 200 200',
      role: 'img',
      'aria-label': `The strides on a ring of ${nodes} nodes`,
    },
    svg('circle', { class: 'ring-line', r: radius }),
    hops(a, nodes, 1, 'a'),
    hops(b, nodes, -1, 'c'),
    all.map((node) => dot(node, 'stop', nodes <= 32 ? size : 1.3)),
    stops(b).map((offset) => dot(offset, 'stop c')),
    stops(a).map((offset) => dot(offset, 'stop a')),
    nodes <= 32 && all.map((node) => svg('text', { ...at(node, nodes, radius) }, String(node))),
  );
}
