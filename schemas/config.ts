import { z } from 'zod';
import { textOption } from './options.js';
import { TAPS } from './profile.js';

/** Safe in headers, ids and file names. */
export const PROFILE_NAME = /^[A-Za-z0-9_-]{1,64}$/;

const profileName = textOption.pipe(
  z.string().regex(PROFILE_NAME, { error: 'a profile is named with letters, digits, "-" and "_", at most 64' }),
);

/** `kind: options`, which the component's own schema checks. */
const component = z.unknown();

const keyError = 'a key is an expression, which starts with "="';

/** The keys of a profile file. */
export const profileConfig = z.strictObject({
  name: profileName.optional().describe('Names the profile in logs, headers and faults. By default, its file’s name.'),
  description: textOption.optional().describe('What the profile is for. Only people read it.'),
  sources: z.array(component).nullish().describe('Where its documents come from.'),
  preparse: z.array(component).nullish().describe('Steps that turn a document into the parts that are parsed.'),
  parse: component.optional().describe('The parser. By default, the format is detected.'),
  structure: z.unknown().optional().describe('The structures that its records and outputs are checked against.'),
  key: z
    .string({ error: keyError })
    .startsWith('=', { error: keyError })
    .optional()
    .describe('An expression. Records with the same key stay in order.'),
  together: z.boolean().optional().describe('Whether all the records of a document make one output.'),
  map: z.unknown().optional().describe('The target tree. By default, the parsed record passes through.'),
  render: component.optional().describe('The output format. By default, JSON.'),
  sinks: z.array(component).nullish().describe('Where its outputs go.'),
});

/** The keys of `creel.yaml`. */
export const workspaceConfig = z.strictObject({
  name: textOption.pipe(z.string().min(1)).optional().describe('Names the workspace. By default, its folder’s name.'),
  inbox: z.unknown().optional().describe('The folder whose files are routed by content. It takes a folder’s options.'),
  fuse: z.boolean().optional().describe('Whether neighbouring stages in one process hand records over in memory.'),
  taps: z.array(z.enum(TAPS)).optional().describe('The topics that fused stages still write.'),
  partners: z.unknown().optional().describe('The trading partners, with their ids and charsets.'),
  modules: z.unknown().optional().describe('JavaScript files that add inspectors, preparsers and functions.'),
});
