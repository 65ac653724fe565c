import type { Schema } from '../model.js';
import type { ImportOptions } from '../options.js';
import { Definitions } from './definitions.js';
import { createElements } from './elements.js';
import { isSet, type Tag, wordsOf } from './tags.js';

export function readXsd(file: string, text: string, map: ImportOptions['map']): Schema {
  const definitions = new Definitions(file, text, map);
  const elementOf = createElements(definitions);
  const globals = definitions.all('element').filter((tag) => !isSet(tag, 'abstract'));
  return {
    elements: globals.map(elementOf),
    likelyRoots() {
      const own = preferring(globals, (tag) => tag.file.namespace === definitions.namespace);
      if (own.length === 1) return own.map(elementOf);
      const used = usedElements(definitions);
      const unused = preferring(own, (tag) => !used.has(tag));
      return preferring(unused, (tag) => tag.file.path === file).map(elementOf);
    },
  };
}

function preferring(tags: Tag[], isBetter: (tag: Tag) => boolean): Tag[] {
  return tags.some(isBetter) ? tags.filter(isBetter) : tags;
}

/** The global elements that can stand inside another. */
function usedElements(definitions: Definitions): Set<Tag | undefined> {
  const used = new Set<Tag | undefined>();
  const visit = (tag: Tag, owner: Tag): void => {
    const { ref } = tag.attributes;
    const target = tag.kind === 'element' && ref !== undefined ? definitions.lookUp('element', ref, tag) : undefined;
    if (target && target !== owner) used.add(target);
    for (const inner of tag.children) visit(inner, owner);
  };
  for (const schema of definitions.schemas) for (const tag of schema.children) visit(tag, tag);
  for (let size = 0; size < used.size;) {
    size = used.size;
    for (const tag of definitions.all('element')) {
      const heads = wordsOf(tag.attributes.substitutionGroup).map((name) => definitions.lookUp('element', name, tag));
      if (heads.some((head) => used.has(head))) used.add(tag);
    }
  }
  return used;
}
