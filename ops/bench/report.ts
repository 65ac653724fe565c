import type { Cost } from './measure.js';

/** `most` turns a target into an upper bound. */
export interface Target {
  readonly must: number;
  readonly most?: true;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((one, other) => one - other)[Math.ceil(share * values.length) - 1] ?? NaN;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

/** Run by run, since those that follow each other see the same machine. */
export function ratios<Key extends string>(
  key: Key,
  above: readonly Record<Key, number>[],
  below: readonly Record<Key, number>[],
): number[] {
  return above.map((one, run) => one[key] / (below[run]?.[key] ?? NaN));
}

const LABEL_WIDTH = 52;

export function printCost(who: string, costs: readonly Cost[], orders?: number): void {
  const of = (key: keyof Cost): number => median(costs.map((cost) => cost[key]));
  const rate =
    orders === undefined
      ? ''
      : `${Math.round(orders / of('seconds'))
          .toLocaleString('en')
          .padStart(9)} orders/s`;
  const figures = `${of('seconds').toFixed(2).padStart(7)} s${of('cpuSeconds').toFixed(1).padStart(7)} s CPU${of('megabytes').toFixed(0).padStart(6)} MB`;
  printLine(who, figures + rate);
}

export function printRatio(what: string, values: readonly number[], target?: Target): void {
  const value = median(values);
  const spread = `(${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)})`;
  const holds = target && (target.most ? value <= target.must : value >= target.must);
  const verdict =
    target &&
    `  ${holds ? 'holds' : 'FALLS SHORT'}: at ${target.most ? 'most' : 'least'} ${Number(target.must.toFixed(2))}`;
  printLine(`=> ${what}`, `${value.toFixed(2).padStart(7)} ${spread}${verdict ?? ''}`);
}

export function printLine(label: string, figures: string): void {
  console.log(`  ${label.padEnd(LABEL_WIDTH)}${figures}`);
}
