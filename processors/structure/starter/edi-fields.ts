import { isWildcard, type Layout, type Layouts, type Member } from '../layout.js';
import type { Loops } from './edi-loops.js';
import { type Field, stepOf } from './yaml-text.js';

/** The fields for a message. `tags` are the sample's, and tell which segments also stand outside the loops. */
export function ediFields(layouts: Layouts, loops: Loops, tags: readonly string[]): Field[] {
  const segment = (tag: string, isSingle = false): Field[] => {
    const member = layouts.top.members.get(tag);
    if (member === undefined || isWildcard(tag)) return [];
    return [positionField(layouts, isSingle ? { ...member, max: 1 } : member, stepOf(tag))];
  };
  const loop = ([name, { starts, holds = [], loops: inner = {} }]: [string, Loops[string]]): Field => ({
    key: name,
    value: [
      { key: '$each', value: `=${name}` },
      ...segment(starts, true),
      ...holds.flatMap((tag) => segment(tag)),
      ...Object.entries(inner).map(loop),
    ],
  });

  const entries = Object.entries(loops);
  const outside = outsideOf(loops, tags);
  const unseen = [...layouts.top.members.keys()].filter((tag) => !tags.includes(tag));
  return [...outside, ...unseen].flatMap((tag) => {
    const started = entries.find(([, { starts }]) => starts === tag);
    return started ? [loop(started)] : segment(tag);
  });
}

/** The tags at the top of the message, and those that start its loops, in order. */
function outsideOf(loops: Loops, tags: readonly string[]): Set<string> {
  const outside = new Set<string>();
  let open: Loops[string][] = [];
  for (const tag of tags) {
    for (; ; open = open.slice(0, -1)) {
      const innermost = open.at(-1);
      const started = Object.values(innermost ? (innermost.loops ?? {}) : loops).find(({ starts }) => starts === tag);
      if (!innermost) outside.add(tag);
      if (started) open.push(started);
      if (started || !innermost || innermost.holds?.includes(tag)) break;
    }
  }
  return outside;
}

/** A segment, an element or a component. */
function positionField(layouts: Layouts, { name, nodes, max }: Member, path: string, depth = 0): Field {
  const from = max > 1 ? '$this' : path;
  const inner = partsOf(layouts.of(nodes[0])).map((part) =>
    positionField(layouts, part, `${from}.${part.name}`, depth + 1),
  );
  const key = `${['', 'element', 'component'][depth] ?? ''}${name}`;
  if (max <= 1) return { key, value: inner.length > 0 ? inner : `=${path}` };
  const content = inner.length > 0 ? inner : [{ key: '$value', value: '=$this' }];
  return { key, value: [{ key: '$each', value: `=${path}` }, ...content] };
}

function partsOf({ members }: Layout): Member[] {
  return [...members.values()].filter(({ name }) => !isWildcard(name));
}
