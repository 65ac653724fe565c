import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

async function complaints(filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.filter(({ ruleId, fatal }) => fatal || ruleId === 'creel/layers').map(({ message }) => message);
}

test.each([
  ['schemas/a.ts', `import '../processors/b.js';`, 'schemas/ imports only from schemas/.'],
  ['schemas/a.ts', `import 'node:net';`, 'schemas/ never touches node:net.'],
  ['processors/map/a.ts', `await import('pg');`, 'processors/ never touches pg.'],
  ['connectors/a.ts', `type K = typeof import('kafkajs');`, 'connectors/ never touches kafkajs.'],
  ['topology/a.ts', `export * from 'csv-parse/sync';`, 'topology/ never touches csv-parse/sync.'],
  ['topology/a/b.ts', 'await import(`../../ops/${name}.js`);', expect.stringContaining('topology/ imports only from')],
])('the linter refuses in %s: %s', async (file, code, message) => {
  expect(await complaints(file, code)).toEqual([message]);
});

test('the linter lets a layer import from those before it', async () => {
  expect(await complaints('topology/a.ts', `import '../schemas/b.js'; import './ops/c.js'; import 'pg';`)).toEqual([]);
});
