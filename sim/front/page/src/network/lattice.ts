// Where the places of a network lie in a given room, and the course of each link.
import type { Links } from '../core/protocol';
import { around, curve, modulo, origin, type Point, type Route } from '../ring/geometry';
import type { Size } from '../ui/controls';

export interface Lattice {
  points: Point[]; // by place
  radius: number; // of a node
  hub?: Point; // the switch
  links: { route: Route; dimension: number }[];
  route: (from: number, to: number) => Route;
}

const margin = 30;

// `bulge` is how far the curve stands out to one side. A link is the same line in both directions.
function arc(points: Point[], from: number, to: number, bulge: number): Route {
  const [a = origin, b = origin] = [points[Math.min(from, to)], points[Math.max(from, to)]];
  const out = (2 * bulge) / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
  const bend = { x: (a.x + b.x) / 2 + out * (b.y - a.y), y: (a.y + b.y) / 2 - out * (b.x - a.x) };
  return from < to ? curve(a, bend, b) : curve(b, bend, a);
}

// The first dimension goes across, the second down, and the third into the depth. Each further one
// repeats all that, across and down in turn.
function spread(dims: number[], count: number): Point[] {
  const reach = { ...origin };
  let pitch = 1;
  const points = Array.from({ length: count }, () => ({ ...origin }));
  for (const [dimension, extent] of dims.filter((extent) => extent > 1).entries()) {
    const depth = { x: 0.72 / extent, y: -0.72 / extent };
    const repeat = dimension % 2 ? { x: reach.x + 0.7, y: 0 } : { x: 0, y: reach.y + 0.7 };
    const step = [{ x: 1, y: 0 }, { x: 0, y: 1 }, depth][dimension] ?? repeat;
    for (const [place, point] of points.entries()) {
      const index = Math.floor(place / pitch) % extent;
      point.x += index * step.x;
      point.y += index * step.y;
    }
    reach.x += (extent - 1) * step.x;
    reach.y += (extent - 1) * Math.abs(step.y);
    pitch *= extent;
  }
  return points;
}

function fitted(points: Point[], room: Size): Point[] {
  const scaled = (values: number[], extent: number) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const unit = Math.min(220, (extent - 2 * margin) / (most - least));
    return values.map((value) => extent / 2 + (value - (least + most) / 2) * unit);
  };
  const ys = scaled(
    points.map(({ y }) => y),
    room.height,
  );
  return scaled(
    points.map(({ x }) => x),
    room.width,
  ).map((x, i) => ({ x, y: ys[i] ?? 0 }));
}

function radiusFor(points: Point[]): number {
  const [first = origin, ...others] = points;
  const nearest = Math.min(...others.map(({ x, y }) => Math.hypot(x - first.x, y - first.y)));
  return Math.max(1.5, Math.min(14, 0.27 * nearest));
}

// A link that would run over other nodes is an arc, such as the one that closes a line into a ring.
function torus({ dims, places }: Links, room: Size): Lattice {
  const points = fitted(spread(dims, places.length), room);
  const radius = radiusFor(points);
  const pitches = dims.map((_, i) => dims.slice(0, i).reduce((a, b) => a * b, 1));
  const straight = [...new Set(pitches)].slice(0, 3);
  const route = (from: number, to: number) =>
    arc(points, from, to, straight.includes(Math.abs(from - to)) ? 0 : 1.6 * radius + 3);
  const links = dims.flatMap((extent, dimension) =>
    points.flatMap((_, place) => {
      const pitch = pitches[dimension] ?? 1;
      const last = Math.floor(place / pitch) % extent === extent - 1;
      if (last && extent <= 2) return [];
      return { dimension, route: route(place, place + pitch * (last ? 1 - extent : 1)) };
    }),
  );
  return { points, radius, links, route };
}

function circle({ topology, strides, places }: Links, room: Size): Lattice {
  const count = places.length;
  const hub = { x: room.width / 2, y: room.height / 2 };
  const reach = Math.max(10, Math.min(hub.x, hub.y) - margin);
  const points = places.map((place) => around(hub, reach, place / count));
  const radius = radiusFor(points);
  if (topology === 'constant') {
    const spoke = (place: number) => curve(points[place] ?? origin, hub, hub);
    const route = (from: number, to: number) => [...spoke(from), ...spoke(to).reverse()];
    return {
      points,
      radius,
      hub,
      route,
      links: places.map((place) => ({ dimension: 0, route: spoke(place) })),
    };
  }
  const route = (from: number, to: number) => arc(points, from, to, 0);
  const links = (topology === 'table' ? strides : [1]).flatMap((stride) => {
    const ahead = modulo(stride, count);
    const dimension = ahead === 1 || ahead === count - 1 ? 0 : 1;
    return places.map((place) => ({ dimension, route: route((place + ahead) % count, place) }));
  });
  return { points, radius, links, route };
}

export function latticeOf(links: Links, room: Size): Lattice {
  const lines = links.dims.filter((extent) => extent > 1).length;
  return lines > 1 ? torus(links, room) : circle(links, room);
}
