import { parse } from 'node:path';
import { findCircles } from '../circles.js';
import { remembered } from '../model.js';
import { type Declarations, namesIn } from './declarations.js';

/** Large DTDs declare elements that nothing uses. The root is evident if it reaches this many times more than they. */
const EVIDENT_LEAD = 5;

/** A DTD does not say which element is the root. These could be, the most likely first. */
export function likelyRoots({ elements, attributes }: Declarations, file: string): string[] {
  const names = [...elements.keys()];
  const inside = remembered((name: string) => namesIn(elements.get(name)?.model ?? 'EMPTY'));
  const reach = remembered((name: string): number => {
    const reached = new Set([name]);
    for (const each of reached) for (const inner of inside(each)) reached.add(inner);
    return reached.size;
  });

  // A root may be used too, from below: a cXML document can hold a copy of another.
  const circles = findCircles('', (name) => (name === '' ? names : inside(name)));
  const used = new Set(
    names.flatMap((name) => inside(name).flatMap((inner) => (circles.get(name)?.has(inner) ? [] : circles.get(inner)))),
  );
  const tops = names.filter((name) => !used.has(circles.get(name))).sort((a, b) => reach(b) - reach(a));
  const [first = '', second] = tops;
  if (second === undefined || reach(first) >= EVIDENT_LEAD * reach(second)) return [first];

  const widest = tops.filter((name) => circles.get(first)?.has(name));
  const named = widest.filter((name) => name.toLowerCase() === parse(file).name.toLowerCase());
  const versioned = tops.filter((name) => attributes.get(name)?.has('version'));
  const marked = named.length > 0 ? named : versioned.filter((name) => widest.includes(name));
  const isAlone = widest.length > 1 || named.length > 0 || versioned.length === 1;
  return marked.length === 1 && isAlone ? marked : tops;
}
