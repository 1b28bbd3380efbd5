// Chooses the most detail that fits: every piece, a line for each array, or only colours.
import type { ArrayPicture, Recording } from '../core/frame';
import type { Size } from '../ui/controls';
import { boxesOnRing, onGrid, tilesOnRing, type Placing } from './geometry';

export interface Arrangement extends Placing {
  detail: 'pieces' | 'summaries' | 'tiles';
  fontSize: number;
  rows: number; // of pieces on a card; a longer array takes several columns
}

// All that the choice depends on. It stays the same during a run.
export interface Shape {
  nodes: number;
  grid: Recording['grid'];
  lengths: number[];
  everyPiece: boolean;
}

export function shapeOf(nodes: number, grid: Recording['grid'], arrays: ArrayPicture[]): Shape {
  const everyPiece = arrays.every(
    (array) => array.slots[0]?.nodes && array.slots.length === array.length,
  );
  return { nodes, grid, lengths: arrays.map((array) => array.length), everyPiece };
}

export function arrange({ nodes, grid, lengths, everyPiece }: Shape, room: Size): Arrangement {
  const rows = Math.max(1, ...lengths.slice(0, 3));
  const columns = lengths.reduce((sum, length) => sum + Math.ceil(length / rows), 0);
  const chipWidth = Math.max(rows, grid?.rows ?? nodes, grid?.columns ?? 0) > 10 ? 5.6 : 4.5;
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
        : boxesOnRing(nodes, room, box);
      if (placing) return { ...placing, detail, fontSize, rows };
    }
  }
  const placing = (grid && onGrid(grid.rows, grid.columns, room)) ?? tilesOnRing(nodes, room);
  return { ...placing, detail: 'tiles', fontSize: 11, rows };
}
