import { z } from 'zod';

/** Half of what an XML document may nest. */
const MOST_RECURSION = 100;

export const DEFAULT_RECURSION_DEPTH = 1;

const flag = (meaning: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(meaning);

/** How an XSD or DTD becomes a structure. */
export const importOptions = {
  root: z.string().min(1).optional().describe('The root element. `data`, or none, means the only or the evident one.'),
  createGroupNode: flag('Keeps sequences and choices as group nodes.'),
  forceMinZero: flag('Makes everything optional.'),
  ignoreEnums: flag('Leaves out the allowed values.'),
  ignoreFieldTypes: flag('Makes every value text.'),
  maxDuplicatedElementCount: z
    .int()
    .min(1)
    .optional()
    .describe('How many elements of one name have their child elements written out. By default, all.'),
  maxRecursionDepth: z
    .int()
    .min(0)
    .max(MOST_RECURSION)
    .optional()
    .describe(`How often an element is written out inside itself. By default, ${DEFAULT_RECURSION_DEPTH}.`),
  noAttributes: flag('Leaves out the attributes.'),
  noParsingRemarks: flag('Leaves out the remarks and the allowed values.'),
  skipNamespaceDefinition: flag('Leaves out the namespaces.'),
};

export type ImportOptions = z.infer<z.ZodObject<typeof importOptions>> & {
  /** Local files that stand for the locations a schema names. A location that ends in `/` maps to a folder. */
  readonly map?: Readonly<Record<string, string>> | undefined;
};
