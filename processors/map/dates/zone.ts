import { createRequire } from 'node:module';
import type * as Luxon from 'luxon';
import { quote } from '../../../schemas/fault.js';
import { fail } from '../runtime/value.js';

const LOCAL_TIMESTAMP = /^\d{4}-\d\d-\d\dT[\d:.]+$/;
const TO_SECONDS = 'yyyy-MM-ddTHH:mm:ss'.length;

/**
 * Gives an ISO timestamp without an offset the one that the zone had then, and leaves other ISO texts as they are.
 * A time that the clocks show twice is taken as the earlier one, as in Java.
 */
export function zoneReaderFor(name: string): (iso: string) => string {
  // Compiling is synchronous, and few mappings need this library.
  const { DateTime, Info } = createRequire(import.meta.url)('luxon') as typeof Luxon;
  const zone = Info.normalizeZone(name.replace(/^(?=[+-])|^Z$/, 'UTC'));
  if (!zone.isValid || zone.type === 'system') {
    fail('bad-argument', `${quote(name)} is no time zone`, "name it like 'Europe/Berlin', 'UTC' or '+01:00'");
  }
  return (iso) => {
    if (!LOCAL_TIMESTAMP.test(iso)) return iso;
    const local = iso.slice(0, TO_SECONDS);
    const time = DateTime.fromISO(local, { zone });
    if (!time.toISO()?.startsWith(local)) fail('not-a-date', `the clocks of ${name} skip ${local}`);
    const [earlier = time] = time.getPossibleOffsets().sort((one, other) => one.toMillis() - other.toMillis());
    return iso + (earlier.offset === 0 ? 'Z' : earlier.toFormat('ZZ'));
  };
}
