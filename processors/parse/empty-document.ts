import type { Fault } from '../../schemas/fault.js';

export const EMPTY_DOCUMENT: Fault = { code: 'empty-document', message: 'the document is empty', place: {} };
