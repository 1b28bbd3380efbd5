// Points, and routes through them.
export interface Point {
  x: number;
  y: number;
}

// Points in a row, close enough to look like a curve.
export type Route = Point[];

export const origin = { x: 0, y: 0 };

export const between = (a: Point, b: Point, share: number) => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

export function along(route: Route, share: number): Point {
  const place = share * (route.length - 1);
  const [from = origin, to = from] = route.slice(Math.floor(place));
  return between(from, to, place % 1);
}

export function curve(a: Point, bend: Point, b: Point): Route {
  return Array.from({ length: 17 }, (_, i) =>
    between(between(a, bend, i / 16), between(bend, b, i / 16), i / 16),
  );
}

export const modulo = (value: number, extent: number) => ((value % extent) + extent) % extent;

export const line = (points: Point[]) =>
  `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

// On a circle, clockwise from the top.
export const around = (middle: Point, radius: number, turns: number): Point => ({
  x: middle.x + radius * Math.sin(2 * Math.PI * turns),
  y: middle.y - radius * Math.cos(2 * Math.PI * turns),
});
