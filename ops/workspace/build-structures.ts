import { z } from 'zod';
import { parseRecordPath } from '../../processors/parse/tree/record-path.js';
import { checkingMapper, checkingParser } from '../../processors/structure/check/checking.js';
import { Layouts } from '../../processors/structure/layout.js';
import { lintTarget } from '../../processors/structure/lint/lint-target.js';
import { sourceShape } from '../../processors/structure/lint/source-shape.js';
import { inside, recordStructure } from '../../processors/structure/narrow.js';
import { checkOptions, isMap } from '../../schemas/check-options.js';
import { ConfigError } from '../../schemas/config-error.js';
import type { Mapper, Parser } from '../../schemas/processor.js';
import type { Structure } from '../../schemas/structure.js';
import type { Shape, Vocabulary } from '../../schemas/vocabulary.js';
import type { ConfigFile } from './config-file.js';
import { toPlain, toTree } from './config-node.js';
import { readStructure } from './read-structure.js';

/** What a profile's `structure` adds to it. */
export interface ProfileStructures {
  readonly shape: Shape | undefined;
  checkingParser(parser: Parser): Parser;
  checkingMapper(mapper: Mapper): Mapper;
}

const structureConfig = z.strictObject(
  {
    source: z.unknown().optional().describe('What each parsed record must be like.'),
    target: z.unknown().optional().describe('What each mapped record must be like.'),
  },
  { error: ({ code }) => (code === 'invalid_type' ? 'write structure: { source: FILE, target: FILE }' : undefined) },
);

/** Reads a profile's structures, and checks its target tree. What is wrong is reported to the file. */
export async function buildStructures(
  file: ConfigFile,
  vocabulary: Vocabulary | undefined,
): Promise<ProfileStructures> {
  await file.build(['structure'], (value) => checkOptions(structureConfig, value));
  const [parse, render] = [componentAt(file, 'parse'), componentAt(file, 'render')];
  const output = render.kind === 'xml' ? 'xml' : 'json';
  const source = await file.build(['structure', 'source'], async (value) =>
    ofRecords(await readStructure(value, file.path), parse),
  );
  const target = await file.build(['structure', 'target'], async (value) =>
    belowRoot(await readStructure(value, file.path), render.options.root),
  );

  const map = file.node(['map']);
  if (target && map) {
    for (const issue of new ConfigError(lintTarget(toTree(map), target, output)).under('map').issues)
      file.report(issue);
  } else if (target) {
    const hint = 'add one, or name the structure as source to check what passes through';
    file.report({ path: ['structure', 'target'], at: 'key', message: 'a target structure needs a map', hint });
  }
  return {
    shape: source && sourceShape(source, parse.kind, vocabulary),
    checkingParser: (parser) => (source ? checkingParser(parser, source) : parser),
    checkingMapper: (mapper) => (target ? checkingMapper(mapper, target, output) : mapper),
  };
}

interface Written {
  readonly kind: string | undefined;
  readonly options: Readonly<Record<string, unknown>>;
}

function componentAt(file: ConfigFile, key: string): Written {
  const node = file.node([key]);
  const value = node && toPlain(node);
  if (typeof value === 'string') return { kind: value, options: {} };
  const [kind, options] = (isMap(value) ? Object.entries(value)[0] : undefined) ?? [];
  return { kind, options: isMap(options) ? options : {} };
}

function ofRecords(structure: Structure, { kind, options: { records } }: Written): Structure | undefined {
  if ((kind !== 'xml' && kind !== 'json') || typeof records !== 'string') return structure;
  let path;
  try {
    path = parseRecordPath(records, kind);
  } catch (error) {
    // The parser has reported it.
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
  const narrowed = recordStructure(structure, path, kind);
  if (narrowed) return narrowed;
  const hint = 'it may describe the whole document, or one record';
  throw new ConfigError([
    { path: [], message: `this structure has no ${records}, which the parser takes for its records`, hint },
  ]);
}

/** The element that the XML renderer puts around the output is no part of the map. */
function belowRoot(structure: Structure, root: unknown): Structure {
  const member = typeof root === 'string' ? new Layouts(structure).top.members.get(root) : undefined;
  return member ? inside(structure, member.nodes[0]) : structure;
}
