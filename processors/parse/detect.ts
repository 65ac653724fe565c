import type { Content } from '../../schemas/content.js';
import type { Format } from '../../schemas/record.js';
import { sniffEdi } from './edi/sniff.js';
import { sniffIdoc } from './idoc/sniff.js';
import { sniffPdf } from './pdf/sniff.js';
import { opensMarkup, sniffText } from './sniff-text.js';
import { HEAD_BYTES } from './text/encodings.js';

/** A document's format, by its first bytes alone. */
export function detectFormat(content: Content): Format | undefined {
  const head = content.slice(0, HEAD_BYTES);
  // XML or JSON may carry an interchange as one of its values.
  const edi = opensMarkup(head) ? undefined : sniffEdi(head);
  if (edi) return edi;
  if (sniffPdf(head)) return 'pdf';
  return sniffIdoc(head) ? 'idoc' : sniffText(head, content.size <= HEAD_BYTES);
}
