import { statSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { z } from 'zod';
import { importSchema, ROOT_FAULT } from '../../../processors/structure/import/import-schema.js';
import { type ImportOptions, importOptions } from '../../../processors/structure/import/options.js';
import { kindOfContent } from '../../../processors/structure/import/schema-kind.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Format, ParsedRecord } from '../../../schemas/record.js';
import type { Structure } from '../../../schemas/structure.js';
import { Diagnostics } from '../diagnostics.js';
import { BAD_CALL } from '../exit-status.js';
import { type Input, withInput } from '../input.js';
import { print } from '../output.js';
import { structureYaml } from './structure-yaml.js';

/** Commander reads `--no-attributes` as `attributes: false`. */
export type StructureFlags = Omit<ImportOptions, 'noAttributes' | 'noParsingRemarks'> & {
  readonly attributes: boolean;
  readonly parsingRemarks: boolean;
  readonly json?: boolean;
  readonly profile?: boolean;
  readonly sample?: string;
};

interface Finding {
  readonly structure: Structure;
  readonly format: Format;
  readonly isSchema?: true;
  readonly sample?: ParsedRecord | undefined;
}

/** `creel structure`. It gives the exit status. */
export function printStructure(file: string, flags: StructureFlags): Promise<number> {
  const { json, profile, sample } = flags;
  if (json && profile) throw new Error('a profile is printed as YAML, so --json cannot go with --profile');
  if (sample !== undefined && !profile) throw new Error('--sample goes with --profile');
  const options = optionsOf(flags);

  return withInput(file, async (input) => {
    const diagnostics = new Diagnostics();
    try {
      const isSchema = kindOfContent(input.content) !== undefined || /\.(?:xsd|dtd)$/i.test(file);
      const finding = await (isSchema ? fromSchema : fromSample)(input, { ...options, sample }, diagnostics);
      if (finding && !diagnostics.failed) await print(await textOf(finding, input, flags));
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      diagnostics.report({ faults: [error.fault], warnings: [] });
      if (error.fault.code === ROOT_FAULT) return BAD_CALL;
    }
    return diagnostics.finish();
  });
}

type SchemaOptions = ImportOptions & { readonly sample: string | undefined };

async function fromSchema(input: Input, options: SchemaOptions, diagnostics: Diagnostics): Promise<Finding> {
  if (!statSync(input.name, { throwIfNoEntry: false })?.isFile()) {
    throw new Error('a schema must be a file, since it may name the files beside it');
  }
  if (options.sample === undefined)
    return { structure: await importSchema(input.name, options), format: 'xml', isSchema: true };

  const { readSample } = await import('./read-sample.js');
  const found = await withInput(options.sample, (document) => readSample(document, diagnostics));
  if (found && found.format !== 'xml') throw new Error(`the sample must be XML, but it is ${found.format}`);
  const root = options.root ?? found?.structure.children[0]?.name;
  return {
    structure: await importSchema(input.name, { ...options, root }),
    format: 'xml',
    isSchema: true,
    sample: found?.sample,
  };
}

async function fromSample(
  input: Input,
  options: SchemaOptions,
  diagnostics: Diagnostics,
): Promise<Finding | undefined> {
  const [given] = Object.entries(options).find(([, value]) => value !== undefined) ?? [];
  if (given !== undefined) throw new Error(`${flagOf(given)} is for an XSD or a DTD, and ${input.name} is neither`);
  return (await import('./read-sample.js')).readSample(input, diagnostics);
}

async function textOf(
  { structure, isSchema, ...about }: Finding,
  input: Input,
  flags: StructureFlags,
): Promise<string> {
  if (flags.json) return `${JSON.stringify(structure, undefined, 2)}\n`;
  if (!flags.profile) return structureYaml(structure);
  const { starterProfile } = await import('../../../processors/structure/starter-profile.js');
  // The path is absolute, since nothing tells where the profile will be saved. A profile has no `--map`.
  const schema =
    isSchema && !flags.map
      ? { file: resolve(input.name), ...optionsOf(flags), root: structure.children[0]?.name }
      : undefined;
  return starterProfile(structure, { name: parse(input.name).name, schema, noAttributes: !flags.attributes, ...about });
}

function optionsOf(flags: StructureFlags): ImportOptions {
  const negated = {
    noAttributes: !flags.attributes || undefined,
    noParsingRemarks: !flags.parsingRemarks || undefined,
  };
  const { data, error } = z.object(importOptions).safeParse({ ...flags, ...negated });
  if (data) return { ...data, map: flags.map };
  throw new Error(error.issues.map(({ path, message }) => `${flagOf(String(path[0]))}: ${message}`).join('\n'));
}

function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
