import { checkOptions, describeValue, isMap, spaceAfterColon } from './check-options.js';
import type { BuildContext, Component } from './component.js';
import { ConfigError, type ConfigIssue, suggest } from './config-error.js';
import { quote } from './fault.js';

/**
 * Checks and creates a component from its config: `kind: options`, or a bare `kind`. `what` names the family in
 * messages, such as `sink`. It throws a {@link ConfigError} whose paths start at `value`.
 */
export async function buildComponent<Instance>(
  what: string,
  registry: readonly Component<Instance>[],
  value: unknown,
  context: BuildContext,
): Promise<Instance> {
  const kinds = registry.map(({ kind }) => kind);
  const bare = typeof value === 'string';
  const [kind, options] = bare ? [value, null] : soleEntry(what, kinds, value);
  const component = registry.find((candidate) => candidate.kind === kind);
  if (component === undefined) {
    const issue = { message: `unknown ${what} ${quote(kind)}`, hint: spaceAfterColon(kind) ?? suggest(kind, kinds) };
    throw new ConfigError([bare ? { ...issue, path: [] } : { ...issue, path: [kind], at: 'key' }]);
  }
  try {
    return await component.create(checkOptions(component.options, options ?? {}), context);
  } catch (error) {
    throw error instanceof ConfigError && !bare ? error.under(kind) : error;
  }
}

function soleEntry(what: string, kinds: readonly string[], value: unknown): [string, unknown] {
  const entries = isMap(value) ? Object.entries(value) : [];
  const chosen = entries.find(([key]) => kinds.includes(key)) ?? entries[0];
  if (chosen === undefined) {
    const found = isMap(value) ? 'nothing' : describeValue(value);
    const message = `expected one ${what}, written as "kind: options", but found ${found}`;
    throw new ConfigError([{ path: [], message, hint: `choose from ${kinds.join(', ')}` }]);
  }
  if (entries.length === 1) return chosen;
  const [kind] = chosen;
  throw new ConfigError(
    entries
      .filter(([key]) => key !== kind)
      .map(([key]): ConfigIssue => ({
        path: [key],
        at: 'key',
        message: `one ${what} has one kind, but ${quote(key)} stands beside ${quote(kind)}`,
        hint: kinds.includes(key)
          ? 'keep one of them; in a list, start each with its own "- "'
          : `if it is an option, indent it under ${kind}`,
      })),
  );
}
