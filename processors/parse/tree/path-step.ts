/** A name as a mapping would write it. */
export function pathStep(name: string): string {
  return /^@?[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `\`${name}\``;
}
