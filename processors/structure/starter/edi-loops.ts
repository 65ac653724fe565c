import type { LoopOptions } from '../../parse/edi/options.js';

export type Loops = Record<string, LoopOptions>;

/** Segments that begin a group in the common messages, with the name that its loop gets. */
const STARTERS: Readonly<Record<string, string>> = {
  LIN: 'line',
  PO1: 'line',
  IT1: 'line',
  POC: 'line',
  OLD: 'line',
  ILD: 'line',
  HL: 'level',
  CPS: 'packing',
  CLP: 'claim',
  NAD: 'party',
  N1: 'party',
};
/** What belongs to a party. The other loops take all that follows them, up to the summary. */
const OF_PARTY = new Set('LOC FII RFF DTM CTA COM N2 N3 N4 REF PER'.split(' '));
const SUMMARY = new Set('UNS CNT UNT CTT TDS PLB SE OTR STL TLR MTR'.split(' '));

/** The loops that a message's tags show: parties in its head, and one loop of lines or levels. */
export function loopsIn(tags: readonly string[]): Loops {
  const loops: Loops = {};
  const bodyAt = tags.findIndex((tag) => tag in STARTERS && STARTERS[tag] !== 'party');
  const head = bodyAt < 0 ? tags : tags.slice(0, bodyAt);
  const party = head.find((tag) => STARTERS[tag] === 'party');
  if (party !== undefined) {
    const holds = heldBy(party, head, (tag) => OF_PARTY.has(tag));
    if (holds.length > 0) loops.party = { starts: party, holds };
  }
  const starts = tags[bodyAt];
  if (starts !== undefined) {
    const body = tags.slice(bodyAt, -1);
    const holds = heldBy(starts, body, (tag) => !SUMMARY.has(tag));
    // The start of a loop at the top would end this one, so here the party is a loop of its own.
    const inner = loops.party && holds.includes(loops.party.starts) ? { party: loops.party } : undefined;
    loops[STARTERS[starts] ?? 'line'] = {
      starts,
      holds: holds.filter((tag) => tag !== inner?.party.starts),
      loops: inner,
    };
  }
  return loops;
}

function heldBy(starts: string, tags: readonly string[], belongs: (tag: string) => boolean): string[] {
  const held = new Set<string>();
  let isInside = false;
  for (const tag of tags) {
    isInside = tag === starts || (isInside && belongs(tag));
    if (isInside && tag !== starts) held.add(tag);
  }
  return [...held];
}

export function loopLines(loops: Loops, indent: string): string[] {
  const lines = Object.entries(loops).flatMap(([name, { starts, holds = [], loops: inner }]) => {
    const [first, second] = [`starts: ${starts}`, `holds: [${holds.join(', ')}]`];
    if (inner === undefined) return `${indent}  ${name}: { ${first}, ${second} }`;
    const deeper = `${indent}    `;
    return [`${indent}  ${name}:`, deeper + first, deeper + second, ...loopLines(inner, deeper)];
  });
  return [`${indent}loops:`, ...lines];
}
