/** Plain assignment would drop a header named `__proto__`. Of a repeated name, the last value counts. */
export function setHeader(headers: Record<string, string>, name: string, value: string): void {
  if (name !== '__proto__') headers[name] = value;
  else Object.defineProperty(headers, name, { value, enumerable: true, writable: true, configurable: true });
}
