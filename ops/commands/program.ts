import { Command, Option } from 'commander';
import { addServiceFlags } from '../serve/settings.js';
import type { ConvertFlags } from './convert.js';
import type { ReportFlags } from './diagnostics.js';
import type { InspectFlags } from './inspect.js';
import { packageVersion } from './package-files.js';
import { addServeCommand } from './serve.js';
import { addStructureCommand } from './structure.js';

interface WorkspaceFlags {
  readonly workspace?: string;
}

const DOCUMENT = 'the document, or - for standard input';

const EPILOGUE = `
Examples:
  creel init demo && cd demo
  creel parse samples/order.edi
  creel convert profiles/orders.yaml samples/order.edi
  creel serve

Exit status: 0 done, 1 a bad document, 2 a bad call or config.`;

function allFaultsOption(): Option {
  return new Option('--all-faults', 'list every fault and warning, not only the first ones');
}

function withWorkspace(command: Command, description: string): Command {
  return addServiceFlags(command.option('--workspace <dir>', description));
}

/** The command line. Each command is loaded when it is called, so that none pays for the others' libraries. */
export function createProgram(): Command {
  const program = new Command('creel')
    .description('Reads partners’ EDI, IDoc, XML, JSON, CSV and PDF, maps it, and delivers the result.')
    .version(packageVersion())
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('Add --help to see how it is called.')
    .exitOverride();

  program
    .command('init')
    .description('start a workspace with example profiles and samples')
    .argument('<dir>', 'the folder to fill; nothing in it is overwritten')
    .action(async (dir: string) => {
      (await import('./init.js')).init(dir);
    });

  withWorkspace(program.command('parse'), 'the workspace whose partners’ charsets apply (default: none)')
    .description('detect a document’s format and print one JSON line per record')
    .argument('<file>', DOCUMENT)
    .addOption(allFaultsOption())
    .action(async (file: string, flags: WorkspaceFlags & ReportFlags) => {
      process.exitCode = await (await import('./parse.js')).parse(file, flags);
    });

  withWorkspace(program.command('inspect'), 'the workspace whose profiles are asked (default: the current folder)')
    .description('print a document’s format, its envelope and the profile that would take it')
    .argument('<file>', DOCUMENT)
    .option('--explain', 'say why each profile does or does not match')
    .action(async (file: string, flags: InspectFlags) => {
      process.exitCode = await (await import('./inspect.js')).inspect(file, flags);
    });

  withWorkspace(program.command('convert'), 'the profile’s workspace (default: the one around it)')
    .description('run one profile on a document and print the output; calls no sink')
    .argument('<profile>', 'the profile’s YAML file')
    .argument('<file>', DOCUMENT)
    .addOption(allFaultsOption())
    .option('--workers <count>', 'threads that share a large file (one for each core, as far as its format gains)')
    .action(async (profile: string, file: string, flags: ConvertFlags) => {
      process.exitCode = await (await import('./convert.js')).convert(profile, file, flags);
    });

  withWorkspace(program.command('lint'), 'the same as the argument')
    .description('check a workspace or one profile, without connecting to anything')
    .argument('[dir]', 'the workspace, or a profile’s file (default: the current folder)')
    .action(async (path: string | undefined, flags: WorkspaceFlags) => {
      await (await import('./lint.js')).lint(path, flags.workspace);
    });

  addStructureCommand(program);
  addServeCommand(program);
  return program;
}
