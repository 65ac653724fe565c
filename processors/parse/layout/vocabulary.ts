import { suggest } from '../../../schemas/config-error.js';
import { type Objection, TOP, type Vocabulary } from '../../../schemas/vocabulary.js';
import { pathStep } from '../tree/path-step.js';
import type { Layout, LineType } from './layout.js';

/** A layout's records have no names but those of its types of line and their fields. */
export function layoutVocabulary<Line>({ file, types }: Layout<Line>): Vocabulary {
  const kept = [file, ...types.filter(({ isLeftOut }) => !isLeftOut)];
  const namesIn = (type: LineType<Line>): string[] => [
    ...type.fieldNames,
    ...type.children.flatMap(({ name, isLeftOut }) => (isLeftOut ? [] : name)),
  ];
  const isField = (name: string): boolean => kept.some(({ fieldNames }) => fieldNames.includes(name));
  const isGroup = (name: string): boolean => kept.some((type) => type.name === name) && !isField(name);
  const membersOf = (owner: string | undefined): string[] =>
    kept.filter(({ name }) => owner === undefined || owner === '*' || name === owner).flatMap(namesIn);

  const objectionTo = (step: string | number, owner: string | undefined): Objection | undefined => {
    const members = membersOf(owner);
    if (typeof step === 'number') {
      if (owner === undefined || !isGroup(owner)) return undefined;
      return { message: 'the lines and fields of a layout are read by name', hint: suggest('', members) };
    }
    if (step === '*' || members.includes(step)) return undefined;
    if (types.some(({ name, isLeftOut }) => isLeftOut && name === step)) {
      const hint = 'it is skipped, or it ends a group that `each` cuts into records';
      return { message: `${step} is in no record`, hint };
    }
    const home = kept.find((type) => namesIn(type).includes(step));
    const elsewhere = home && `it is at ${[TOP, home.path, pathStep(step)].filter(Boolean).join('.')}`;
    const subject = owner === undefined || owner === '*' ? 'the layout' : owner === TOP ? 'the top of the file' : owner;
    return { message: `${subject} has no "${step}"`, hint: elsewhere ?? suggest(step, members) };
  };
  return { objectionTo, mayHold: (owner, name) => name === '*' || membersOf(owner).includes(name), isGroup };
}
