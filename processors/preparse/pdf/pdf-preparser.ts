import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { BuildContext } from '../../../schemas/component.js';
import { ConfigError, suggest } from '../../../schemas/config-error.js';
import { MemoryContent } from '../../../schemas/content.js';
import { quote, Rejection } from '../../../schemas/fault.js';
import type { Preparser } from '../../../schemas/processor.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import type { PdfLimits } from '../../parse/pdf/limits.js';
import { readPdf } from '../../parse/pdf/read-pdf.js';
import { applyRules } from './apply-rules.js';
import { readRules } from './read-rules.js';
import type { Entry, Rules } from './rules.js';

export interface PdfRuleOptions extends PdfLimits {
  readonly rules: string;
  readonly profile?: string | undefined;
  readonly required: readonly string[];
}

/** The parser then guesses nothing, and takes no line for a title or a header. */
const NOTES: BlockNotes = {
  version: 1,
  format: 'csv',
  firstLine: 1,
  encoding: 'UTF-8',
  csv: { dialect: { delimiter: ';', quote: '"', newline: '\n', trim: false }, hasHeader: false },
};

export async function createPdfPreparser(options: PdfRuleOptions, context: BuildContext): Promise<Preparser> {
  const rules = await loadRules(options, context);
  checkRequired(options.required, rules);
  return {
    async preparse({ content, fileName }) {
      const text = await readPdf(content, options);
      if (text instanceof Rejection) return text;
      const entries = applyRules(rules, text);
      const missing = options.required.filter((name) => !entries.some(([key, value]) => key === name && value !== ''));
      if (missing.length > 0) {
        const message = `the rules find no value for ${missing.map(quote).join(', ')}`;
        return Rejection.of('missing-value', message, {}, 'See the lines of the PDF with `creel parse`.');
      }
      const notes = text.warnings.length > 0 ? { ...NOTES, warnings: text.warnings } : NOTES;
      return [{ content: new MemoryContent(Buffer.from(entries.map(lineOf).join(''))), fileName, notes }];
    },
  };
}

async function loadRules({ rules: file, profile }: PdfRuleOptions, context: BuildContext): Promise<Rules> {
  const bytes = await readFile(resolve(context.profileDir, file)).catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    const message = `the rule file ${quote(file)} ${code === 'ENOENT' ? 'does not exist' : `cannot be read (${String(code)})`}`;
    throw new ConfigError([{ path: ['rules'], message, hint: 'its path starts at the profile’s folder' }]);
  });
  try {
    return readRules(bytes, file, profile ?? context.profile);
  } catch (error) {
    throw error instanceof ConfigError ? error.under('rules') : error;
  }
}

function checkRequired(required: readonly string[], { tags, fixValues, withFormData }: Rules): void {
  const keys = [...tags.map(({ name }) => name), ...fixValues.map(([key]) => key)];
  const issues = required.flatMap((name, index) =>
    withFormData || keys.includes(name)
      ? []
      : { path: ['required', index], message: `no Tag is named ${quote(name)}`, hint: suggest(name, keys) },
  );
  if (issues.length > 0) throw new ConfigError(issues);
}

/** Tabs and pipes are quoted too, so that a parser that detects the delimiter cannot take them for it. */
function lineOf(entry: Entry): string {
  return `${entry.map((text) => (/[;"\r\n\t|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)).join(';')}\n`;
}
