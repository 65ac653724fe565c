import { closeSync, openSync, writeFileSync } from 'node:fs';

interface Order {
  readonly number: number;
  readonly date: string;
  readonly contract: string;
  readonly buyer: string;
  readonly lines: readonly { ean: string; text: string; quantity: number; price: string }[];
}

/** A way to write seeded orders as one file, and the profile that reads it. */
export interface Workload {
  readonly profile: string;
  readonly encoding: BufferEncoding;
  readonly mostLines: number;
  readonly head: string;
  order(order: Order): string;
  tail(count: number): string;
}

const WORDS = 'Müsli Nuss Honig Tee grün Kaffee Bohne 500 g Karton Dose + : Bio zart'.split(' ');
const SENDERS = 64;

function* seededOrders(count: number, mostLines: number): Iterable<Order> {
  let state = 1;
  const below = (limit: number): number => {
    state = (state * 48_271) % 0x7fffffff;
    return state % limit;
  };
  const digits = (length: number): string =>
    length > 7 ? digits(7) + digits(length - 7) : String(below(10 ** length)).padStart(length, '0');
  const word = (): string => WORDS[below(WORDS.length)] ?? '';
  const twoDigits = (number: number): string => String(number).padStart(2, '0');
  for (let number = 1; number <= count; number++) {
    const lines: Order['lines'][number][] = [];
    for (let left = 1 + below(mostLines); left > 0; left--) {
      const text = `${word()} ${word()} ${word()} ${word()}`;
      lines.push({ ean: `0${digits(13)}`, text, quantity: 1 + below(500), price: `${below(200)}.${digits(2)}` });
    }
    const date = `2026${twoDigits(1 + below(12))}${twoDigits(1 + below(28))}`;
    yield { number, date, contract: digits(8), buyer: `40${digits(11)}`, lines };
  }
}

const orderNumber = ({ number }: Order): string => `PO-${String(number).padStart(8, '0')}`;

function edifactHead(sender: number, reference: number): string {
  return `UNA:+.? 'UNB+UNOC:3+4012345${String(sender).padStart(6, '0')}:14+4098765000003:14+260312:0915+${reference}'`;
}

function edifactOrder(order: Order): string {
  const segments = [
    `UNH+${order.number}+ORDERS:D:96A:UN:EAN008`,
    `BGM+220+${orderNumber(order)}+9`,
    'DTM+2:20260320:102',
    `DTM+137:${order.date}:102`,
    `RFF+CT:${order.contract}`,
    `NAD+BY+${order.buyer}::9`,
    'NAD+SU+4098765000003::9',
    'CUX+2:EUR:9',
    ...order.lines.flatMap(({ ean, text, quantity, price }, index) => [
      `LIN+${index + 1}++${ean}:EN`,
      `IMD+F++:::${text.replace(/[+:]/g, '?$&')}`,
      `QTY+21:${quantity}`,
      'DTM+2:20260318:102',
      `PRI+AAA:${price}`,
    ]),
    'UNS+S',
    `CNT+2:${order.lines.length}`,
  ];
  return `${segments.join("'")}'UNT+${segments.length + 1}+${order.number}'`;
}

function x12Order(order: Order): string {
  const segments = [
    `ST*850*${order.number}`,
    `BEG*00*SA*${orderNumber(order)}**${order.date}`,
    `N1*ST*Dock ${order.buyer}`,
    'N4*Portland*ME*04101',
    ...order.lines.flatMap(({ ean, text, quantity, price }, index) => [
      `PO1*${index + 1}*${quantity}*EA*${price}**VP*${ean}`,
      `PID*F****${text}`,
    ]),
    `CTT*${order.lines.length}`,
  ];
  return `${segments.join('~\n')}~\nSE*${segments.length + 1}*${order.number}~\n`;
}

function xmlOrder(order: Order): string {
  const lines = order.lines.map(
    ({ ean, text, quantity, price }) =>
      `  <Line><Ean>${ean}</Ean><Text>${text}</Text><Quantity>${quantity}</Quantity><Price>${price}</Price></Line>\n`,
  );
  return `<Order number="${orderNumber(order)}"><Date>${order.date}</Date><Buyer>${order.buyer}</Buyer>\n${lines.join('')}</Order>\n`;
}

function csvOrder(order: Order): string {
  const rows = order.lines.map(({ ean, text, quantity, price }) => [
    orderNumber(order),
    order.date,
    ean,
    text,
    quantity,
    price,
  ]);
  return `${rows.join('\n')}\n`;
}

const orders: Workload = {
  profile: 'orders',
  encoding: 'latin1',
  mostLines: 20,
  head: edifactHead(1, 1),
  order: edifactOrder,
  tail: (count) => `UNZ+${count}+1'`,
};

export const WORKLOADS = {
  orders,
  'one-line': { ...orders, mostLines: 1 },
  x12: {
    profile: 'x12',
    encoding: 'utf8',
    mostLines: 20,
    head:
      'ISA*00*          *00*          *ZZ*HARBOURSUPPLY  *ZZ*NORTHTOOLS     *260312*0915*U*00401*000000001*0*P*>~\n' +
      'GS*PO*HARBOURSUPPLY*NORTHTOOLS*20260312*0915*1*X*004010~\n',
    order: x12Order,
    tail: (count) => `GE*${count}*1~\nIEA*1*000000001~\n`,
  },
  xml: {
    profile: 'xml',
    encoding: 'utf8',
    mostLines: 20,
    head: '<Orders>\n',
    order: xmlOrder,
    tail: () => '</Orders>\n',
  },
  csv: {
    profile: 'csv',
    encoding: 'utf8',
    mostLines: 20,
    head: 'order,date,ean,text,quantity,price\n',
    order: csvOrder,
    tail: () => '',
  },
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;

export function writeWorkload(path: string, workload: Workload, count: number): void {
  const file = openSync(path, 'w');
  let text = workload.head;
  for (const order of seededOrders(count, workload.mostLines)) {
    text += workload.order(order);
    if (text.length < 1 << 20) continue;
    writeFileSync(file, text, workload.encoding);
    text = '';
  }
  writeFileSync(file, text + workload.tail(count), workload.encoding);
  closeSync(file);
}

/** The same orders as in the `orders` file, each in an interchange of its own. */
export function interchanges(count: number): Buffer[] {
  return Array.from(seededOrders(count, orders.mostLines), (order) =>
    Buffer.from(
      `${edifactHead(order.number % SENDERS, order.number)}${edifactOrder(order)}UNZ+1+${order.number}'`,
      'latin1',
    ),
  );
}
