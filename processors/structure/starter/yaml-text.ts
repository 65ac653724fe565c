/** A key of the profile that is being written. */
export interface Field {
  readonly key: string;
  readonly value: string | readonly Field[];
  readonly comment?: string | undefined;
}

const KEYWORDS = /^(?:and|or|not|true|false|null)$/;

/** A name as a step of a path. */
export function stepOf(name: string): string {
  return /^@?[A-Za-z_]\w*$/.test(name) && !KEYWORDS.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function yamlLines(fields: readonly Field[], indent = ''): string[] {
  return fields.flatMap(({ key, value, comment }) => {
    const head = `${indent}${/^[\p{L}_$][\p{L}\d_.$-]*(?::[\p{L}\d_.-]+)?$/u.test(key) ? key : quoted(key)}:`;
    const tail = comment === undefined ? '' : ` # ${comment.replace(/\s+/g, ' ')}`;
    if (typeof value === 'string') return `${head} ${scalar(value)}${tail}`;
    return value.length === 0 ? `${head} {}${tail}` : [head + tail, ...yamlLines(value, `${indent}  `)];
  });
}

export function scalar(text: string): string {
  // In a profile, `${` starts a variable of the environment.
  const written = text.replaceAll('${', () => '$${');
  const isPlain = /^[=A-Za-z][^\p{C}\p{Zl}\p{Zp}]*$/u.test(text) && !/: |\s#|[:\s]$/.test(text) && !KEYWORDS.test(text);
  return isPlain ? written : quoted(written);
}

function quoted(text: string): string {
  return /[\p{C}']/u.test(text) ? JSON.stringify(text) : `'${text}'`;
}
