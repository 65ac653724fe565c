import { ConfigError, type ConfigIssue } from '../../schemas/config-error.js';
import type { Rejection } from '../../schemas/fault.js';
import type { Mapper } from '../../schemas/processor.js';
import type { ParsedRecord } from '../../schemas/record.js';
import type { Tree } from '../../schemas/tree.js';
import { convert, topScope } from './codegen/operand.js';
import { type Compiled, Program } from './codegen/program.js';
import { TargetCompiler } from './codegen/target.js';
import type { MappingFunction } from './functions/definition.js';
import { mappingFunctions } from './functions/registry.js';
import { TargetReader } from './syntax/target.js';
import type { Shape, Vocabulary } from '../../schemas/vocabulary.js';

export interface MappingOptions {
  /** Functions beside the built-in ones. */
  readonly functions?: readonly MappingFunction[];
  /** That of the profile's parser. With it, a name that can never match is a mistake. */
  readonly vocabulary?: Vocabulary | undefined;
  /** The top of a record, by the profile's source structure. With it, so is a name that the structure lacks. */
  readonly shape?: Shape | undefined;
}

/** Compiles a profile's `map`. It throws a {@link ConfigError} with every mistake that it finds. */
export function compileMapping(map: Tree, options: MappingOptions = {}): Mapper {
  return { map: compile(options, (reader, compiler) => compiler.top(reader.target(map, []), topScope(options.shape))) };
}

/** Compiles a profile's `key`, given with its `=`. It throws a {@link ConfigError}. */
export function compileKey(
  expression: string,
  options: MappingOptions = {},
): (record: ParsedRecord) => string | undefined | Rejection {
  return compile(options, (reader, compiler, program) => {
    program.enter(['key']);
    const scope = topScope(options.shape);
    const key = compiler.term(reader.scalar(expression, []), scope);
    program.emit(`return ${convert(program, key, 'text', scope)};`);
  });
}

function compile(
  { functions = [], vocabulary }: MappingOptions,
  write: (reader: TargetReader, compiler: TargetCompiler, program: Program) => void,
): Compiled {
  const issues: ConfigIssue[] = [];
  const program = new Program(
    new Map([...mappingFunctions, ...functions].map((entry) => [entry.name, entry])),
    vocabulary,
  );
  write(new TargetReader(issues), new TargetCompiler(program, issues), program);
  if (issues.length > 0) throw new ConfigError(issues);
  return program.finish();
}
