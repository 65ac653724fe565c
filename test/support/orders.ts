/** A one-line order for the `orders` profile. Its UNH reference is set by {@link interchange}. */
export function order(number: string, { quantity = '2', type = 'ORDERS', note = '' } = {}): string[] {
  return [
    `${type}:D:96A:UN`,
    `BGM+220+${number}+9`,
    ...(note ? [`FTX+AAI+++${note}`] : []),
    'LIN+1++4000862141404:EN',
    `QTY+21:${quantity}`,
    'PRI+AAA:1.5',
  ];
}

export function interchange(messages: string[][], sender = 'BUYER'): string {
  const body = messages.flatMap(([identifier, ...segments], index) => [
    `UNH+${index + 1}+${identifier}`,
    ...segments,
    `UNT+${segments.length + 2}+${index + 1}`,
  ]);
  return [`UNB+UNOC:3+${sender}:14+SUPPLIER:14+260312:0915+7`, ...body, `UNZ+${messages.length}+7`, ''].join("'\n");
}

export const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, index) => prefix + index);
