import { canonicalEncoding, isKnownEncoding } from '../../processors/parse/text/encodings.js';
import { checkOptions } from '../../schemas/check-options.js';
import { quote } from '../../schemas/fault.js';
import { type Partner, partnersConfig } from '../../schemas/partner.js';
import type { ConfigFile } from './config-file.js';

/** The `partners` of `creel.yaml`. What is wrong is reported to the file. */
export async function readPartners(file: ConfigFile): Promise<Partner[]> {
  const written = (await file.build(['partners'], (value) => checkOptions(partnersConfig, value ?? []))) ?? [];
  const entries = Array.isArray(written)
    ? written.map((partner, key) => ({ key, ...partner }))
    : Object.entries(written).map(([name, partner]) => ({ key: name, name, ...partner }));

  const names = new Set<string>();
  const encodings = new Map<string, string>();
  return entries.map(({ key, name, ids, encoding }) => {
    const report = (option: string, message: string, hint: string): void => {
      file.report({ path: ['partners', key, option], message, hint });
    };
    if (names.has(name)) report('name', `there is already a partner ${quote(name)}`, 'give each its own name');
    names.add(name);
    if (encoding === undefined) return { name, ids, encoding };
    if (!isKnownEncoding(encoding)) {
      report('encoding', `the encoding ${quote(encoding)} is not known`, 'name one such as utf-8 or iso-8859-2');
      return { name, ids, encoding: undefined };
    }
    for (const id of Object.values(ids).flat()) {
      if ((encodings.get(id) ?? canonicalEncoding(encoding)) !== canonicalEncoding(encoding)) {
        report('ids', `${quote(id)} is also the id of a partner with another encoding`, 'a sender has one encoding');
      }
      encodings.set(id, canonicalEncoding(encoding));
    }
    return { name, ids, encoding };
  });
}
