import type { z } from 'zod';
import type { Partner } from './partner.js';
import type { Inspector } from './processor.js';

/** What a component may know of where it was declared. Both folders are absolute. */
export interface BuildContext {
  readonly profile: string;
  /** The base for files that a profile reads. */
  readonly profileDir: string;
  /** The base for folders that a profile watches or writes. */
  readonly workspaceDir: string;
  /** Left out for a profile that stands alone. */
  readonly partners?: readonly Partner[];
  /** Those of the user's own modules. */
  readonly inspectors?: readonly Component<Inspector>[];
}

/** A parser, inspector, renderer, source or sink, declared once. Profiles name it as `kind: options`. */
export interface Component<Instance, Options = unknown> {
  readonly kind: string;
  /** One sentence for the reference. */
  readonly summary: string;
  /** A strict object with a description on each key. It is the source of types, lint messages and reference. */
  readonly options: z.ZodType<Options>;
  /** Connects to nothing, since `creel lint` calls it too. It may load a library, and throw a `ConfigError`. */
  create(options: Options, context: BuildContext): Instance | Promise<Instance>;
}

/** Gives `defineParser` and its like, which infer a component's options from its schema. */
export function definerOf<Instance>() {
  return <Options>(component: Component<Instance, Options>): Component<Instance, Options> => component;
}
