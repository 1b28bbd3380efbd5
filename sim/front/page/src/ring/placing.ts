// Where the nodes go in a given room, and the path of a shift between two of them.
import type { Size } from '../ui/controls';
import {
  along,
  around,
  between,
  curve,
  line,
  modulo,
  origin,
  type Point,
  type Route,
} from './geometry';

export interface Placing {
  places: (Point & { angle?: number })[]; // centres; tiles on a circle are turned
  box: Size;
  track: string; // an SVG path through the nodes
  route: (from: number, to: number) => Route; // of the arrow
  travel?: (from: number, to: number, share: number) => Point; // if not along the arrow
}

const gap = 10;

const shortest = (value: number, extent: number) => modulo(value + extent / 2, extent) - extent / 2;

// Where the line from the middle of a box towards a point leaves the box.
function edge(middle: Point, box: Size, towards: Point): Point {
  const across = (box.width / 2 + 3) / Math.abs(towards.x - middle.x);
  const down = (box.height / 2 + 3) / Math.abs(towards.y - middle.y);
  return between(middle, towards, Math.min(across, down, 1));
}

// A chord, which bends towards the middle, and sideways so that opposite ones do not coincide.
function chord(a: Point, b: Point, middle: Point, pull: number): Point {
  const bent = between(between(a, b, 0.5), middle, pull);
  return { x: bent.x + (b.y - a.y) * 0.08, y: bent.y - (b.x - a.x) * 0.08 };
}

// Measured in boxes, so that wide ones get more room along the top than at the sides.
function apart(a: Point, b: Point, box: Size): number {
  return Math.max(
    Math.abs(a.x - b.x) / (box.width + gap),
    Math.abs(a.y - b.y) / (box.height + gap),
  );
}

// An ellipse, clockwise from the top. A power below 1 makes it squarer.
function loop(middle: Point, radius: Point, power: number): Point[] {
  const samples = 720;
  const bent = (value: number) => Math.sign(value) * Math.abs(value) ** power;
  return Array.from({ length: samples + 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / samples;
    return {
      x: middle.x + radius.x * bent(Math.sin(angle)),
      y: middle.y - radius.y * bent(Math.cos(angle)),
    };
  });
}

function nearest(points: Point[], to: Point): number {
  const distances = points.map(({ x, y }) => Math.hypot(x - to.x, y - to.y));
  return distances.indexOf(Math.min(...distances));
}

function spread(nodes: number, track: Point[], box: Size): Point[] {
  let total = 0;
  const distances = track.map((point, i) => (total += apart(point, track[i - 1] ?? point, box)));
  return Array.from({ length: nodes }, (_, node) => {
    const wanted = (total * node) / nodes;
    const next = distances.findIndex((distance) => distance > wanted);
    const [from = 0, to = 1] = distances.slice(next - 1);
    return between(track[next - 1] ?? origin, track[next] ?? origin, (wanted - from) / (to - from));
  });
}

// Upright boxes on a ring. Nothing if they do not fit.
export function boxesOnRing(
  nodes: number,
  room: Size,
  box: Size,
  plain: boolean,
): Placing | undefined {
  const middle = { x: room.width / 2, y: room.height / 2 };
  const y = (room.height - box.height - 2 * gap) / 2;
  const x = Math.min((room.width - box.width - 2 * gap) / 2, 2.2 * y);
  if (x <= 0 || y <= 0) return undefined;
  let track = loop(middle, { x, y }, nodes > 12 ? 0.56 : 0.8);
  let places = nodes === 1 ? [middle] : spread(nodes, track, box);
  // Four can be much larger in the corners.
  if (nodes === 4) {
    track = loop(
      middle,
      { x: Math.min(x * Math.SQRT2, middle.x - gap), y: Math.min(y * Math.SQRT2, middle.y - gap) },
      1,
    );
    places = [7, 1, 3, 5].map((eighth) => track[90 * eighth] ?? origin);
  }
  // Few nodes need room between them for the arrows.
  const least = nodes <= 4 ? 1.2 : plain ? 1.1 : 0.97;
  if (places.some((a, i) => places.some((b, j) => i < j && apart(a, b, box) < least)))
    return undefined;
  const route = (from: number, to: number): Route => {
    const [a = origin, b = origin] = [places[from], places[to]];
    const bend = chord(a, b, middle, nodes <= 4 ? 0.15 : 0.62);
    return curve(edge(a, box, bend), bend, edge(b, box, bend));
  };
  // From link to link along the track, the shorter way round. Its arrow is the last link's.
  const samples = track.length - 1;
  const stops = places.map((place) => nearest(track, place));
  const walk = (from: number, hops: number): Route => {
    const way = Math.sign(hops);
    const first = stops[from] ?? 0;
    const length = modulo(way * ((stops[modulo(from + hops, nodes)] ?? 0) - first), samples);
    return Array.from(
      { length: length + 1 },
      (_, i) => track[modulo(first + way * i, samples)] ?? origin,
    );
  };
  const lastLink = (from: number, to: number): Route => {
    const way = Math.sign(shortest(to - from, nodes));
    const link = walk(modulo(to - way, nodes), way);
    const ends = [link[0] ?? origin, link.at(-1) ?? origin];
    const inside = ({ x, y }: Point) =>
      ends.some(
        (end) =>
          Math.abs(x - end.x) < box.width / 2 + 2 && Math.abs(y - end.y) < box.height / 2 + 2,
      );
    const free = link.filter((point) => !inside(point));
    return free.length > 1 ? free : link.slice(link.length / 2 - 1, link.length / 2 + 2);
  };
  const travel = (from: number, to: number, share: number) =>
    along(walk(from, shortest(to - from, nodes)), share);
  return {
    places,
    box,
    track: nodes > 1 ? line(track) : '',
    ...(plain ? { route: lastLink, travel } : { route }),
  };
}

