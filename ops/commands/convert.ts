import { statSync } from 'node:fs';
import { withSpools } from '../../connectors/file/spool.js';
import { convertInSteps, type Step } from '../../processors/convert.js';
import type { Chunk, Content } from '../../schemas/content.js';
import type { ReportFlags } from './diagnostics.js';
import { isStandardInput, withInput } from './input.js';
import { printAllOrNothing, printSteps } from './print-steps.js';
import { loadProfileArgument } from './profile-argument.js';
import { withProgress } from './progress.js';

interface ConvertFlags extends ReportFlags {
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
  const profile = await loadProfileArgument(profileFile, flags.workspace);
  const printer = profile.together ? printAllOrNothing : printSteps;
  return withInput(file, ({ name, content }) =>
    withSpools((spool) => {
      const convertContent = (read: Content): AsyncIterable<Step<Chunk>> =>
        convertInSteps(profile, { content: read, fileName: name }, spool);
      return printer(
        process.stderr.isTTY ? withProgress(content, name, convertContent) : convertContent(content),
        flags,
      );
    }),
  );
}
