import { z } from 'zod';
import { textOption } from './options.js';

/** A trading partner, from `partners` in `creel.yaml`. */
export interface Partner {
  readonly name: string;
  /** By kind, such as `ILN`. A document is this partner's if its sender is any of them. */
  readonly ids: Readonly<Record<string, readonly string[]>>;
  /** The charset that its documents are really in, whatever they declare. */
  readonly encoding: string | undefined;
}

const name = textOption.pipe(z.string().min(1));
const id = textOption.pipe(z.string().trim().min(1));

const partnerShape = {
  ids: z
    .record(z.string(), z.union([id.transform((one) => [one]), z.array(id).min(1)]))
    .default({})
    .describe('Its ids by kind, such as ILN: one value or a list.'),
  encoding: textOption.optional().describe('The charset that its EDI is really in, whatever it declares.'),
};

/** A list of partners, or a map from their names. */
export const partnersConfig = z.union([
  z.array(z.strictObject({ name: name.describe('What sources call it.'), ...partnerShape })),
  z.record(z.string(), z.strictObject(partnerShape)),
]);
