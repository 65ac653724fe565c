import { expect, it } from 'vitest';
import { Selection } from '../../schemas/selection.js';

it('writes runs of positions, and reads them back', () => {
  const selection = new Selection();
  for (const position of [1, 2, 3, 7, 9, 10]) selection.add(position);
  expect(selection.toString()).toBe('1-3,7,9-10');
  expect([...Selection.parse('1-3,7,9-10')]).toEqual([1, 2, 3, 7, 9, 10]);
});

it.each(['', '0', '3,2', '5-4', 'a'])('refuses "%s"', (text) => {
  expect(() => Selection.parse(text)).toThrow('not a list of record positions');
});
