// Pictures of the result. A product has a cell for each block, which fills as its terms are formed
// and come home. Any other output shows the values that lie in its place.
import type { Frame, Recording, ResultPicture, Values } from '../core/frame';
import { svg } from '../ui/dom';

const side = 160;
const shades = 8;

function termsPicture(
  name: string,
  { rows, columns, terms, formed, home, wrong }: ResultPicture,
): SVGElement {
  const height = Math.min(40, side / Math.max(rows, columns));
  const width = columns === 1 ? 40 : height;
  const gap = height >= 8 ? height / 14 : 0;
  const corner = (i: number) => ({ x: (i % columns) * width, y: Math.floor(i / columns) * height });
  const cell = (i: number, share = 1) => {
    const { x, y } = corner(i);
    return `M${x} ${y + height - gap}h${width - gap}v${-Math.min(1, share) * (height - gap)}h${gap - width}z`;
  };
  // Large cells fill from the bottom. Small ones have no room for that, and darken.
  const layer = (style: string, counts: number[]) => {
    if (height >= 16)
      return svg('path', {
        class: style,
        d: counts.map((count, i) => cell(i, count / terms)).join(''),
      });
    const paths = Array.from({ length: shades + 1 }, () => '');
    for (const [i, count] of counts.entries()) {
      const shade = Math.min(
        shades,
        Math.ceil((count / terms) * (shades - 1)) + Number(count >= terms),
      );
      if (shade > 0) paths[shade] = `${paths[shade] ?? ''}${cell(i)}`;
    }
    return paths.map((d, shade) =>
      svg('path', {
        class: style,
        d,
        opacity: shade / shades,
        'shape-rendering': gap > 0 ? null : 'crispEdges',
      }),
    );
  };
  const fraction = (count: number, i: number) => {
    const { x, y } = corner(i);
    return svg(
      'text',
      { x: x + (width - gap) / 2, y: y + (height - gap) / 2 },
      `${count}/${terms}`,
    );
  };
  const complete = home.filter((count) => count === terms).length;
  return svg(
    'svg',
    {
      class: 'result',
      viewBox: `0 0 ${side} ${rows * height}`,
      role: 'img',
      'aria-label': `${name}: ${complete} of ${home.length} pieces have all their terms`,
    },
    svg('path', { class: 'blank', d: home.map((_, i) => cell(i)).join('') }),
    layer('formed', formed),
    layer('home', home),
    svg('path', { class: 'mistaken', d: wrong.map((i) => cell(i)).join('') }),
    height >= 32 && terms < 100 && home.map(fraction),
  );
}

// A vector is a row of bars, and a matrix a map that is darker where it is larger. A complex number
// counts by its magnitude.
function valuesPicture(name: string, { rows, columns, parts, values }: Values): SVGElement {
  const entries = Array.from({ length: rows * columns }, (_, i) => {
    const own = values.slice(i * parts, (i + 1) * parts);
    if (!own.every((value) => typeof value === 'number')) return null;
    return parts === 1 ? (own[0] ?? null) : Math.hypot(...own);
  });
  const known = entries.filter((entry) => entry !== null);
  const [least, most] = [Math.min(0, ...known), Math.max(0, ...known)];
  const level = (value: number) => (value - least) / (most - least || 1);
  const bars = rows === 1 || columns === 1;
  const height = bars ? 100 : Math.min(side, Math.max(40, (side * rows) / columns));
  const [across, down] = bars ? [side / entries.length, 0] : [side / columns, height / rows];
  const mark = (value: number | null, i: number) => {
    if (value === null) return null;
    const [top, base] = [Math.max(value, 0), Math.min(value, 0)].map(level) as [number, number];
    const shape = bars
      ? {
          x: i * across,
          y: (height - 1) * (1 - top),
          width: across * (across > 3 ? 0.85 : 1),
          height: 1 + (height - 1) * (top - base),
        }
      : {
          x: (i % columns) * across,
          y: Math.floor(i / columns) * down,
          width: across,
          height: down,
          opacity: 0.12 + 0.88 * level(value),
        };
    return svg('rect', { class: 'home', ...shape });
  };
  return svg(
    'svg',
    {
      class: 'result',
      viewBox: `0 0 ${side} ${height}`,
      role: 'img',
      'aria-label': `${name}: ${known.length} of ${entries.length} values are written`,
    },
    svg('rect', { class: 'blank', width: side, height }),
    entries.map(mark),
  );
}

export function resultPictures({ arrays }: Recording, { result, outputs }: Frame) {
  return arrays
    .filter(({ kind }) => kind === 'c')
    .flatMap(({ name }, i) => {
      const values = outputs[i];
      if (result && i === 0) return { name, picture: termsPicture(name, result) };
      return values?.rows ? { name, picture: valuesPicture(name, values) } : [];
    });
}
