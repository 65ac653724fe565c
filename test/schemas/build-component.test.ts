import { expect, test } from 'vitest';
import { z } from 'zod';
import { buildComponent } from '../../schemas/build-component.js';
import { definerOf } from '../../schemas/component.js';
import { ConfigError } from '../../schemas/config-error.js';
import { durationOption, textOption } from '../../schemas/options.js';

const define = definerOf<unknown>();
const registry = [
  define({
    kind: 'folder',
    summary: '',
    options: z.strictObject({
      dir: textOption,
      wait: durationOption.optional(),
      mode: z.enum(['settled', 'renamed']).optional(),
      deep: z.boolean().optional(),
      tries: z.int().min(1).optional(),
      rule: z.union([z.string(), z.strictObject({ starts: z.string() })]).optional(),
    }),
    create(options) {
      if (options.dir === '/') throw new ConfigError([{ path: ['dir'], message: 'not the root' }]);
      return options;
    },
  }),
  define({ kind: 'reply', summary: '', options: z.strictObject({}), create: () => 'replied' }),
];
const build = (value: unknown) =>
  buildComponent('sink', registry, value, { profile: 'p', profileDir: '/', workspaceDir: '/' });

test('creates a component from its checked options', async () => {
  expect(await build({ folder: { dir: 2024, wait: '2s' } })).toEqual({ dir: '2024', wait: 2000 });
});

test.each(['reply', { reply: null }, { reply: {} }])('takes %j as a component without options', async (value) => {
  expect(await build(value)).toBe('replied');
});

const folder = (options: object) => ({ folder: { dir: 'out', ...options } });

test.each([
  [{ foldr: {} }, 'foldr', 'unknown sink "foldr"', 'did you mean folder?'],
  ['replay', '', 'unknown sink "replay"', 'did you mean reply?'],
  [[], '', 'expected one sink, written as "kind: options", but found a list', 'choose from folder, reply'],
  [
    { folder: null, dir: 'a' },
    'dir',
    'one sink has one kind, but "dir" stands beside "folder"',
    'if it is an option, indent it under folder',
  ],
  [{ folder: {} }, 'folder', 'the key "dir" is missing', undefined],
  [{ folder: { dri: 'a' } }, 'folder.dri', 'unknown key "dri"', 'did you mean dir?'],
  [{ reply: { a: 1 } }, 'reply.a', 'unknown key "a"', 'this takes no options'],
  [{ folder: 'out' }, 'folder', 'expected a map of keys and values, but found "out"', undefined],
  [folder({ dir: ['a'] }), 'folder.dir', 'expected text or a number, but found a list', undefined],
  [folder({ mode: 'setled' }), 'folder.mode', '"setled" is not allowed here', 'did you mean settled?'],
  [folder({ deep: 'yes' }), 'folder.deep', 'expected true or false, but found "yes"', 'write true, without quotes'],
  [folder({ tries: 0 }), 'folder.tries', 'expected at least 1', undefined],
  [folder({ wait: 5 }), 'folder.wait', 'expected an amount with its unit (ms, s, m, h, d), such as 30s', undefined],
  [folder({ rule: { start: 'a' } }), 'folder.rule.start', 'unknown key "start"', 'did you mean starts?'],
  [folder({ dir: '/' }), 'folder.dir', 'not the root', undefined],
])('explains %j', async (value, path, message, hint) => {
  const error = (await build(value).catch((thrown) => thrown)) as ConfigError;
  expect(error.issues.map((issue) => [issue.path.join('.'), issue.message, issue.hint])).toEqual([
    [path, message, hint],
  ]);
});
