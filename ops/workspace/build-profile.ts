import { basename, dirname, resolve } from 'node:path';
import { sinks as sinkKinds, sources as sourceKinds } from '../../connectors/registry.js';
import { compileKey, compileMapping, type MappingOptions } from '../../processors/map/compile-mapping.js';
import { parsers } from '../../processors/parse/registry.js';
import { preparsers as preparserKinds } from '../../processors/preparse/registry.js';
import { renderers } from '../../processors/render/registry.js';
import { buildComponent } from '../../schemas/build-component.js';
import type { BuildContext, Component } from '../../schemas/component.js';
import { PROFILE_NAME, profileConfig } from '../../schemas/config.js';
import type { Sink, Source } from '../../schemas/connector.js';
import type { Mapper, Parser } from '../../schemas/processor.js';
import type { Profile } from '../../schemas/profile.js';
import type { ProfileStructures } from './build-structures.js';
import type { ConfigFile } from './config-file.js';
import { toTree } from './config-node.js';
import { defaultParser } from './default-parser.js';
import type { Surroundings } from './surroundings.js';

/** As much of a profile as could be built, so that a file with mistakes still takes part in the cross-checks. */
export interface ProfileDraft {
  readonly file: ConfigFile;
  readonly name: string | undefined;
  /** By their positions in the file. One that is wrong is undefined. */
  readonly sources: readonly (Source | undefined)[];
  readonly sinks: readonly (Sink | undefined)[];
  /** Undefined if the file has problems. */
  readonly profile: Profile | undefined;
}

/** Checks and compiles a profile. What is wrong is reported to the file. */
export async function buildProfile(file: ConfigFile, surroundings: Surroundings): Promise<ProfileDraft> {
  const { workspaceDir, partners, extensions } = surroundings;
  if (file.empty) file.report({ path: [], message: 'this profile is empty', hint: 'give it at least a name: orders' });
  if (file.empty || file.root === undefined)
    return { file, name: undefined, sources: [], sinks: [], profile: undefined };

  const settings = await file.settings(profileConfig);
  const name = file.node(['name']) === undefined ? nameFromPath(file) : settings.name;
  const path = resolve(file.path);
  const context: BuildContext = {
    profile: name ?? 'unnamed',
    profileDir: dirname(path),
    workspaceDir,
    partners,
    inspectors: extensions.inspectors,
  };
  const component = <Instance>(what: string, kinds: readonly Component<Instance>[], ...at: (string | number)[]) =>
    file.build(at, (value) => buildComponent(what, kinds, value, context));

  const { key: expression, together = false } = settings;
  const sources = await Promise.all(
    (settings.sources ?? []).map((_, index) => component('source', sourceKinds, 'sources', index)),
  );
  const unchecked = await (file.node(['parse'])
    ? component('parser', parsers, 'parse')
    : defaultParser(file, sources, surroundings));
  const structures = file.node(['structure']) && (await structuresOf(file, unchecked));
  const parser = unchecked && (structures?.checkingParser(unchecked) ?? unchecked);
  const options: MappingOptions = {
    vocabulary: parser?.vocabulary,
    shape: structures?.shape,
    functions: extensions.functions,
  };
  const knownPreparsers = [...preparserKinds, ...extensions.preparsers];
  const [preparsers, key, mapper, renderer, sinks] = await Promise.all([
    Promise.all(
      (settings.preparse ?? []).map((_, index) => component('preparser', knownPreparsers, 'preparse', index)),
    ),
    expression === undefined ? undefined : file.build(['key'], () => compileKey(expression, options)),
    buildMapper(file, options).then((built) => built && (structures?.checkingMapper(built) ?? built)),
    file.node(['render'])
      ? component('renderer', renderers, 'render')
      : buildComponent('renderer', renderers, 'json', context),
    Promise.all((settings.sinks ?? []).map((_, index) => component('sink', sinkKinds, 'sinks', index))),
  ]);

  const draft = { file, name, sources, sinks };
  if (file.problems.length > 0 || !name || !parser || !renderer) return { ...draft, profile: undefined };
  const connectors = {
    sources: sources.filter((source) => source !== undefined),
    preparsers: preparsers.filter((preparser) => preparser !== undefined),
    sinks: sinks.filter((sink) => sink !== undefined),
  };
  return { ...draft, profile: { name, file: path, parser, key, mapper, renderer, together, ...connectors } };
}

function nameFromPath(file: ConfigFile): string | undefined {
  const name = basename(file.path).replace(/\.ya?ml$/i, '');
  if (PROFILE_NAME.test(name)) return name;
  file.report({
    path: [],
    message: 'this profile has no name, and the name of its file cannot serve as one',
    hint: 'add a name of letters, digits, "-" and "_", such as name: orders',
  });
  return undefined;
}

async function structuresOf(file: ConfigFile, parser: Parser | undefined): Promise<ProfileStructures> {
  const { buildStructures } = await import('./build-structures.js');
  return buildStructures(file, parser?.vocabulary);
}

async function buildMapper(file: ConfigFile, options: MappingOptions): Promise<Mapper | undefined> {
  const node = file.node(['map']);
  if (node === undefined) return undefined;
  if (toTree(node) !== null) return file.build(['map'], () => compileMapping(toTree(node), options));
  const hint = 'indent its fields under it, or leave map out to pass records through';
  file.report({ path: ['map'], at: 'key', message: 'the map is empty', hint });
  return undefined;
}
