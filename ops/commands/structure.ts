import { type Command, InvalidArgumentError } from 'commander';
import type { StructureFlags } from './structure/print-structure.js';

const EXAMPLES = `
Examples:
  creel structure UBL-Invoice-2.1.xsd > invoice.structure.yaml
  creel structure cXML.dtd --root Index
  creel structure order.edi --profile > profiles/orders.yaml`;

export function addStructureCommand(program: Command): void {
  program
    .command('structure')
    .description('print the structure of an XSD, a DTD or a sample document, or a profile to start from')
    .argument('<file>', 'the schema or the sample, or - for a sample on standard input')
    .option('--json', 'print the structure as JSON, not YAML')
    .option('--profile', 'print a profile that copies each value to a field of the same name')
    .optionsGroup('Options for an XSD or DTD:')
    .option('--root <name>', 'the root element (default: the only or the evident one)')
    .option('--map <url=path>', 'a local file or folder for a location that the schema names; repeatable', addMapping)
    .option('--sample <file>', 'with --profile: a document that shows which parts of a large schema matter')
    .option('--create-group-node', 'keep sequences and choices as group nodes')
    .option('--force-min-zero', 'make everything optional')
    .option('--ignore-enums', 'leave out the allowed values')
    .option('--ignore-field-types', 'make every value text')
    .option('--max-duplicated-element-count <n>', 'how many elements of one name are written out (default: all)', count)
    .option('--max-recursion-depth <n>', 'how often an element is written out inside itself (default: 1)', count)
    .option('--no-attributes', 'leave out the attributes')
    .option('--no-parsing-remarks', 'leave out the remarks and the allowed values')
    .option('--skip-namespace-definition', 'leave out the namespaces')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: StructureFlags) => {
      process.exitCode = await (await import('./structure/print-structure.js')).printStructure(file, flags);
    });
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function addMapping(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  // A URL's query may hold "=" too.
  const [, location, path] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  if (location === undefined || path === undefined) throw new InvalidArgumentError('Write it as URL=PATH.');
  return { ...earlier, [location]: path };
}
