import type { MappingFunction } from '../../processors/map/functions/definition.js';
import type { Component } from '../../schemas/component.js';
import type { Partner } from '../../schemas/partner.js';
import type { Inspector, Preparser } from '../../schemas/processor.js';

/** What the user's own modules add. */
export interface Extensions {
  readonly inspectors: readonly Component<Inspector>[];
  readonly preparsers: readonly Component<Preparser>[];
  readonly functions: readonly MappingFunction[];
}

/** What a profile gets from its workspace. */
export interface Surroundings {
  readonly workspaceDir: string;
  readonly partners: readonly Partner[];
  readonly extensions: Extensions;
}

export function bareSurroundings(workspaceDir: string): Surroundings {
  return { workspaceDir, partners: [], extensions: { inspectors: [], preparsers: [], functions: [] } };
}
