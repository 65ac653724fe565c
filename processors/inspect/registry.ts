import type { Component } from '../../schemas/component.js';
import type { Inspector } from '../../schemas/processor.js';
import { allInspector } from './all.js';
import { edifactInspector } from './edifact.js';
import { emptyInspector } from './empty.js';
import { idocInspector } from './idoc.js';
import { jsonInspector } from './json.js';
import { pdfInspector } from './pdf.js';
import { regexInspector } from './regex.js';
import { textInspector } from './text.js';
import { tradacomsInspector } from './tradacoms.js';
import { x12Inspector } from './x12.js';
import { xmlInspector } from './xml.js';

export const inspectors: readonly Component<Inspector>[] = [
  edifactInspector,
  x12Inspector,
  tradacomsInspector,
  idocInspector,
  xmlInspector,
  jsonInspector,
  pdfInspector,
  textInspector,
  regexInspector,
  emptyInspector,
  allInspector,
];
