const GROUP_MARKS = "'’ ";

/** Thousands are grouped in threes, by one mark throughout. */
function writtenWith(mark: string, other: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${other}${GROUP_MARKS}])\d{3}(?:\1\d{3})*`;
  return new RegExp(String.raw`^[+-]?(?:${grouped}|\d*)(?:[${mark}]\d*)?(?:[eE][+-]?\d+)?$`);
}

const WRITTEN_WITH = { '.': writtenWith('.', ','), ',': writtenWith(',', '.') };

export type DecimalMark = keyof typeof WRITTEN_WITH;

/** The numeral that a person means by this text, with a decimal point and nothing else. Undefined if it does not fit. */
export function numeralOf(text: string, mark: DecimalMark): string | undefined {
  const signed = text
    // Only full-width forms: folding all compatibility characters would read 10² as 102.
    .replace(/[\uff01-\uff5e\u00a0\u2009\u202f\u3000]/g, (character) => character.normalize('NFKC'))
    .trim()
    .replace('\u2212', '-')
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
  const match = WRITTEN_WITH[mark].exec(signed);
  return match ? (match[1] ? signed.replaceAll(match[1], '') : signed).replace(mark, '.') : undefined;
}
