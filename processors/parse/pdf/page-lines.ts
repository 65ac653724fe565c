import type { Piece } from './extraction.js';
import { lineText } from './line-text.js';

export interface PageLine {
  readonly text: string;
  /** How many lines would fit into the gap above this one. */
  readonly emptyAbove: number;
}

interface Row {
  readonly y: number;
  readonly size: number;
  readonly pieces: Piece[];
}

/** Text that was recognised in a scan is slightly askew. */
const MOST_SKEW = 5;
const MOST_EMPTY_LINES = 200;

/**
 * A page's lines from top to bottom, as seen with its text upright. Text that runs another way, such as a note up the
 * margin or a stamp, follows the rest.
 */
export function pageLines(pieces: readonly Piece[]): PageLine[] {
  const byAngle = new Map<number, { characters: number; pieces: Piece[] }>();
  for (const piece of pieces) {
    const square = Math.round(piece.angle / 90) * 90;
    const angle = ((Math.abs(piece.angle - square) <= MOST_SKEW ? square : Math.round(piece.angle)) + 360) % 360;
    const group = byAngle.get(angle) ?? { characters: 0, pieces: [] };
    byAngle.set(angle, group);
    group.characters += piece.text.length;
    group.pieces.push(piece);
  }
  return [...byAngle.values()]
    .sort((one, other) => other.characters - one.characters)
    .flatMap((group) => linesOf(rowsOf(upright(group.pieces))));
}

function upright(pieces: readonly Piece[]): Piece[] {
  const angles = pieces.map(({ angle }) => angle).sort((one, other) => one - other);
  const turn = (angles[angles.length >> 1]! * Math.PI) / 180;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return pieces.map((piece) => ({ ...piece, x: piece.x * cos + piece.y * sin, y: piece.y * cos - piece.x * sin }));
}

function rowsOf(pieces: Piece[]): Row[] {
  const rows: Row[] = [];
  for (const piece of pieces.sort((one, other) => other.y - one.y)) {
    const row = rows.at(-1);
    if (row && row.y - piece.y <= reach(row.size, piece.size)) row.pieces.push(piece);
    else rows.push({ y: piece.y, size: piece.size, pieces: [piece] });
  }
  return rows;
}

/** Far enough for a superscript, but not for a heading to swallow two lines of small print beside it. */
function reach(size: number, otherSize: number): number {
  return Math.min(0.6 * Math.min(size, otherSize), 0.45 * Math.max(size, otherSize));
}

function linesOf(rows: readonly Row[]): PageLine[] {
  const gaps = rows.map(({ y }, index) => (rows[index - 1]?.y ?? y) - y);
  const usualGap = gaps.slice(1).sort((one, other) => one - other)[(gaps.length - 1) >> 2] ?? 0;
  return rows.map(({ pieces, size }, index) => {
    const pitch = Math.max(1, size, Math.min(usualGap, 2.2 * size));
    const fitting = Math.floor(gaps[index]! / pitch + 0.25) - 1;
    return { text: lineText(pieces), emptyAbove: Math.max(0, Math.min(fitting, MOST_EMPTY_LINES)) };
  });
}
