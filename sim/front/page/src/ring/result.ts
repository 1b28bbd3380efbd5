// The picture of C: a cell for each block, which fills as its terms are formed and come home.
import type { ResultPicture } from '../core/frame';
import { svg } from '../ui/dom';

const side = 160;
const shades = 8;

export function resultPicture({
  rows,
  columns,
  terms,
  formed,
  home,
  wrong,
}: ResultPicture): SVGElement {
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
      'aria-label': `C: ${complete} of ${home.length} pieces have all their terms`,
    },
    svg('path', { class: 'blank', d: home.map((_, i) => cell(i)).join('') }),
    layer('formed', formed),
    layer('home', home),
    svg('path', { class: 'mistaken', d: wrong.map((i) => cell(i)).join('') }),
    height >= 32 && terms < 100 && home.map(fraction),
  );
}
