// Chooses the most detail that fits: every piece, a line for each array, or only colours.
import type { ArrayPicture, Recording } from '../core/frame';
import type { Size } from '../ui/controls';
import { boxesOnRing, onGrid, tilesOnRing, type Placing } from './placing';

export interface Arrangement extends Placing {
  detail: 'pieces' | 'summaries' | 'tiles';
  fontSize: number;
  rows: number; // of pieces on a card; a longer array takes several columns
}

// All that the choice depends on. It stays the same during a run.
export interface Shape {
  nodes: number;
  grid: Recording['grid'];
  plain: boolean; // only neighbours on the ring are linked
  lengths: number[];
  everyPiece: boolean;
  single: boolean; // each piece is one number, and shows that
}

// On a plain ring, the columns of a grid would look like links.
export const gridOf = ({ grid, topology }: Recording) => (topology === 'ring' ? null : grid);

export function shapeOf(
  recording: Recording,
  asGrid: boolean,
  arrays: ArrayPicture[],
  values: boolean,
): Shape {
  const everyPiece = arrays.every(
    (array) => array.slots[0]?.nodes && array.slots.length === array.length,
  );
  return {
    nodes: recording.nodes,
    grid: asGrid ? gridOf(recording) : null,
    plain: recording.topology === 'ring',
    lengths: arrays.map((array) => array.length),
    everyPiece,
    single: values && recording.block === 1 && recording.arrays.every(({ parts }) => parts === 1),
  };
}

export function arrange(
  { nodes, grid, plain, lengths, everyPiece, single }: Shape,
  room: Size,
): Arrangement {
  const rows = Math.max(1, ...lengths.slice(0, 3));
  const columns = lengths.reduce((sum, length) => sum + Math.ceil(length / rows), 0);
  const labelWidth = Math.max(rows, grid?.rows ?? nodes, grid?.columns ?? 0) > 10 ? 5.6 : 4.5;
  const chipWidth = single ? 3.4 : labelWidth;
  // In ems, as styles/ring.css lays the cards out.
  const cards = [
    { detail: 'pieces', width: 0.8 + columns * chipWidth, height: 2.6 + rows * 1.65, least: 10.5 },
    {
      detail: 'summaries',
      width: 8.4,
      height: 1.1 + Math.max(1, lengths.length) * 1.35,
      least: 9,
    },
  ] as const;
  for (const { detail, width, height, least } of cards) {
    if (nodes > 64 || (detail === 'pieces' && (!everyPiece || columns === 0))) continue;
    for (let fontSize = 16; fontSize >= least; fontSize -= 0.5) {
      const box = { width: width * fontSize, height: height * fontSize };
      const placing = grid
        ? onGrid(grid.rows, grid.columns, room, box)
        : boxesOnRing(nodes, room, box, plain);
      if (placing) return { ...placing, detail, fontSize, rows };
    }
  }
  const placing =
    (grid && onGrid(grid.rows, grid.columns, room)) ?? tilesOnRing(nodes, room, plain);
  return { ...placing, detail: 'tiles', fontSize: 11, rows };
}