// Narrow tiles that make up a circle, for any number of nodes.
export function tilesOnRing(nodes: number, room: Size, plain: boolean): Placing {
  const middle = { x: room.width / 2, y: room.height / 2 };
  const outer = Math.max(20, Math.min(room.width, room.height) / 2 - 22);
  const height = outer * 0.3;
  const at = (node: number, radius: number) => around(middle, radius, node / nodes);
  const inner = outer - height;
  const places = Array.from({ length: nodes }, (_, node) => ({
    ...at(node, outer - height / 2),
    angle: (2 * Math.PI * node) / nodes,
  }));
  const route = (from: number, to: number): Route => {
    const hops = shortest(to - from, nodes);
    if (plain) return Array.from({ length: 33 }, (_, i) => at(from + (hops * i) / 32, inner - 8));
    const [a, b] = [at(from, inner - 3), at(to, inner - 3)];
    return curve(a, chord(a, b, middle, 0.4), b);
  };
  const track = line(
    Array.from({ length: 181 }, (_, i) => at((nodes * i) / 180, outer - height / 2)),
  );
  return {
    places,
    box: { width: Math.min(height * 1.2, (5.9 * inner) / nodes), height },
    track,
    route,
  };
}

// Without a box, the nodes are tiles that fill the grid. Nothing if the boxes do not fit.
export function onGrid(
  rows: number,
  columns: number,
  room: Size,
  given?: Size,
): Placing | undefined {
  const cell = { width: (room.width - gap) / columns, height: (room.height - 2 * gap) / rows };
  const box = given ?? { width: cell.width * 0.7, height: cell.height * 0.7 };
  if (given && (box.width + 3 * gap > cell.width || box.height + 3 * gap > cell.height))
    return undefined;
  const at = (row: number, column: number) => ({
    x: gap / 2 + (column + 0.5) * cell.width,
    y: gap + (row + 0.5) * cell.height,
  });
  const places = Array.from({ length: rows * columns }, (_, node) =>
    at(Math.floor(node / columns), node % columns),
  );
  const track = [
    ...Array.from({ length: rows }, (_, row) => line([at(row, -0.48), at(row, columns - 0.52)])),
    ...Array.from({ length: columns }, (_, column) =>
      line([at(-0.48, column), at(rows - 0.52, column)]),
    ),
  ].join('');
  // The lines of the grid are rings, so what leaves at one side comes in at the other.
  const move = (from: number, to: number) => ({
    down: shortest(Math.floor(to / columns) - Math.floor(from / columns), rows),
    across: shortest((to % columns) - (from % columns), columns),
  });
  const travel = (from: number, to: number, share: number) => {
    const { down, across } = move(from, to);
    const row = modulo(Math.floor(from / columns) + 0.5 + share * down, rows);
    return at(row - 0.5, modulo((from % columns) + 0.5 + share * across, columns) - 0.5);
  };
  const route = (from: number, to: number): Route => {
    const { down, across } = move(from, to);
    const end = places[to] ?? origin;
    const before = {
      x: end.x - Math.sign(across) * cell.width,
      y: end.y - Math.sign(down) * cell.height,
    };
    return [edge(before, box, end), edge(end, box, before)];
  };
  return { places, box, track, route, travel };
}
