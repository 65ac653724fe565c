import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { ConfigPath } from '../../schemas/config-error.js';
import type { PollingSource, Source } from '../../schemas/connector.js';
import type { ProfileDraft } from './build-profile.js';
import type { ConfigFile } from './config-file.js';

export interface InboxDraft {
  readonly file: ConfigFile;
  readonly source: PollingSource;
}

/** Reports what is right by itself, but clashes with something else. Messages name places, as values may be secret. */
export function crossCheck(drafts: readonly ProfileDraft[], inbox: InboxDraft | undefined, workspaceDir: string): void {
  const folder = (path: string): string => realFolder(resolve(workspaceDir, path));
  const owners = new Map<string, string>();
  const claim = (what: string, value: string, file: ConfigFile, path: ConfigPath, hint: string): void => {
    const owner = owners.get(`${what}:${value}`);
    if (owner === undefined) owners.set(`${what}:${value}`, file.where(path));
    else file.report({ path, message: `this ${what} is already used at ${owner}`, hint });
  };
  const claimFolder = (source: PollingSource, file: ConfigFile, path: ConfigPath): void => {
    claim('folder', folder(source.resource), file, path, 'watch another folder, or share one through the inbox');
  };
  if (inbox !== undefined) claimFolder(inbox.source, inbox.file, ['inbox']);

  for (const [position, { file, name, sources, sinks }] of drafts.entries()) {
    if (name !== undefined) {
      claim('profile name', name.toLowerCase(), file, ['name'], 'give each profile its own name; case does not count');
    }
    for (const [index, source] of sources.entries()) {
      const path = ['sources', index];
      if (source?.kind === 'poller') claimFolder(source, file, path);
      if (source?.kind === 'endpoint')
        claim('HTTP path', source.path.toLowerCase(), file, path, 'give each source its own path');
      if (source?.kind === 'topic') claim('topic', `${position}:${source.topic}`, file, path, 'name it once');
      if (source?.kind === 'inbox') {
        const hint = 'only the first would ever match; narrow one of them, or give it another priority';
        claim('inbox rule', source.signature, file, path, hint);
      }
    }
    for (const [index, sink] of sinks.entries()) {
      const report = (message: string, hint: string): void => {
        file.report({ path: ['sinks', index], message, hint });
      };
      // A source with a mistake may be the one that is missed.
      if (sink?.reply && sources.every((source) => source !== undefined && source.kind !== 'endpoint')) {
        report('a reply needs a caller, but this profile has no http source', 'add one, or remove this sink');
      }
      const target = sink?.target;
      if (target === undefined) continue;
      const reads = (source: Source | undefined): boolean =>
        'topic' in target
          ? source?.kind === 'topic' && source.topic === target.topic
          : source?.kind === 'poller' && folder(source.resource) === folder(target.dir);
      const what = 'topic' in target ? 'topic' : 'folder';
      const reader = reads(inbox?.source) ? 'the inbox' : sources.some(reads) ? 'its own profile' : undefined;
      if (reader === undefined) continue;
      report(
        `this sink writes to a ${what} that ${reader} reads, so each output would come in again`,
        `write to another ${what}`,
      );
    }
  }
}

/** The same folder may be reached through a link, and may not exist yet. */
function realFolder(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realFolder(dirname(path)), basename(path));
  }
}
