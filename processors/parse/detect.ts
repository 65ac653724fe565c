import type { Content } from '../../schemas/content.js';
import type { Format } from '../../schemas/record.js';
import { sniffEdi } from './edi/sniff.js';
import { sniffPdf } from './pdf/sniff.js';
import { opensMarkup, sniffText } from './sniff-text.js';
import { HEAD_BYTES } from './text/encodings.js';

/** A document's format, by its first bytes alone. */
export function detectFormat(content: Content): Format | undefined {
  const head = content.slice(0, HEAD_BYTES);
  if (sniffPdf(head)) return 'pdf';
  // XML or JSON may carry an interchange as one of its values.
  return (opensMarkup(head) ? undefined : sniffEdi(head)) ?? sniffText(head, content.size <= HEAD_BYTES);
}
