import { z } from 'zod';
import type { ConfigPath } from '../../schemas/config-error.js';

export function oneOrMore<Item>(item: z.ZodType<Item>): z.ZodType<Item | Item[]> {
  return z.union([item, z.array(item).min(1)]);
}

/** The items of such an option, each with the path that a mistake in it is reported at. */
export function itemsOf<Item>(option: Item | Item[] | undefined, ...path: ConfigPath): [Item, ConfigPath][] {
  if (option === undefined) return [];
  return Array.isArray(option) ? option.map((item, index) => [item, [...path, index]]) : [[option, path]];
}
