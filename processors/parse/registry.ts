import type { Component } from '../../schemas/component.js';
import type { Parser } from '../../schemas/processor.js';
import { csvParser } from './csv.js';
import { edifactParser } from './edifact.js';
import { fixedParser } from './fixed.js';
import { idocParser } from './idoc.js';
import { jsonParser } from './json.js';
import { pdfParser } from './pdf.js';
import { textParser } from './text.js';
import { tradacomsParser } from './tradacoms.js';
import { x12Parser } from './x12.js';
import { xmlParser } from './xml.js';

export const parsers: readonly Component<Parser>[] = [
  edifactParser,
  x12Parser,
  tradacomsParser,
  idocParser,
  xmlParser,
  jsonParser,
  csvParser,
  fixedParser,
  pdfParser,
  textParser,
];
