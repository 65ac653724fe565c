/** A mistake in a config file. Lines and columns count from 1, and are left out if it concerns the whole file. */
export interface ConfigProblem {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  readonly suggestion?: string | undefined;
  /** The line as it is written, and how much of it is wrong, from `column` on. */
  readonly excerpt?: { readonly text: string; readonly length: number };
}

/** Every mistake in a workspace or a profile. Its message is ready to print. */
export class WorkspaceError extends Error {
  override readonly name = 'WorkspaceError';

  constructor(readonly problems: readonly ConfigProblem[]) {
    super(problems.map(describeProblem).join('\n\n'));
  }
}

/** How much of a very long line is shown on either side of the mistake's start. */
const MOST_AROUND = 100;

function describeProblem({ file, line, column = 1, message, suggestion, excerpt }: ConfigProblem): string {
  const heading = `${line === undefined ? file : `${file}:${line}:${column}`}  ${message}`;
  if (excerpt === undefined || excerpt.text.trim() === '') return suggestion ? `${heading}\n  ${suggestion}` : heading;

  const text = excerpt.text.replace(/\t/g, '→').replace(/\p{Cc}/gu, '·');
  const before = text.slice(0, column - 1).trimStart();
  const after = text.slice(column - 1).trimEnd();
  const lead = before.length > MOST_AROUND ? `…${before.slice(-MOST_AROUND)}` : before;
  const rest = after.length > MOST_AROUND ? `${after.slice(0, MOST_AROUND)}…` : after;
  const marks = '^'.repeat(Math.max(1, widthOf(rest.slice(0, excerpt.length))));
  return `${heading}\n  ${lead}${rest}\n  ${' '.repeat(widthOf(lead))}${marks}${suggestion ? ` ${suggestion}` : ''}`;
}

/** In a terminal, East Asian letters take two cells and combining accents none. */
function widthOf(text: string): number {
  return text.replace(/\p{M}/gu, '').replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu, '  ').length;
}
