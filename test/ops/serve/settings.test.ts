import { afterEach, expect, it, vi } from 'vitest';
import { serveSettings } from '../../../ops/serve/settings.js';

afterEach(() => vi.unstubAllEnvs());

it('takes a flag before its twin, and the twin before the default', () => {
  vi.stubEnv('CREEL_PORT', '1');
  vi.stubEnv('CREEL_KAFKA_BROKERS', 'a:1, b:2');
  expect(serveSettings({ port: '2', roles: 'map,render' }, '/workspace')).toMatchObject({
    port: 2,
    adminPort: 8081,
    host: '127.0.0.1',
    dataDir: '/workspace/.creel',
    kafkaBrokers: ['a:1', 'b:2'],
    roles: new Set(['map', 'render']),
  });
});

it.each([
  [{ port: '80a' }, '--port: expected a whole number from 0 to 65535, not "80a"'],
  [{ roles: 'map,rendr' }, '--roles: unknown role "rendr": did you mean render?'],
  [{ kafkaBrokers: 'localhost' }, '--kafka-brokers: expected host:port, such as localhost:9092'],
  [{ databaseUrl: 'mysql://user:secret@host' }, '--database-url: expected postgres://user:password@host/database'],
])('refuses %j', (flags, message) => {
  expect(() => serveSettings(flags, '.')).toThrow(new Error(message, { cause: expect.anything() }));
});
