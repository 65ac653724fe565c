/** A float holds 15 digits for sure. Ids such as an SSCC have more, and two of them must not pass for the same. */
const LONG_INTEGER = /^-?[1-9]\d{15,99}$/;
const MAY_HAVE_ONE = /(?:^|[\s:,[-])\d{16}/;
const TOKEN = /\\.|"|-?\d[\d.eE+-]*/g;
const MARK = '\uFFFF';

/** A long integer becomes a marked string, which survives a parser that makes floats. Other tokens stay. */
export function markLongInteger(token: string): string {
  return LONG_INTEGER.test(token) ? `"${MARK}${token}"` : token;
}

export function unmarked(value: unknown): unknown {
  const isMarked = typeof value === 'string' && value.startsWith(MARK) && LONG_INTEGER.test(value.slice(1));
  return isMarked ? BigInt(value.slice(1)) : value;
}

/** As `JSON.parse`, but a long integer is a bigint. */
export function parseExactly(json: string): unknown {
  if (!MAY_HAVE_ONE.test(json)) return JSON.parse(json);
  let isInString = false;
  const marked = json.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString ? token : markLongInteger(token);
  });
  return JSON.parse(marked, (_, value) => unmarked(value));
}

export function readNumeral(text: string): number | bigint {
  return LONG_INTEGER.test(text) ? BigInt(text) : Number(text);
}
