import { quote } from '../../schemas/fault.js';
import type { ScalarNode, Span } from './config-node.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Substitution {
  readonly text: string;
  readonly variables: ReadonlyMap<string, string>;
  readonly mistakes: readonly { readonly at: Span; readonly message: string; readonly hint: string }[];
}

const REFERENCE = /\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-([^{}]*))?\}|[^}]*\}?)/g;

/** Replaces `${NAME}` and `${NAME:-default}`. `$${` stands for `${`. What is put in is not read again. */
export function substitute(written: string, environment: Environment): Substitution {
  const variables = new Map<string, string>();
  const mistakes: Substitution['mistakes'][number][] = [];
  const replace = (whole: string, name: string | undefined, fallback: string | undefined, start: number): string => {
    const refuse = (message: string, hint: string): string => {
      mistakes.push({ at: { start, end: start + whole.length }, message, hint });
      return whole;
    };
    if (whole === '$${') return '${';
    if (name === undefined) {
      return refuse(
        'this is no environment variable',
        'write ${NAME} or ${NAME:-default}; for the text "${", write $${',
      );
    }
    if (written.startsWith('=')) {
      const hint = `name it first, with $let: { setting: "${whole}" }, and use $setting here`;
      return refuse('an environment variable cannot be part of an expression', hint);
    }
    const value = Object.hasOwn(environment, name) ? environment[name] : undefined;
    if (fallback !== undefined && !value) return fallback;
    if (value === undefined) {
      return refuse(`the environment variable ${name} is not set`, `set it, or give a default: \${${name}:-value}`);
    }
    variables.set(name, value);
    return value;
  };
  return { text: written.replace(REFERENCE, replace), variables, mistakes };
}

/** A message about these values, with what came from the environment shown as it was written. */
export function conceal(message: string, scalars: readonly ScalarNode[]): string {
  const standIns = new Map<string, string>();
  for (const { text, written, variables } of scalars) {
    if (variables.size > 0) standIns.set(quote(text), quote(written));
    for (const [name, value] of variables) {
      if (value !== '')
        for (const form of [value, JSON.stringify(value).slice(1, -1)]) standIns.set(form, `\${${name}}`);
    }
  }
  if (standIns.size === 0) return message;
  const patterns = [...standIns.keys()]
    .sort((a, b) => b.length - a.length)
    .map((secret) => {
      const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      // A value such as "e" would otherwise be found in the message's own words.
      return /^\w{1,5}$/.test(secret) ? `\\b${literal}\\b` : literal;
    });
  return message.replace(new RegExp(patterns.join('|'), 'g'), (secret) => standIns.get(secret) ?? '');
}
