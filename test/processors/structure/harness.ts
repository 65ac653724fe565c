import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadProfile } from '../../../ops/workspace/load-profile.js';
import { WorkspaceError } from '../../../ops/workspace/workspace-error.js';
import { MemoryContent } from '../../../schemas/content.js';
import { describeFault, Rejection } from '../../../schemas/fault.js';
import type { ParsedRecord } from '../../../schemas/record.js';

export async function profileOf(yaml: string, files: Record<string, string> = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'creel-structure-'));
  try {
    for (const [name, text] of Object.entries({ ...files, 'p.yaml': yaml })) writeFileSync(join(dir, name), text);
    return await loadProfile(join(dir, 'p.yaml'));
  } finally {
    rmSync(dir, { recursive: true });
  }
}

export async function problemsOf(yaml: string, files: Record<string, string>) {
  try {
    await profileOf(yaml, files);
    return [];
  } catch (error) {
    if (!(error instanceof WorkspaceError)) throw error;
    return error.problems.map(({ line, column, message, suggestion }) => `${line}:${column} ${message}; ${suggestion}`);
  }
}

export async function recordsOf(yaml: string, input: string, files: Record<string, string> = {}) {
  const { parser } = await profileOf(yaml, files);
  return [...(await parser.read(new MemoryContent(Buffer.from(input))))].flat() as ParsedRecord[];
}

/** The mapped records, and the faults as a person reads them. */
export async function outcomeOf(yaml: string, input: string, files: Record<string, string> = {}) {
  const { parser, mapper } = await profileOf(yaml, files);
  const records = [...(await parser.read(new MemoryContent(Buffer.from(input))))].flat();
  const results = records.map((record) => (record instanceof Rejection ? record : mapper?.map(record)));
  return {
    mapped: results.filter((result) => typeof result === 'string'),
    faults: results.flatMap((result) => (result instanceof Rejection ? result.faults.map(describeFault) : [])),
  };
}
