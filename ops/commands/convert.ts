import { statSync } from 'node:fs';
import { FileContent } from '../../connectors/file/file-content.js';
import { withSpools } from '../../connectors/file/spool.js';
import { convertInSteps, type Step } from '../../processors/convert.js';
import type { Chunk, Content } from '../../schemas/content.js';
import { loadProfile } from '../workspace/load-profile.js';
import { askedWorkers, threadCount } from './convert/thread-count.js';
import type { ReportFlags } from './diagnostics.js';
import { isStandardInput, withInput } from './input.js';
import { printAllOrNothing, printSteps } from './print-steps.js';
import { readProfileArgument } from './profile-argument.js';
import { withProgress } from './progress.js';

export interface ConvertFlags extends ReportFlags {
  readonly workers?: string;
  readonly workspace?: string;
}

const YAML_NAME = /\.ya?ml$/i;

/** `creel convert`. It gives the exit status. */
export async function convert(profileFile: string, file: string, flags: ConvertFlags): Promise<number> {
  if (isStandardInput(profileFile) && isStandardInput(file)) {
    throw new Error('standard input can be the profile or the document, but not both');
  }
  if (YAML_NAME.test(file) && !YAML_NAME.test(profileFile) && !isStandardInput(profileFile)) {
    throw new Error(`the profile comes first: creel convert ${file} ${profileFile}`);
  }
  if (flags.workspace !== undefined && !statSync(flags.workspace, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`the workspace ${flags.workspace} is not a folder`);
  }
  const workers = askedWorkers(flags.workers);
  const source = await readProfileArgument(profileFile, flags.workspace);
  const profile = await loadProfile(source.file, source);
  const printer = profile.together ? printAllOrNothing : printSteps;
  return withInput(file, ({ name, content }) =>
    withSpools(async (spool) => {
      const threads = await threadCount(profile, content, workers);
      // The other threads start from packageFile('dist/ops/commands/convert/thread.js').
      const stepsOf =
        threads > 1 && content instanceof FileContent
          ? (await import('./convert/shared-steps.js')).sharedSteps(profile, source, content, threads)
          : undefined;
      const convertContent = (read: Content): AsyncIterable<Step<Chunk>> =>
        convertInSteps(profile, { content: read, fileName: name }, spool, stepsOf);
      return printer(
        process.stderr.isTTY ? withProgress(content, name, convertContent) : convertContent(content),
        flags,
      );
    }),
  );
}
