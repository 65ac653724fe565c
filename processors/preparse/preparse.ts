import type { Scratch } from '../../schemas/content.js';
import { Rejection } from '../../schemas/fault.js';
import type { Part } from '../../schemas/processor.js';
import type { Profile } from '../../schemas/profile.js';

/** Runs a profile's preparsers in turn. If one fails on any part, the whole document is rejected. */
export async function preparse(
  { preparsers, parser }: Pick<Profile, 'preparsers' | 'parser'>,
  document: Part,
  scratch: () => Scratch,
): Promise<Iterable<Part> | Rejection> {
  let parts: Iterable<Part> = [document];
  for (const preparser of preparsers) {
    const results: Iterable<Part>[] = [];
    for (const part of parts) {
      const result = await preparser.preparse(part, { scratch, parser });
      if (result instanceof Rejection) return part.fileName ? result.within({ file: part.fileName }) : result;
      results.push(result);
    }
    parts = chained(results);
  }
  return parts;
}

function* chained(lists: readonly Iterable<Part>[]): Iterable<Part> {
  for (const list of lists) yield* list;
}
