import type { Content } from '../../schemas/content.js';
import { type Fault, Rejection } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import { Selection } from '../../schemas/selection.js';
import type { Steps } from './document.js';

/**
 * A share of a mixed file is a list of positions. A parser that does not read message by message, such as `text`,
 * would hand its profile the other profiles' messages too.
 */
export function* faultOfShare(profile: Profile, content: Content, messages: number): Steps<Fault | undefined> {
  const steps = profile.parser.read(content);
  if (steps instanceof Promise) return undefined;
  let records = 0;
  for (const step of steps) {
    if (step instanceof Rejection || step[0]?.envelope) return undefined;
    records += step.length;
    yield;
  }
  if (records === messages) return undefined;
  return {
    code: 'mixed-document',
    message: 'the profile takes only some messages of this document, but its parser does not read them one by one',
    place: { profile: profile.name },
    hint: 'Leave out its `parse`, or give its source an earlier `priority`, so that it takes the whole file.',
  };
}

export function joined(one: Selection | undefined, other: Selection): Selection {
  const both = new Selection();
  for (const position of [...(one ?? []), ...other].sort((a, b) => a - b)) both.add(position);
  return both;
}
