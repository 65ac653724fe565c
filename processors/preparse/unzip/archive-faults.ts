import { FaultError } from '../../../schemas/fault.js';

export function damaged(reason: string): FaultError {
  const message = `the archive is damaged: ${reason}`;
  return new FaultError({ code: 'damaged-archive', message, place: {}, hint: 'Ask for the file again.' });
}

export function cutOff(): FaultError {
  const hint = 'Ask for the file again, and check that it is transferred as binary.';
  return new FaultError({ code: 'truncated-archive', message: 'the archive is cut off', place: {}, hint });
}

export function unsupported(message: string): FaultError {
  const hint = 'Ask for gzip, or for a zip in one piece whose members are stored or deflated.';
  return new FaultError({ code: 'unsupported-archive', message, place: {}, hint });
}

export function encrypted(): FaultError {
  const hint = 'Ask for an archive without a password.';
  return new FaultError({ code: 'encrypted-archive', message: 'the archive is encrypted', place: {}, hint });
}

/** Other errors, such as a full disk, are not the document's fault. */
export function isZlibError(error: unknown): error is Error & { code: string } {
  return error instanceof Error && 'code' in error && /^Z_(DATA_ERROR|BUF_ERROR|NEED_DICT)$/.test(String(error.code));
}
