export interface Position {
  line: number;
  column: number;
}

export const START: Readonly<Position> = { line: 1, column: 1 };

/** Where the character after `text` stands, if `text` begins at `from`. */
export function positionAfter(text: string, from: Readonly<Position> = START): Position {
  const lineBreak = text.includes('\n') ? '\n' : '\r';
  const breaks = countOf(lineBreak, text);
  return breaks === 0
    ? { line: from.line, column: from.column + text.length }
    : { line: from.line + breaks, column: text.length - text.lastIndexOf(lineBreak) };
}

export function countOf(character: string, text: string, start = 0, end: number = text.length): number {
  let count = 0;
  for (let at = text.indexOf(character, start); at !== -1 && at < end; at = text.indexOf(character, at + 1)) count++;
  return count;
}
