import { z } from 'zod';

/** Text that YAML may have taken for a number, as in `type: 850`. */
export const textOption = z.union([z.string(), z.number().transform(String)]);

function quantityOption(units: Readonly<Record<string, number>>, example: string, most: number) {
  const pattern = new RegExp(`^(\\d+(?:\\.\\d+)?) ?(${Object.keys(units).join('|')})$`);
  const error = `expected an amount with its unit (${Object.keys(units).join(', ')}), such as ${example}`;
  return z
    .string({ error })
    .regex(pattern, { error })
    .transform((text) => {
      const [, amount = '', unit = ''] = pattern.exec(text) ?? [];
      return Math.round(Number(amount) * (units[unit] ?? 0));
    })
    .refine((amount) => amount > 0 && amount <= most, { error: 'this amount is zero, or too large' });
}

/** `500ms` or `30s`, as milliseconds. Timers hold at most 24 days. */
export const durationOption = quantityOption({ ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 }, '30s', 24 * 864e5);

/** `64MB`, as bytes. */
export const sizeOption = quantityOption({ B: 1, kB: 1e3, MB: 1e6, GB: 1e9 }, '64MB', Number.MAX_SAFE_INTEGER);

export const topicOption = z
  .string()
  .regex(/^(?!\.\.?$)[\w.-]{1,249}$/, { error: 'a topic is named with letters, digits, ".", "_" and "-"' });
